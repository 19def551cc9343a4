"""Common reductions and refinements as networkx graphs, named after the graphs they come from."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

import networkx as nx

from gmorph.distances.common import Common
from gmorph.distances.refinement import Couple
from gmorph.graphs.packed import DELETED, PackedGraph


def named_common(a: nx.Graph, b: nx.Graph, packed: PackedGraph, common: Common) -> nx.DiGraph:
    """Name each vertex after one of `a` that goes to it, by choice one that `b` sends there too."""
    in_b = dict(zip(b, common.second.tolist(), strict=True))
    chosen: dict[int, Hashable] = {}
    for vertex, to in zip(a, common.first.tolist(), strict=True):
        if to not in chosen or in_b.get(vertex) == to:
            chosen[to] = vertex
    vertices = {chosen[to]: _attributes(a, chosen[to]) for to in range(common.size)}
    return _graph("intersection", a, b, vertices, packed)


def named_refinement(
    a: nx.Graph, b: nx.Graph, packed: PackedGraph, couples: list[Couple]
) -> nx.DiGraph:
    """Name each vertex after the one in its couple that is less split up, by choice `a`'s."""
    graphs, names = (a, b), (list(a), list(b))
    uses = [Counter(couple[side] for couple in couples) for side in (0, 1)]
    vertices: dict[Hashable, dict[str, Any]] = {}
    for ours, theirs in couples:
        side = int(ours == DELETED or (theirs != DELETED and uses[0][ours] > uses[1][theirs]))
        namesake = names[side][(ours, theirs)[side]]
        name = str(namesake)
        while name in vertices:
            name += "_2"
        vertices[name] = _attributes(graphs[side], namesake)
    return _graph("union", a, b, vertices, packed)


def _attributes(graph: nx.Graph, vertex: Hashable) -> dict[str, Any]:
    """Annotations stay behind: they need not hold for a vertex that stands for several."""
    kept = ("label", "name", "inferred")
    return {key: value for key, value in graph.nodes[vertex].items() if key in kept}


def _graph(
    kind: str,
    a: nx.Graph,
    b: nx.Graph,
    vertices: dict[Hashable, dict[str, Any]],
    packed: PackedGraph,
) -> nx.DiGraph:
    titles = [graph.graph.get("name") or graph.graph.get("id") for graph in (a, b)]
    title = f"{kind} of {titles[0]} and {titles[1]}" if all(titles) else kind
    graph = nx.DiGraph(id=kind, name=title)
    graph.add_nodes_from(vertices.items())
    names = list(vertices)
    graph.add_edges_from(
        (names[u], names[v]) for u, v in zip(packed.tails, packed.heads, strict=True)
    )
    return graph
