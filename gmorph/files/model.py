"""Read one file as a graph."""

from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx

from gmorph.errors import SettingError
from gmorph.files.convention import Convention
from gmorph.files.graph_formats import parse_edge_list, parse_graphml
from gmorph.files.markup import Markup, looks_like_xml, scan
from gmorph.files.sbml.documents import default_root, gather, has_xml_name, load_single
from gmorph.files.text import decode


def read_model(path: str | PathLike[str], **convention: Any) -> nx.DiGraph:
    """Read an SBML model of any level as its bipartite graph of species and reactions.

    The file may be compressed, an archive with one model, or a member such as `all.zip/a.xml`.
    The options are `reversible`, `modifiers`, `placeholders` and `exclude`: see docs/inputs.md.

    Vertices are SBML ids, with the attributes `label` ("species" or "reaction"), `name` and
    `annotations` (URIs). Arcs have a `stoichiometry`, which is None where it is not a constant.
    Raises InputError, which names the cause, if the file is not a usable model.
    """
    return read_sbml(_as_path(path), Convention.from_options(convention))


def read_graph(path: str | PathLike[str], **convention: Any) -> nx.Graph:
    """Read an SBML model as `read_model` does, or a GraphML file, or an edge list.

    The graph is undirected if the file says so, and a multigraph if it has parallel arcs.
    """
    chosen = Convention.from_options(convention)
    file, text = _load_text(_as_path(path))
    if not looks_like_xml(text) and not has_xml_name(file.name):
        return parse_edge_list(text, file)
    markup = scan(text, file)
    if markup.root == "graphml":
        return parse_graphml(markup, file)
    return _model_graph(file, markup, chosen, default_root(file))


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


def _model_graph(path: Path, markup: Markup, convention: Convention, root: Path) -> nx.DiGraph:
    # libSBML is slow to import, and other formats do without it.
    from gmorph.files.sbml.flattening import flat_document
    from gmorph.files.sbml.quantities import read_quantities
    from gmorph.files.sbml.reaction_graph import reaction_graph

    document = flat_document(path, gather(path, markup, root))
    graph = reaction_graph(document.getModel(), convention, path)
    graph.graph["quantities"] = read_quantities(document.getModel(), graph, convention)
    return graph
