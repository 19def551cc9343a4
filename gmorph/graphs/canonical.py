"""Canonical numberings by BLISS, and the codes and isomorphisms that they give.

Which numbering is canonical depends on the version of igraph. Compare only codes that one version
made; to keep a code for longer, store it as the graph that it is and code it again.
"""

import hashlib
from collections.abc import Hashable, Sequence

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
    ours, theirs = as_multigraph(first, multiplicity), as_multigraph(second, multiplicity)
    return find_renaming(ours, list(first), theirs, list(second))


def code_of(graph: Multigraph) -> Multigraph:
    return renumber(graph, canonical_positions(graph))


def find_renaming(
    first: Multigraph,
    names: Sequence[Hashable],
    second: Multigraph,
    other_names: Sequence[Hashable],
) -> dict[Hashable, Hashable] | None:
    """An isomorphism by vertex name. It keeps the shared names where they are, if it can."""
    shared = {name: at for at, name in enumerate(set(names) & set(other_names))}

    def pinned(graph: Multigraph, its_names: Sequence[Hashable]) -> Multigraph:
        labels = zip(graph.labels, map(shared.get, its_names), strict=True)
        return graph._replace(labels=tuple(labels))

    image = _match(pinned(first, names), pinned(second, other_names)) or _match(first, second)
    if image is None:
        return None
    if renumber(first, image) != second:
        raise SoundnessError("an isomorphism failed its check")
    return {name: other_names[to] for name, to in zip(names, image, strict=True)}


def _match(first: Multigraph, second: Multigraph) -> list[int] | None:
    position, other_position = canonical_positions(first), canonical_positions(second)
    if renumber(first, position) != renumber(second, other_position):
        return None
    return np.argsort(other_position)[position].tolist()


def canonical_form(packed: PackedGraph) -> tuple[PackedGraph, Ints]:
    """The one numbering that all isomorphic graphs share, and each vertex's number in it.

    Its vertices are sorted by label code.
    """
    arcs = zip(packed.tails.tolist(), packed.heads.tolist(), strict=True)
    graph = Multigraph(tuple(packed.labels.tolist()), tuple((*arc, 1) for arc in arcs))
    position = np.array(canonical_positions(graph), np.int32)
    renumbered = np.column_stack((position[packed.tails], position[packed.heads]))
    return from_arcs(np.sort(packed.labels), renumbered), position


def digest(packed: PackedGraph) -> str:
    """A name for exactly this numbered graph, the same on every machine."""
    numbers = np.concatenate(([packed.order], *packed)).astype("<i4")
    return hashlib.sha256(numbers.tobytes()).hexdigest()[:32]


def canonical_positions(graph: Multigraph) -> list[int]:
    """The number of each vertex in the code. Vertices come in the order of their colours."""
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
