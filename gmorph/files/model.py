"""Read one file as a graph."""

import contextlib
import gc
import warnings
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx

from gmorph.errors import SettingError
from gmorph.files.convention import Convention
from gmorph.files.exclusions import unmatched_exclusions
from gmorph.files.graph_formats import parse_edge_list, parse_graphml
from gmorph.files.markup import Markup, looks_like_xml, scan
from gmorph.files.sbml.documents import default_root, gather, has_xml_name, load_single
from gmorph.files.text import decode


def read_model(path: str | PathLike[str], **convention: Any) -> nx.DiGraph:
    """Read an SBML model of any level as its bipartite graph of species and reactions.

    The file may be compressed, an archive with one model, or a member such as `all.zip/a.xml`.
    The options are `reversible`, `modifiers`, `placeholders`, `rules` and `exclude`.

    Vertices are SBML ids, with the attributes `label` ("species" or "reaction"), `name` and
    `annotations` (URIs). Arcs have a `stoichiometry`, which is None where it is not a constant.
    A reaction that comes from rate rules has `inferred`. docs/inputs.md explains the options and
    lists the other attributes.

    Raises InputError, which names the cause, if the file is not a usable model.
    """
    file, chosen = _as_path(path), Convention.from_options(convention)
    graph = read_sbml(file, chosen)
    _check_exclusions(graph, chosen, file)
    return graph


def read_graph(path: str | PathLike[str], **convention: Any) -> nx.Graph:
    """Read an SBML model as `read_model` does, or a GraphML file, or an edge list.

    The graph is undirected if the file says so, and a multigraph if it has parallel arcs.
    """
    return read_any(_as_path(path), Convention.from_options(convention))


def read_any(path: Path, convention: Convention, hints: bool = False) -> nx.Graph:
    """With `hints`, also warn of what is valid SBML but may not be what its author meant."""
    file, text = _load_text(path)
    if not looks_like_xml(text) and not has_xml_name(file.name):
        graph = parse_edge_list(text, file)
    elif (markup := scan(text, file)).root == "graphml":
        graph = parse_graphml(markup, file)
    else:
        graph = _model_graph(file, markup, convention, default_root(file), hints)
        _check_exclusions(graph, convention, file)
        return graph
    if convention.exclude:
        warnings.warn(f"{file}: is not SBML, so exclude does not apply to it", stacklevel=2)
    return graph


def read_sbml(path: Path, convention: Convention, root: Path | None = None) -> nx.DiGraph:
    """Read a model whose submodels may come from any file under `root`."""
    file, text = _load_text(path)
    return _model_graph(file, scan(text, file), convention, root or default_root(file))


def _as_path(path: object) -> Path:
    if not isinstance(path, str | PathLike):
        raise SettingError(f"expected the path of a file, not {type(path).__name__}")
    if isinstance(path, str) and looks_like_xml(path):
        raise SettingError("expected the path of a file, not XML text")
    return Path(path)


def _load_text(path: Path) -> tuple[Path, str]:
    file, data = load_single(path)
    return file, decode(data, file)


def _check_exclusions(graph: nx.Graph, convention: Convention, path: Path) -> None:
    for message in unmatched_exclusions(convention.exclude, [graph]):
        warnings.warn(f"{path}: {message}", stacklevel=3)


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """The collector would walk the growing graph again and again, and find nothing to free."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_no_collection()
def _model_graph(
    path: Path, markup: Markup, convention: Convention, root: Path, hints: bool = False
) -> nx.DiGraph:
    # libSBML is slow to import, and other formats do without it.
    from gmorph.files.sbml.flattening import flat_document
    from gmorph.files.sbml.one_way import one_way_hints
    from gmorph.files.sbml.quantities import read_quantities
    from gmorph.files.sbml.reaction_graph import reaction_graph

    document = flat_document(path, gather(path, markup, root))
    graph = reaction_graph(document.getModel(), convention, path)
    for hint in one_way_hints(document.getModel(), graph) if hints else ():
        warnings.warn(f"{path}: {hint}", stacklevel=2)
    graph.graph["quantities"] = read_quantities(document.getModel(), graph, convention)
    return graph
