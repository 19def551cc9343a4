"""Find the model files of a repository, and give each a unique name and a checksum."""

# A line of a list file can be any text, on which pathlib's tests raise and those of os.path do not.
# ruff: noqa: PTH111, PTH112, PTH113

import hashlib
import os
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gmorph.errors import InputError
from gmorph.files.containers import Archive, load
from gmorph.files.markup import looks_like_xml, scan
from gmorph.files.sbml import documents
from gmorph.files.text import decode
from gmorph.files.wording import legible

_SUFFIXES = re.compile(r"(?<=.)(\.(xml|sbml|zip|omex|sedx|tar|tgz|tbz2?|txz|gz|bz2|xz))+$", re.I)
# In the work folder of any run. Its archives are no models.
RUN_FOLDER = re.compile("run-[0-9a-f]{16}")
_LIST_HEADERS = ("path", "file", "model", "filename")

PathArgument = str | os.PathLike[str]


class InputFile(NamedTuple):
    name: str
    path: str  # absolute; a member of an archive has a path through it
    root: str  # comp references stay under this folder or archive
    checksum: str  # SHA-256 of the unpacked content, and of the files that it refers to
    problem: str  # why the file cannot be opened, or ""
    size: int = 0  # in bytes: unpacked, and with the files that it refers to


class _Found(NamedTuple):
    path: Path
    root: Path
    named_after: Path
    checksum: str = ""
    size: int = 0
    problem: str = ""


def discover(
    models: PathArgument | Sequence[PathArgument], ignore: Iterable[PathArgument] = ()
) -> list[InputFile]:
    """The files in or named by folders, archives, list files and models, sorted by name.

    Folders in `ignore`, such as the output folder, are not searched.
    """
    given = [models] if isinstance(models, str | os.PathLike) else models
    ignored = {os.path.realpath(folder) for folder in ignore}
    found: dict[Path, _Found] = {}
    for path in map(Path, given):
        files = list(_in_argument(_absolute(path), ignored))
        if not files:
            raise InputError(path, "holds no model: no .xml or .sbml file, and no archive of them")
        found = {file.path: file for file in files} | found
    ordered = [found[path] for path in sorted(found)]
    names = _unique_names([file.named_after for file in ordered])
    return sorted(
        InputFile(name, str(file.path), str(file.root), file.checksum, file.problem, file.size)
        for name, file in zip(names, ordered, strict=True)
    )


def _absolute(path: Path) -> Path:
    """Without "..", so that a file has one spelling, but with a link's own name kept."""
    path = path.expanduser().absolute()
    if ".." not in path.parts:
        return path
    return Path(os.path.normpath(Path(os.path.realpath(path.parent), path.name)))


def _in_argument(path: Path, ignored: set[str]) -> Iterator[_Found]:
    if not path.exists() and not documents.default_root(path).is_file():
        raise InputError(path, "no such file or folder")
    if not path.is_dir() and not documents.is_candidate(path.name):
        content = load(path)
        if isinstance(content, bytes) and not looks_like_xml(text := decode(content, path)):
            for entry in _listed_paths(text, path):
                yield from _in_path(entry, ignored)
            return
    yield from _in_path(path, ignored)


def _listed_paths(text: str, list_file: Path) -> list[Path]:
    """One path a line, relative to the list. Blank lines and # comments do not count."""
    lines = [line.strip() for line in text.split("\n")]
    lines = [line for line in lines if line.strip(',;"') and not line.startswith("#")]
    if lines and lines[0].strip('"').lower() in _LIST_HEADERS:
        lines = lines if (list_file.parent / lines[0]).exists() else lines[1:]
    paths = [_listed_path(line, list_file.parent) for line in lines]
    if paths and not any(map(_is_present, paths)):
        reason = f"no line names a file (the first is {lines[0][:60]!r})"
        raise InputError(list_file, f"is taken as a list of paths relative to itself, but {reason}")
    return paths


def _listed_path(line: str, folder: Path) -> Path:
    """The path as written or, failing that, as Windows, macOS or a spreadsheet may have meant."""
    plain = line.rstrip(",;\t ").strip("\"'").replace("\\", "/")
    spellings = [line, *(unicodedata.normalize(form, plain) for form in ("NFC", "NFD"))]
    # Names on disk are taken to be UTF-8, whatever the locale of a batch job says.
    names = (os.fsdecode(spelling.encode()) for spelling in spellings)
    paths = [_absolute(folder / os.path.expanduser(name)) for name in names]
    return next(filter(_is_present, paths), paths[0])


