"""SBML text to one flat libSBML document."""

import re
import tempfile
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import libsbml

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.markup import Markup
from gmorph.files.sbml.documents import Document

_OLD_SPELLING = re.compile(r"(?<=[<\s/])specie(?=[\s=>/]|Reference|ConcentrationRule)")
_COPY_NAME = re.compile(r"\b\d+\.xml\b")
_FIRST_VERSION = re.compile(r"""(<sbml\b[^>]*?\sversion\s*=\s*["'])1""")


class _Size(NamedTuple):
    elements: int
    submodels: int


def flat_document(path: Path, documents: dict[Path, Document]) -> libsbml.SBMLDocument:
    """Parse and flatten. Any part of the result is valid only while the result itself is held."""
    parsed = {file: _parse(document.markup, file) for file, document in documents.items()}
    document = parsed[path]
    if errors := _errors(document):
        more = f" (and {len(errors) - 1} more)" if len(errors) > 1 else ""
        warnings.warn(f"{path}: read despite an SBML error: {errors[0]}{more}", stacklevel=2)
    if _submodels(document.getModel()):
        _Hierarchy(path, documents, parsed).check()
        _flatten(path, documents, parsed)
    return document


def _parse(markup: Markup, path: Path) -> libsbml.SBMLDocument:
    counts = markup.counts
    limits.check_graph_size(
        path, counts["species"] + counts["reaction"], counts["speciesReference"]
    )
    text = markup.text
    if markup.root_attributes.get("level") == "1":
        # The two versions differ in "specie" and "species", and real files mix them up.
        text = _FIRST_VERSION.sub(r"\g<1>2", _OLD_SPELLING.sub("species", text), count=1)
    document = libsbml.readSBMLFromString(text)
    if document.getModel() is None:
        cause = next(iter(_errors(document)), "it has no <model> element")
        raise InputError(path, f"holds no SBML model: {cause}")
    return document


def _errors(document: libsbml.SBMLDocument) -> list[str]:
    logged = map(document.getError, range(document.getNumErrors()))
    return [_describe(error) for error in logged if error.isError() or error.isFatal()]


def _describe(error: libsbml.SBMLError) -> str:
    # The general rule comes first, and what is wrong in this file last.
    detail = error.getMessage().strip().rpartition("\n")[2].strip()
    if not detail or detail.startswith("Reference:") or len(detail) > 200:
        detail = error.getShortMessage()
    return f"line {error.getLine()}: {detail.rstrip('.')}"


def _submodels(model: libsbml.Model) -> list[Any]:
    comp = model.getPlugin("comp")
    return list(comp.getListOfSubmodels()) if comp else []


class _Hierarchy:
    """Sizes up a flattening beforehand: a small file can describe an endless or enormous one."""

    def __init__(
        self, path: Path, documents: dict[Path, Document], parsed: dict[Path, Any]
    ) -> None:
        self.path = path
        self.documents = documents
        self.parsed = parsed
        self.sizes: dict[tuple[Path, str], _Size] = {}

    def check(self) -> None:
        size = self._size(self.path, "", ())
        if size.submodels > limits.SUBMODELS:
            raise InputError(self.path, f"has more submodels than the limit, {limits.SUBMODELS:,}")
        limits.check_graph_size(self.path, size.elements)

    def _size(self, file: Path, model_id: str, trail: tuple[tuple[Path, str], ...]) -> _Size:
        key = (file, model_id)
        if key in trail:
            raise InputError(self.path, f"the model {model_id or file.name!r} contains itself")
        if len(trail) > limits.SUBMODEL_DEPTH:
            depth = limits.SUBMODEL_DEPTH
            raise InputError(self.path, f"has submodels nested deeper than the limit of {depth}")
        if key not in self.sizes:
            self.sizes[key] = self._measure(file, model_id, (*trail, key))
        return self.sizes[key]

    def _measure(self, file: Path, model_id: str, trail: tuple[tuple[Path, str], ...]) -> _Size:
        model = self.parsed[file].getModel()
        if model_id not in ("", model.getId()):
            comp = self.parsed[file].getPlugin("comp")
            if comp and (external := comp.getExternalModelDefinition(model_id)):
                home = self.documents[file].references.get(external.getSource(), file)
                return self._size(home, external.getModelRef(), trail)
            if not comp or not (model := comp.getModelDefinition(model_id)):
                raise InputError(self.path, f"needs a model {model_id!r}, not found in {file.name}")
        parts = [self._size(file, part.getModelRef(), trail) for part in _submodels(model)]
        return _Size(
            model.getNumSpecies() + model.getNumReactions() + sum(p.elements for p in parts),
            len(parts) + sum(part.submodels for part in parts),
        )


def _flatten(path: Path, documents: dict[Path, Document], parsed: dict[Path, Any]) -> None:
    """libSBML opens referenced files itself, so it is pointed at checked copies of them."""
    with tempfile.TemporaryDirectory() as folder:
        copies = {file: Path(folder, f"{number}.xml") for number, file in enumerate(documents)}
        if documents[path].references:
            for file, document in parsed.items():
                _convert(document, file, parsed[path], path)
                comp = document.getPlugin("comp")
                for external in comp.getListOfExternalModelDefinitions() if comp else ():
                    home = documents[file].references.get(external.getSource(), file)
                    external.setSource(copies[home].name)
                    external.unsetMd5()
                copies[file].write_text(libsbml.writeSBMLToString(document), encoding="utf-8")
        document = parsed[path]
        document.setLocationURI(f"file:{copies[path]}")
        document.getErrorLog().clearLog()
        options = libsbml.ConversionProperties()
        options.addOption("flatten comp", True)
        options.addOption("performValidation", False)
        options.addOption("abortIfUnflattenable", "none")
        if document.convert(options) != libsbml.LIBSBML_OPERATION_SUCCESS:
            cause = "; ".join(_errors(document)[:3]) or "libSBML gives no cause"
            names = {copy.name: file.name for file, copy in copies.items()}
            cause = cause.replace(f"file:{folder}/", "").replace(f"{folder}/", "")
            cause = _COPY_NAME.sub(lambda found: names.get(found[0], found[0]), cause)
            raise InputError(path, f"its submodels cannot be flattened: {cause}")


def _convert(part: Any, file: Path, whole: Any, path: Path) -> None:
    """libSBML takes a submodel only from a document of the same level and version."""
    found, wanted = ((each.getLevel(), each.getVersion()) for each in (part, whole))
    if found != wanted and not part.setLevelAndVersion(*wanted, False):
        versions = ["Level {} Version {}".format(*each) for each in (wanted, found)]
        raise InputError(
            path,
            f"is SBML {versions[0]}, and needs a submodel from {file.name}, which is "
            f"{versions[1]} and cannot be converted; save both in one version",
        )
