"""XML made clean and safe before libSBML or networkx parses it."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from gmorph.errors import InputError
from gmorph.files import limits

_DECLARATION = re.compile(r"(?:\s+|<!--.*?-->|<\?(?!xml\s).*?\?>)*+<\?xml\s[^>]*\?>", re.S)
_HTML = re.compile(r"<(!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_OPERANDS = frozenset({"apply", "ci", "cn", "csymbol"})
_LISTED = ("externalModelDefinition", "content")


class Markup(NamedTuple):
    """A well-formed document, and what one pass over it showed. Names have no prefixes."""

    text: str
    root: str
    root_attributes: dict[str, str]
    counts: Counter[str]
    listed: dict[str, list[dict[str, str]]]  # the attributes of each element in _LISTED


def looks_like_xml(text: str) -> bool:
    return re.match(r"\s*<", text) is not None


def scan(text: str, path: Path) -> Markup:
    """Refuse what is not well-formed, declares entities or is nested too deeply."""
    _refuse_other_content(text, path)
    if declaration := _DECLARATION.match(text):
        # Comments before it go with it, as XML allows none there.
        # Line ends stay, so that messages give the line numbers of the file.
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    text = '<?xml version="1.0" encoding="UTF-8"?>' + text
    scanner = _Scanner(path)
    parser = expat.ParserCreate()
    parser.StartElementHandler = scanner.enter
    parser.EndElementHandler = scanner.leave
    parser.StartDoctypeDeclHandler = scanner.check_doctype
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"{expat.ErrorString(error.code)} at line {error.lineno}"
        if scanner.depth and not text.rstrip().endswith(f"{scanner.root}>"):
            cause += "; the file seems to be cut short"
        raise InputError(path, f"is not well-formed XML: {cause}") from None
    return Markup(text, scanner.root, scanner.root_attributes, scanner.counts, scanner.listed)


def _refuse_other_content(text: str, path: Path) -> None:
    if not text or text.isspace():
        raise InputError(path, "is empty")
    if text.startswith("version https://git-lfs"):
        raise InputError(path, "is a Git LFS pointer, not the file itself; run `git lfs pull`")
    if not looks_like_xml(text):
        raise InputError(path, f"is not XML, so not SBML: it starts with {text.lstrip()[:30]!r}")
    if (prolog := _PROLOG.match(text)) and _HTML.match(text, prolog.end()):
        raise InputError(path, "is an HTML page, not SBML; the download may have failed")


class _Scanner:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.depth = 0
        self.terms = 0
        self.root = ""
        self.root_attributes: dict[str, str] = {}
        self.counts: Counter[str] = Counter()
        self.listed: dict[str, list[dict[str, str]]] = {name: [] for name in _LISTED}

    def enter(self, name: str, attributes: dict[str, str]) -> None:
        if ":" in name:
            name = _local(name)
        self.depth += 1
        self.counts[name] += 1
        if self.depth == 1:
            self.root, self.root_attributes = name, attributes
        elif self.depth > limits.XML_DEPTH:
            self._refuse(f"has elements nested deeper than the limit of {limits.XML_DEPTH:,}")
        elif name in self.listed:
            self.listed[name].append({_local(key): value for key, value in attributes.items()})
        elif name == "math":
            self.terms = 0
        elif name in _OPERANDS or "formula" in attributes:
            self._count_terms(attributes.get("formula"))

    def _count_terms(self, formula: str | None) -> None:
        """libSBML turns a long sum into a deep tree. Level 1 writes it in an attribute."""
        self.terms = self.terms + 1 if formula is None else sum(map(formula.count, "+-*/^("))
        if self.terms > limits.FORMULA_TERMS:
            self._refuse(f"has a formula longer than the limit of {limits.FORMULA_TERMS:,} terms")

    def leave(self, _name: str) -> None:
        self.depth -= 1

    def check_doctype(self, _name: str, _system: object, _public: object, has_subset: int) -> None:
        if has_subset:
            self._refuse("has a DOCTYPE that may define entities, which are unsafe; remove it")

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(self.path, reason)


def _local(name: str) -> str:
    return name.rpartition(":")[2]