def _is_present(path: Path) -> bool:
    return os.path.lexists(path) or os.path.isfile(documents.default_root(path))


def _in_path(path: Path, ignored: set[str]) -> Iterator[_Found]:
    if os.path.isdir(path):
        yield from _in_folder(path, path, ignored - {os.path.realpath(path)})
    else:
        yield from _in_file(path, documents.default_root(path))


def _in_folder(folder: Path, root: Path, closed: set[str]) -> Iterator[_Found]:
    """`closed` holds the real paths not to enter, and grows, so that links cannot loop."""
    if (real := os.path.realpath(folder)) in closed:
        return
    closed.add(real)
    try:
        entries = sorted(path for path in folder.iterdir() if not documents.is_hidden(path.name))
        folders = {path for path in entries if path.is_dir()}
    except OSError as error:
        yield _Found(folder, root, folder, problem=f"cannot be listed: {error.strerror}")
        return
    for path in entries:
        if path in folders:
            if not (folder.name == "work" and RUN_FOLDER.fullmatch(path.name)):
                yield from _in_folder(path, root, closed)
        elif not documents.is_candidate(path.name):
            continue
        elif path.exists() and not path.is_file():
            yield _Found(path, root, path, problem="is not a regular file")
        else:
            yield from _in_file(path, root)


def _in_file(path: Path, root: Path, archive: Archive | None = None) -> Iterator[_Found]:
    try:
        content = archive.load(path) if archive else load(path)
    except InputError as error:
        yield _Found(path, root, path, problem=error.reason)
        return
    if isinstance(content, bytes):
        yield _Found(path, root, path, *_checksum_and_size(content, path, root))
        return
    members = documents.candidates(content)
    found = [file for member in members for file in _in_file(member, path, content)]
    if not found:
        yield _Found(path, root, path, problem="is an archive with no .xml or .sbml file")
    elif len(found) == 1:
        # Its one model is often called just model.xml.
        yield found[0]._replace(named_after=path)
    else:
        yield from found


def _checksum_and_size(content: bytes, path: Path, root: Path) -> tuple[str, int]:
    digest, size = hashlib.sha256(content), len(content)
    if b"externalModelDefinition" in content.replace(b"\0", b""):
        try:
            with warnings.catch_warnings(action="ignore"):
                gathered = documents.gather(path, scan(decode(content, path), path), root)
            for document in gathered.values():
                digest.update(document.markup.text.encode())
            size = sum(len(document.markup.text) for document in gathered.values())
        except InputError as error:
            digest.update(error.reason.encode(errors="replace"))
    return digest.hexdigest(), size


def _unique_names(paths: list[Path]) -> list[str]:
    """Stems, with as many folders before them as it takes to tell equal ones apart.

    >>> _unique_names([Path("/x/a/m.xml"), Path("/x/b/m.xml"), Path("/x/b/n.sbml.gz")])
    ['a_m', 'b_m', 'n']
    """
    namesakes: dict[str, list[Path]] = {}
    for path in paths:
        namesakes.setdefault(_stem(path.name), []).append(path)
    wanted = {}
    for stem, group in namesakes.items():
        common = os.path.commonpath([path.parent for path in group])
        for path in group:
            wanted[path] = "_".join([*map(_stem, path.parent.relative_to(common).parts), stem])
    # A file whose stem is unique keeps it, whatever the others were renamed to.
    names = {group[0]: stem for stem, group in namesakes.items() if len(group) == 1}
    taken, repeats = set(names.values()), Counter[str]()
    for path in paths:
        while path not in names:
            repeats[wanted[path]] += 1
            count = repeats[wanted[path]]
            if (name := wanted[path] + (f"_{count}" if count > 1 else "")) not in taken:
                names[path] = name
                taken.add(name)
    return [names[path] for path in paths]


def _stem(name: str) -> str:
    name = name.encode(errors="surrogateescape").decode(errors="surrogateescape")
    stem = unicodedata.normalize("NFC", _SUFFIXES.sub("", name)).strip()
    return legible(stem, "_") or "_"
