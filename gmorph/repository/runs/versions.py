"""The version of each method whose results are stored: a digest of its source and data."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from gmorph.repository.bundled import WORKFLOW
from gmorph.sources import PACKAGE, sources_of

_READING = ("files/batch", "graphs/canonical", "reductions/named_graph")
# The modules of each method with all that they import, and those of a run that make its records.
_MODULES = {
    "reading": (_READING, ("models/extraction", "views/records")),
    "invariants": (("search/invariants/screening",), ()),
    "pairs": (("reductions/hints", "search/batch/rows"), ("pairs/solver",)),
    "distances": (("distances/pair", "distances/local/start"), ("distances/shard",)),
    "mappings": (("reductions/best/choice",), ("mappings/shard", "relatives/scoring")),
    "chances": (("reductions/chance/trials",), ()),
    "relatives": ((*_READING, "repository/relatives/scoring"), ("relatives/stored",)),
    "near": (("reductions/near/find",), ("near/jobs",)),
}


@cache
def method_versions() -> dict[str, str]:
    """By kind of record. "run" covers all the code, on which the result files depend."""
    endings = {".py", ".smk", ".yaml", ".tsv", ".js", ".css", ".jinja"}
    everything = {p for home in (PACKAGE, WORKFLOW) for p in home.rglob("*") if p.suffix in endings}
    tables = {path for path in everything if path.suffix == ".tsv"}
    versions = {"run": _digest(everything)}
    for kind, (modules, makers) in _MODULES.items():
        sources = sources_of(*(PACKAGE / f"{module}.py" for module in modules), lazy=True)
        sources |= {PACKAGE / "repository" / f"{module}.py" for module in makers}
        beside = {table for table in tables if table.parent in {path.parent for path in sources}}
        versions[kind] = _digest(sources | beside)
    return versions


def version_in(manifest: Mapping[str, Any], kind: str) -> str:
    """That of a run, whatever has happened to the code since it started."""
    # The release that recorded no versions made its keys with its number.
    return manifest.get("versions", {}).get(kind, "0.2.0")


def _digest(files: Iterable[Path]) -> str:
    """Of their content alone, so that equal installs agree, and of the libraries that read."""
    contents = sorted(path.read_bytes() for path in files if not path.name.startswith("."))
    return hashlib.sha256(b"\0".join((*contents, *_libraries()))).hexdigest()[:12]


@cache
def _libraries() -> list[bytes]:
    return [version(library).encode() for library in ("python-libsbml", "igraph")]
