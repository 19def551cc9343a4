"""The prefixes and web links of some 2,900 databases. Each index is made on first use."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

TABLE = Path(__file__).with_name("registry.tsv")

_START = re.compile(r"(https?|ftp)://(www\d?\.)?")
_FILE_TYPE = re.compile(r"\.(html?|xml|txt|json|rdf|fasta)$")


class _Database(NamedTuple):
    prefix: str
    kind: str
    aliases: str
    pattern: str
    links: str


def address(link: str) -> str:
    """A link without what two links to one page may differ in."""
    return _START.sub("", unquote(link).strip().casefold(), count=1).rstrip("/")


def usual_prefix(prefix: str) -> str:
    return _prefixes().get(prefix, prefix)


def is_ontology(prefix: str) -> bool:
    return prefix in _ontologies()


def entries_at(link: str, with_pattern: bool) -> Iterator[tuple[str, str]]:
    """The (prefix, entry) that an `address` can stand for, the likeliest first.

    Only some databases have a pattern against which an entry can be checked.
    """
    for head, tail, database in _links().get(link.partition("/")[0], ()):
        if bool(database.pattern) != with_pattern:
            continue
        if not link.startswith(head) or not (rest := link.removeprefix(head).removesuffix(tail)):
            continue
        if not database.pattern:
            yield database.prefix, rest
            continue
        # Only a pattern can tell an entry from the page of it that the link goes on to name.
        start = re.split("[/?#&;]", rest, maxsplit=1)[0]
        for entry in (_FILE_TYPE.sub("", start), rest):
            spellings = (entry, entry.partition(":")[2], f"{database.prefix}:{entry}")
            if any(re.fullmatch(database.pattern, each, re.IGNORECASE) for each in spellings):
                yield database.prefix, entry


@cache
def _databases() -> list[_Database]:
    lines = TABLE.read_text(encoding="utf-8").splitlines()
    return [_Database(*line.split("\t")) for line in lines if not line.startswith("#")]


@cache
def _prefixes() -> dict[str, str]:
    aliases = {alias: each.prefix for each in _databases() for alias in each.aliases.split()}
    return aliases | {each.prefix: each.prefix for each in _databases()}


@cache
def _ontologies() -> set[str]:
    return {each.prefix for each in _databases() if each.kind == "ontology"}


@cache
def _links() -> dict[str, list[tuple[str, str, _Database]]]:
    by_host = defaultdict(list)
    for database in _databases():
        for link in database.links.split():
            head, _, tail = link.partition("$1")
            by_host[head.partition("/")[0]].append((head, tail, database))
    for forms in by_host.values():
        forms.sort(key=lambda form: -len(form[0]))
    return dict(by_host)
