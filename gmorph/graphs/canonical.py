"""Canonical numberings by BLISS, and the codes and isomorphisms that they give.

Which numbering is canonical depends on the version of igraph. Compare only codes that one version
made; to keep a code for longer, store it as the graph that it is and code it again.
"""

import hashlib
from collections.abc import Hashable

import networkx as nx
import numpy as np

from gmorph.errors import SoundnessError
from gmorph.graphs.multigraph import Multigraph, as_multigraph, colours, ranks, renumber
from gmorph.graphs.packed import Ints, PackedGraph, from_arcs


def canonical_code(graph: nx.Graph, multiplicity: str | None = None) -> Multigraph:
    """A hashable value that is equal exactly for isomorphic graphs.

    It respects directions, the vertex attribute `label` and parallel edges. With `multiplicity`,
    an edge counts as often as that attribute says.

    >>> canonical_code(nx.DiGraph(["ab", "bc"])) == canonical_code(nx.DiGraph(["yx", "zy"]))
    True
    >>> canonical_code(nx.MultiDiGraph(["ab", "ab"])) == canonical_code(nx.DiGraph(["ab"]))
    False
    """
    return code_of(as_multigraph(graph, multiplicity))


def find_isomorphism(
    first: nx.Graph, second: nx.Graph, multiplicity: str | None = None
) -> dict[Hashable, Hashable] | None:
    """A renaming of `first`'s vertices that gives `second`, or None if there is none.

    >>> find_isomorphism(nx.DiGraph(["ab"]), nx.DiGraph(["yx"]))
    {'a': 'y', 'b': 'x'}
    """
    image = match(as_multigraph(first, multiplicity), as_multigraph(second, multiplicity))
    names = list(second)
    return None if image is None else {v: names[to] for v, to in zip(first, image, strict=True)}


def code_of(graph: Multigraph) -> Multigraph:
    return renumber(graph, _canonical_positions(graph))


def match(first: Multigraph, second: Multigraph) -> list[int] | None:
    """The vertex of `second` for each vertex of `first`, if they are isomorphic."""
    position, other_position = _canonical_positions(first), _canonical_positions(second)
    if renumber(first, position) != renumber(second, other_position):
        return None
    image = np.argsort(other_position)[position].tolist()
    if renumber(first, image) != second:
        raise SoundnessError("an isomorphism failed its check")
    return image


def canonical_form(packed: PackedGraph) -> tuple[PackedGraph, Ints]:
    """The one numbering that all isomorphic graphs share, and each vertex's number in it.

    Its vertices are sorted by label code.
    """
    arcs = zip(packed.tails.tolist(), packed.heads.tolist(), strict=True)
    graph = Multigraph(tuple(packed.labels.tolist()), tuple((*arc, 1) for arc in arcs))
    position = np.array(_canonical_positions(graph), np.int32)
    renumbered = np.column_stack((position[packed.tails], position[packed.heads]))
    return from_arcs(np.sort(packed.labels), renumbered), position


def digest(packed: PackedGraph) -> str:
    """A name for exactly this numbered graph, the same on every machine."""
    numbers = np.concatenate(([packed.order], *packed)).astype("<i4")
    return hashlib.sha256(numbers.tobytes()).hexdigest()[:32]


def _canonical_positions(graph: Multigraph) -> list[int]:
    import igraph

    # BLISS takes simple graphs: loops are part of the colour, and a multiple arc is led through
    # a new vertex whose colour says its multiplicity.
    order = len(graph.labels)
    arcs = [(tail, head) for tail, head, count in graph.arcs if tail != head and count == 1]
    multiple = [arc for arc in graph.arcs if arc[0] != arc[1] and arc[2] != 1]
    for middle, (tail, head, _) in enumerate(multiple, order):
        arcs += [(tail, middle), (middle, head)]
    colour = colours(graph)
    first_free = max(colour, default=0) + 1
    colour += [first_free + rank for rank in ranks([count for *_, count in multiple])]

    simple = igraph.Graph(len(colour), arcs, directed=True)
    simple.vs["vertex"] = range(len(colour))
    # The direction of the permutation differs between versions; permute_vertices follows suit.
    permuted = simple.permute_vertices(simple.canonical_permutation(color=colour))
    vertices = sorted(permuted.vs["vertex"], key=colour.__getitem__)[:order]
    return np.argsort(vertices).tolist()
