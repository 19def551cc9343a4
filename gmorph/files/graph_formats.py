"""Graphs that are not models: GraphML and plain edge lists."""

import csv
import re
import shlex
from pathlib import Path
from xml.etree.ElementTree import ParseError

import networkx as nx

from gmorph.errors import InputError
from gmorph.files.markup import Markup

_ARROWS = {"->": True, "--": False}
_DIRECTIVE = re.compile(r"#\s*(un)?directed", re.IGNORECASE)
_HEADERS = (["source", "target"], ["from", "to"], ["tail", "head"])
_FORMS = "expected 'A B', 'A -> B', 'A -- B', 'A' or 'A : LABEL'"


def parse_graphml(markup: Markup, path: Path) -> nx.Graph:
    if markup.counts["graph"] != 1:
        raise InputError(path, f"holds {markup.counts['graph']} graphs; it must hold exactly one")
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


def parse_edge_list(text: str, path: Path) -> nx.Graph:
    r"""Arcs are directed, unless written `A -- B` or a line says `# undirected`.

    >>> graph = parse_edge_list("a -- b\nb -- b\na : red", Path("g.txt"))
    >>> graph.is_directed(), list(graph.edges), graph.nodes["a"]
    (False, [('a', 'b'), ('b', 'b')], {'label': 'red'})
    """
    graph = nx.MultiDiGraph()
    directed: set[bool] = set()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        try:
            if directive := _DIRECTIVE.fullmatch(line):
                directed.add(not directive[1])
            elif not line.startswith("#"):
                directed.update(_add_line(graph, _fields(line)))
            if len(directed) > 1:
                raise ValueError("a graph cannot have both directed and undirected edges")
        except (ValueError, csv.Error) as error:
            reason = f"is not SBML, GraphML or an edge list: line {number}, {line[:40]!r}: {error}"
            raise InputError(path, reason) from None
    if not graph:
        raise InputError(path, "has no vertices")
    return _narrowest(graph, False not in directed)


def _fields(line: str) -> list[str]:
    if re.search(r"""(^|[\s,;])["']|\s#""", line):
        lexer = shlex.shlex(line, posix=True)
        lexer.whitespace, lexer.whitespace_split, lexer.escape = " \t,;\xa0", True, ""
        return list(lexer)
    return re.sub(r"->", " -> ", line).replace(",", " ").replace(";", " ").split()


def _add_line(graph: nx.MultiDiGraph, fields: list[str]) -> list[bool]:
    """Add what a line says. If it has an arrow, return whether that is directed."""
    match fields:
        case []:
            pass
        case [_, _] if not graph and [field.lower() for field in fields] in _HEADERS:
            pass
        case [vertex, ":", label]:
            _label(graph, vertex, label)
        case [tail, arrow, head] if arrow in _ARROWS:
            graph.add_edge(tail, head)
            return [_ARROWS[arrow]]
        case _ if any(field in _ARROWS or field.endswith(":") for field in fields):
            raise ValueError(_FORMS)
        case [vertex]:
            graph.add_node(vertex)
        # networkx writes "{}" after an edge that has no attributes.
        case [tail, head] | [tail, head, "{}"]:
            graph.add_edge(tail, head)
        case _:
            raise ValueError(_FORMS)
    return []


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
