"""Bounds on the size of a largest common reduction that need no search, for all pairs at once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.common import Common, Metric, label_quotient, nothing_in_common
from gmorph.graphs.packed import PackedGraph

Sizes = NDArray[np.int64]


def size_ceilings(graphs: Sequence[PackedGraph]) -> Sizes:
    """For each two graphs, a size that no common reduction exceeds."""
    orders = np.array([graph.order for graph in graphs])
    by_invariants = orders[:, None] - _operations_needed(graphs)
    by_labels = sum(np.minimum.outer(count, count) for count in _label_counts(graphs).T)
    return np.minimum(by_labels, np.minimum(by_invariants, by_invariants.T))


def size_floors(graphs: Sequence[PackedGraph], metric: Metric) -> NDArray[np.float64]:
    """For each two graphs, the size of an obvious common reduction; -inf if they have none."""
    if metric == "m":
        ends = [label_quotient(graph)[0] for graph in graphs]
        kinds = np.unique(
            [repr([part.tolist() for part in end]) for end in ends], return_inverse=True
        )[1]
        return np.where(kinds[:, None] == kinds, [end.order for end in ends], -np.inf)
    floors = np.zeros((len(graphs), len(graphs)))
    for count in _arcless_counts(graphs).T:
        np.maximum(floors, np.minimum.outer(count, count), out=floors)
    return floors


def arcless_common(first: PackedGraph, second: PackedGraph) -> Common:
    """The common reduction, by deletes, whose size `size_floors` gives."""
    sizes = _arcless_counts([first, second]).min(axis=0)
    common = nothing_in_common(first, second)._replace(size=int(sizes.max()))
    for graph, image in ((first, common.first), (second, common.second)):
        kept = np.flatnonzero(graph.labels == sizes.argmax())[: common.size]
        image[kept] = np.arange(common.size)
    return common


def _arcless_counts(graphs: Sequence[PackedGraph]) -> Sizes:
    """The label counts, with 0 for a label that has an arc between two of its own vertices."""
    counts = _label_counts(graphs)
    for row, (labels, tails, heads) in zip(counts, graphs, strict=True):
        row[labels[tails][labels[tails] == labels[heads]]] = 0
    return counts


def _label_counts(graphs: Sequence[PackedGraph]) -> Sizes:
    labels = 1 + max(graph.labels.max(initial=0) for graph in graphs)
    return np.array([np.bincount(graph.labels, minlength=labels) for graph in graphs])


def _operations_needed(graphs: Sequence[PackedGraph]) -> Sizes:
    """How many operations the row's graph needs before the column's graph can reduce to it."""
    declines: dict[tuple[str, int], dict[int, Sizes]] = defaultdict(dict)
    for number, graph in enumerate(graphs):
        for invariant, decline in _declines(graph):
            declines[invariant][number] = decline
    needed = np.zeros((len(graphs), len(graphs)), np.int64)
    for by_graph in declines.values():
        values = np.zeros(len(graphs), np.int64)
        values[list(by_graph)] = [decline[0] for decline in by_graph.values()]
        for number, decline in by_graph.items():
            np.maximum(needed[number], np.searchsorted(-decline, -values), out=needed[number])
    return needed


def _declines(graph: PackedGraph) -> Iterator[tuple[tuple[str, int], Sizes]]:
    """For invariants that no reduction raises: the least value left after 0, 1, 2... operations.

    One vertex of each merged group stands for it. So the result of k operations has, among its
    arcs, all those of the graph without some k vertices.
    """
    kinds = arc_kinds(graph)
    for kind in np.unique(kinds).tolist():
        tails, heads = graph.tails[kinds == kind], graph.heads[kinds == kind]
        degrees = np.sort(np.bincount(np.concatenate((tails, heads))))[::-1]
        yield ("arcs", kind), len(tails) - np.append(0, degrees).cumsum()
        # Arcs that share no tail and no head have preimages that share none. A vertex is on at
        # most one of them, or two if tails and heads have the same label.
        per_vertex = 2 if graph.labels[tails[0]] == graph.labels[heads[0]] else 1
        matched = _matching_size(tails, heads, graph.order)
        yield ("matching", kind), np.arange(matched, -per_vertex, -per_vertex)


def arc_kinds(graph: PackedGraph) -> Sizes:
    """A number for each arc that stands for the labels of its tail and head."""
    return graph.labels[graph.tails].astype(np.int64) << 32 | graph.labels[graph.heads]


def _matching_size(tails: NDArray[np.int32], heads: NDArray[np.int32], order: int) -> int:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    arcs = csr_array((np.ones(len(tails), np.bool_), (tails, heads)), shape=(order, order))
    return int(np.count_nonzero(maximum_bipartite_matching(arcs) >= 0))
