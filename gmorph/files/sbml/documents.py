"""The SBML text of a model, and of the other files that its submodels come from."""

import os
import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.containers import Archive, load, read_bytes
from gmorph.files.markup import Markup, scan
from gmorph.files.text import decode

_MODEL_NAME = re.compile(r"\.(xml|sbml)(\.(gz|bz2|xz))*$", re.IGNORECASE)
_PACKED_NAME = re.compile(r"\.(zip|omex|sedx|tar|tgz|tbz2?|txz|gz|bz2|xz)$", re.IGNORECASE)
_OTHER_PACKED_NAME = re.compile(r"\.(?!tar\.)[a-z]{2,7}\.(gz|bz2|xz)$", re.IGNORECASE)
_MANIFEST = "manifest.xml"
_TRUE = ("true", "1")
# BioNetGen's own XML has the root <sbml>, and these in place of SBML's "listOf" elements.
_BIONETGEN_LISTS = ("ListOfReactionRules", "ListOfMoleculeTypes")
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]*:", re.IGNORECASE)


class Document(NamedTuple):
    markup: Markup
    references: dict[str, Path]  # where each `source` of an external model definition leads


def has_xml_name(name: str) -> bool:
    return _MODEL_NAME.search(name) is not None


def is_candidate(name: str) -> bool:
    """Whether a file's name suggests a model, or an archive that may hold some."""
    if has_xml_name(name):
        return True
    return bool(_PACKED_NAME.search(name)) and not _OTHER_PACKED_NAME.search(name)


def is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def candidates(archive: Archive) -> list[Path]:
    """The members that may be models. An OMEX archive says in its manifest which are."""
    if declared := _declared_models(archive):
        return list(declared)
    return [
        member
        for member in archive.members
        if is_candidate(member.name)
        and member != archive.path / _MANIFEST
        and not any(map(is_hidden, member.relative_to(archive.path).parts))
    ]


def _declared_models(archive: Archive) -> dict[Path, bool]:
    """The members that a manifest lists as SBML, and for each whether it is a master file."""
    if (manifest := archive.path / _MANIFEST) not in archive.members:
        return {}
    try:
        entries = scan(decode(read_bytes(manifest), manifest), manifest).listed["content"]
    except InputError:
        return {}
    declared = {
        archive.path / spelling.lstrip("/"): entry.get("master", "").strip().lower() in _TRUE
        for entry in entries
        if "sbml" in entry.get("format", "").lower()
        for spelling in (entry.get("location", ""), unquote(entry.get("location", "")))
    }
    return {member: declared[member] for member in archive.members if member in declared}


def load_single(path: Path) -> tuple[Path, bytes]:
    """The file that a path means: itself, or the only or master model of the archive it names."""
    content = load(path)
    while isinstance(content, Archive):
        masters = [member for member, master in _declared_models(content).items() if master]
        found = masters or candidates(content) or content.members
        if not found:
            raise InputError(path, "is an empty archive")
        if len(found) > 1:
            problem = "several models" if candidates(content) else "no .xml or .sbml file"
            raise InputError(path, f"is an archive with {problem}; name a member, as in {found[0]}")
        path, content = found[0], content.load(found[0])
    return path, content


def default_root(path: Path) -> Path:
    """All that a lone model may refer to: its archive if it is in one, or else its folder."""
    return next((parent for parent in path.parents if parent.is_file()), path.parent)


def gather(path: Path, markup: Markup, root: Path) -> dict[Path, Document]:
    """The model's document, then each that it refers to, directly or not."""
    documents = {path: _document(path, markup, root)}
    waiting = list(documents[path].references.values())
    size = len(markup.text)
    while waiting:
        if (file := waiting.pop()) in documents:
            continue
        try:
            documents[file] = _document(file, scan(decode(read_bytes(file), file), file), root)
        except InputError as error:
            raise InputError(path, f"needs a submodel from {file.name}: {error.reason}") from None
        waiting += documents[file].references.values()
        size += len(documents[file].markup.text)
        if size > limits.FILE_BYTES:
            raise InputError(path, "is larger than the limit on a file, with those it refers to")
    return documents


def require_sbml(markup: Markup, path: Path) -> None:
    if markup.root != "sbml":
        raise InputError(path, f"is XML but not SBML: its root element is <{markup.root}>")
    if not markup.counts["reaction"] and any(markup.counts[name] for name in _BIONETGEN_LISTS):
        raise InputError(
            path,
            "is BioNetGen XML, not SBML; to export SBML, end the .bngl file with "
            "generate_network({overwrite=>1}) and writeSBML()",
        )


def _document(path: Path, markup: Markup, root: Path) -> Document:
    require_sbml(markup, path)
    sources = [entry.get("source", "") for entry in markup.listed["externalModelDefinition"]]
    return Document(markup, {source: _locate(source, path, root) for source in sources})


def _locate(source: str, referrer: Path, root: Path) -> Path:
    location = re.sub(r"^file:(//(localhost)?(?=/))?", "", source)
    if _SCHEME.match(location) or location.startswith("//"):
        raise InputError(
            referrer,
            f"refers to {source}, but only local files are read; "
            "put that file beside the model and refer to it by name",
        )
    target = Path(os.path.normpath(referrer.absolute().parent / unquote(location)))
    # A linked model may refer to the files beside its real self.
    allowed = [Path(os.path.realpath(root)), Path(os.path.realpath(referrer)).parent]
    if not any(Path(os.path.realpath(target)).is_relative_to(folder) for folder in allowed):
        raise InputError(referrer, f"refers to {source}, which is outside the input ({root})")
    return target
