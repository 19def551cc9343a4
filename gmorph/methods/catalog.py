"""A file of the codes of known models, in which a new model is looked up."""

import json
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from gmorph.errors import GmorphError, InputError
from gmorph.files.atomic import write_text
from gmorph.files.batch import read_many
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import discover
from gmorph.files.exclusions import Exclusions
from gmorph.files.model import read_graph
from gmorph.files.text import read_text
from gmorph.graphs.canonical import canonical_code, canonical_positions, code_of, find_renaming
from gmorph.graphs.multigraph import VARIABLE, Multigraph, as_multigraph, renumber
from gmorph.version import __version__

FORMAT = "gmorph catalog"
FORMAT_VERSION = 1
GRAPH_SUFFIXES = (".graphml", ".edges", ".edgelist")


class Entry(NamedTuple):
    """`weighted` is `code` with stoichiometries as multiplicities. Both number `vertices` alike."""

    name: str
    title: str
    vertices: tuple[Hashable, ...]
    code: Multigraph
    weighted: Multigraph


class Catalog(NamedTuple):
    """`coded_by` names the versions under which the entries' numberings are canonical."""

    convention: Convention
    coded_by: str
    entries: list[Entry]


class Match(NamedTuple):
    model: str
    title: str
    renaming: dict[Hashable, Hashable]


def build_catalog(
    paths: Sequence[Path], convention: Convention, progress: Callable[[int], None] = lambda _: None
) -> Catalog:
    """Code the models that `discover` finds, and the graph files that are named one by one.

    `progress` is told how many are coded so far.
    """
    entries: dict[str, Entry] = {}
    for name, graph in _graphs(paths, convention):
        if name in entries:
            raise GmorphError(f"two inputs are named {name}; rename one")
        entries[name] = make_entry(name, graph)
        progress(len(entries))
    if not entries:
        raise InputError(", ".join(map(str, paths)), "holds no usable model")
    return Catalog(convention, _coder(), list(entries.values()))


def make_entry(name: str, graph: nx.Graph) -> Entry:
    plain = as_multigraph(graph)
    position = canonical_positions(plain)
    return Entry(
        name,
        str(graph.graph.get("name") or ""),
        tuple(vertex for _, vertex in sorted(zip(position, graph, strict=True))),
        renumber(plain, position),
        renumber(as_multigraph(graph, "stoichiometry"), position),
    )


def find_matches(catalog: Catalog, graph: nx.Graph, stoichiometry: bool = False) -> list[Match]:
    """The known models with the structure of `graph`, each with the renaming that gives it."""
    code = canonical_code(graph)
    query = as_multigraph(graph, "stoichiometry" if stoichiometry else None)
    is_current = catalog.coded_by == _coder()
    matches = []
    for entry in catalog.entries:
        if (len(entry.vertices), len(entry.code.arcs)) != (len(graph), len(code.arcs)):
            continue
        # A code of another version is still the graph, so it can be coded again.
        if (entry.code if is_current else code_of(entry.code)) != code:
            continue
        known = entry.weighted if stoichiometry else entry.code
        if (renaming := find_renaming(query, list(graph), known, entry.vertices)) is not None:
            matches.append(Match(entry.name, entry.title, renaming))
    return matches


def write_catalog(catalog: Catalog, path: Path) -> None:
    stored = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "coded_by": catalog.coded_by,
        "convention": asdict(catalog.convention),
        "models": [_entry_to_json(entry) for entry in catalog.entries],
    }
    write_text(path, json.dumps(stored, separators=(",", ":")) + "\n")


def read_catalog(path: Path) -> Catalog:
    stored = _load(path)
    if (found := stored.get("format_version")) != FORMAT_VERSION:
        raise InputError(path, f"has format {found!r}, not {FORMAT_VERSION}; build it again")
    try:
        convention = Convention.from_options(stored["convention"])
        return Catalog(convention, stored["coded_by"], [*map(_entry_from_json, stored["models"])])
    except (KeyError, TypeError, ValueError, OverflowError) as error:
        raise InputError(path, f"is a damaged catalogue ({error!r}); build it again") from None


def check_replaceable(path: Path) -> None:
    """Refuse to write over anything but a catalogue."""
    try:
        if path.exists():
            _load(path)
    except InputError:
        raise InputError(path, "exists and is not a catalogue; choose another name") from None


def _load(path: Path) -> dict[str, Any]:
    try:
        stored = json.loads(read_text(path))
    except ValueError as error:
        raise InputError(path, f"is not a catalogue: it is not valid JSON ({error})") from None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise InputError(path, "is not a catalogue; make one with `gmorph catalog build`")
    return stored


def _coder() -> str:
    return f"gmorph {__version__}, igraph {version('igraph')}"


def _graphs(paths: Sequence[Path], convention: Convention) -> Iterator[tuple[str, nx.Graph]]:
    graph_files = [path for path in paths if path.suffix.lower() in GRAPH_SUFFIXES]
    for path in dict.fromkeys(graph_files):
        yield path.stem, read_graph(path)
    files = discover([path for path in paths if path not in graph_files])
    exclusions = Exclusions(convention.exclude)
    for reading in read_many(files, convention):
        for message in reading.warnings:
            warnings.warn(message, stacklevel=2)
        if reading.graph is None:
            warnings.warn(f"skipped {reading.file.path}: {reading.reason}", stacklevel=2)
        else:
            exclusions.see(reading.graph)
            yield reading.file.name, reading.graph
    for message in exclusions.messages():
        warnings.warn(message, stacklevel=2)


def _entry_to_json(entry: Entry) -> dict[str, Any]:
    return {
        "name": entry.name,
        "title": entry.title,
        "vertices": entry.vertices,
        "labels": entry.code.labels,
        "arcs": entry.code.arcs,
        "stoichiometry": [None if n == VARIABLE else n for *_, n in entry.weighted.arcs],
    }


def _entry_from_json(stored: dict[str, Any]) -> Entry:
    vertices, labels = tuple(stored["vertices"]), tuple(stored["labels"])
    arcs = tuple((int(tail), int(head), int(count)) for tail, head, count in stored["arcs"])
    ends = {end for arc in arcs for end in arc[:2]}
    if len(set(vertices)) != len(labels) or not ends <= set(range(len(vertices))):
        raise ValueError(f"the vertices of {stored['name']} do not fit its code")
    weighted = tuple(
        (tail, head, VARIABLE if n is None else float(n))
        for (tail, head, _), n in zip(arcs, stored["stoichiometry"], strict=True)
    )
    code = Multigraph(labels, arcs)
    return Entry(stored["name"], stored["title"], vertices, code, code._replace(arcs=weighted))
