"""Graphs that are not models: GraphML and plain edge lists."""

import io
import re
import unicodedata
import warnings
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import ParseError

import networkx as nx

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.markup import Markup

_TOKEN = re.compile(
    r"""
      \#.*
    | "(?P<quoted>(?:[^"]|"")+)"
    | (?P<sign>->|--|[,;":<>{}=`])
    | (?P<name>(?:(?!->|--|:(?:\s|$))[^\s,;"<>{}=`])+)
    """,
    re.VERBOSE,
)
_ARROWS = {"N->N": True, "N--N": False}
_DIRECTIVE = re.compile(r"#\s*(un)?directed", re.IGNORECASE)
_HEADERS = (["source", "target"], ["from", "to"])
_FORMS = "expected 'A B', 'A -> B', 'A -- B', 'A' or 'A : LABEL'"


def parse_graphml(markup: Markup, path: Path) -> nx.Graph:
    if markup.counts["graph"] != 1:
        raise InputError(path, f"holds {markup.counts['graph']} graphs; it must hold exactly one")
    limits.check_graph_size(path, markup.counts["node"], markup.counts["edge"])
    try:
        graph = nx.parse_graphml(markup.text)
    except (nx.NetworkXError, ParseError, KeyError, ValueError, TypeError) as error:
        raise InputError(path, f"is not valid GraphML: {error}") from None
    if len(graph) != markup.counts["node"]:
        raise InputError(path, "repeats a node, or has an edge to a node that it does not declare")
    if graph.number_of_edges() != markup.counts["edge"]:
        raise InputError(path, "has parallel edges with the same id")
    for name, default in graph.graph.pop("node_default", {}).items():
        for _, attributes in graph.nodes(data=True):
            attributes.setdefault(name, default)
    return graph


def graphml_text(graph: nx.Graph) -> str:
    """As networkx writes it, but for its "True", which is no boolean in XML Schema."""
    writer = nx.GraphMLWriter(graph)
    keys = {key.get("id") for key in writer.xml.iter("key") if key.get("attr.type") == "boolean"}
    for data in writer.xml.iter("data"):
        if data.get("key") in keys:
            data.text = data.text.lower()
    writer.dump(buffer := io.BytesIO())
    return buffer.getvalue().decode()


def parse_edge_list(text: str, path: Path) -> nx.Graph:
    r"""Arcs are directed, unless written `A -- B` or a line says `# undirected`.

    >>> graph = parse_edge_list("a -- b\nb -- b\na : red", Path("g.txt"))
    >>> graph.is_directed(), list(graph.edges), graph.nodes["a"]
    (False, [('a', 'b'), ('b', 'b')], {'label': 'red'})
    """
    # A line that declares no vertex is as a rule an arc.
    limits.check_graph_size(path, 0, text.count("\n") - limits.VERTICES)
    graph = nx.MultiDiGraph()
    directed: set[bool] = set()
    lines = unicodedata.normalize("NFC", text).split("\n")
    for number, line in enumerate(map(str.strip, lines), 1):
        try:
            if directive := _DIRECTIVE.fullmatch(line):
                directed.add(not directive[1])
            else:
                directed.update(_add_line(graph, line))
            if len(directed) > 1:
                raise ValueError("a graph cannot have both directed and undirected edges")
        except ValueError as error:
            reason = f"is not SBML, GraphML or an edge list: line {number}, {line[:40]!r}: {error}"
            raise InputError(path, reason) from None
        limits.check_graph_size(path, len(graph))
    limits.check_graph_size(path, len(graph), graph.number_of_edges())
    if not graph:
        raise InputError(path, "has no vertices")
    if not graph.number_of_edges() and not directed:
        warnings.warn(f"{path}: read as an edge list, but it has no edges", stacklevel=2)
    return _narrowest(graph, False not in directed)


def edge_list_lines(graph: nx.Graph) -> Iterator[str]:
    """The lines that `parse_edge_list` reads as this graph."""
    yield "# directed" if graph.is_directed() else "# undirected"
    for vertex, label in graph.nodes(data="label"):
        if label is not None:
            yield f"{_quoted(vertex)} : {_quoted(label)}"
        elif not graph.degree(vertex):
            yield _quoted(vertex)
    arrow = "->" if graph.is_directed() else "--"
    for tail, head in graph.edges():
        yield f"{_quoted(tail)} {arrow} {_quoted(head)}"


def _quoted(name: object) -> str:
    text = str(name)
    return text if re.fullmatch(r"[\w.~]+", text) else '"' + text.replace('"', '""') + '"'


def _split(line: str) -> tuple[str, list[str]]:
    """The shape of a line, with N for each name, and the names."""
    shape, names = "", []
    for token in _TOKEN.finditer(line):
        if token["name"] or token["quoted"]:
            shape += "N"
            names.append(token["name"] or token["quoted"].replace('""', '"'))
        elif token["sign"]:
            shape += token["sign"]
    return shape, names


def _add_line(graph: nx.MultiDiGraph, line: str) -> list[bool]:
    """Add what a line says. If it has an arrow, return whether that is directed."""
    # networkx writes "{}" after an edge that has no attributes.
    shape, names = _split(line.removesuffix(" {}"))
    is_pair = re.fullmatch("N[,;]?N[,;]*", shape)
    if is_pair and sorted(words := [name.lower() for name in names]) in _HEADERS:
        if graph or words not in _HEADERS:
            raise ValueError("a header must be the first line, with the source column first")
    elif is_pair or shape in _ARROWS:
        graph.add_edge(*names)
    elif shape == "N:N":
        _label(graph, *names)
    elif shape == "N":
        graph.add_node(*names)
    elif shape.strip(",;"):
        raise ValueError(_FORMS)
    return [_ARROWS[shape]] if shape in _ARROWS else []


def _label(graph: nx.MultiDiGraph, vertex: str, label: str) -> None:
    graph.add_node(vertex)
    if (earlier := graph.nodes[vertex].setdefault("label", label)) != label:
        raise ValueError(f"{vertex} already has the label {earlier!r}")


def _narrowest(arcs: nx.MultiDiGraph, directed: bool) -> nx.Graph:
    """The same graph, as a multigraph only if it has parallel edges."""
    multiple = nx.MultiDiGraph() if directed else nx.MultiGraph()
    multiple.add_nodes_from(arcs.nodes(data=True))
    multiple.add_edges_from(arcs.edges())
    simple = nx.DiGraph(multiple) if directed else nx.Graph(multiple)
    return simple if simple.number_of_edges() == multiple.number_of_edges() else multiple
