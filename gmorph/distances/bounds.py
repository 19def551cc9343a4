"""Bounds on the size of a largest common reduction that need no search, for all pairs at once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.common import Common, Metric, label_quotient, nothing_in_common
from gmorph.graphs.packed import PackedGraph

Sizes = NDArray[np.int64]


class SizeBounds:
    """What is worked out once for each graph. `rows` picks the graphs to compare with all."""

    def __init__(self, graphs: Sequence[PackedGraph], metric: Metric) -> None:
        self._graphs, self._metric = graphs, metric

    def ceilings(self, rows: slice = slice(None)) -> Sizes:
        """For each two graphs, a size that no common reduction exceeds."""
        counts = self._label_counts
        ceilings = reduce(np.add, (np.minimum.outer(count[rows], count) for count in counts.T))
        for largest, value in self._sizes_that_reach:
            np.minimum(ceilings, largest[rows][:, value], out=ceilings)
            np.minimum(ceilings, largest.T[value[rows]], out=ceilings)
        return ceilings

    def floors(self, rows: slice = slice(None)) -> NDArray[np.floating]:
        """For each two graphs, the size of an obvious common reduction; -inf if they have none."""
        if self._metric == "m":
            kinds, orders = self._label_quotients
            return np.where(kinds[rows, None] == kinds, orders, -np.inf)
        sizes = (np.minimum.outer(count[rows], count) for count in self._arcless_counts.T)
        return reduce(np.maximum, sizes)

    @cached_property
    def _label_counts(self) -> Sizes:
        return _label_counts(self._graphs).astype(np.int32)

    @cached_property
    def _arcless_counts(self) -> NDArray[np.float32]:
        return _arcless_counts(self._graphs).astype(np.float32)

    @cached_property
    def _label_quotients(self) -> tuple[Sizes, list[int]]:
        ends = [label_quotient(graph)[0] for graph in self._graphs]
        kinds = [repr([part.tolist() for part in end]) for end in ends]
        return np.unique(kinds, return_inverse=True)[1], [end.order for end in ends]

    @cached_property
    def _sizes_that_reach(self) -> list[tuple[NDArray, NDArray]]:
        """For each invariant, `largest` and `value`. `value[g]` numbers the value that g has.

        `largest[g, v]` is the most vertices that g can keep, if it is to come down to value v.
        """
        declines: dict[tuple[str, int], dict[int, Sizes]] = defaultdict(dict)
        for number, graph in enumerate(self._graphs):
            for invariant, decline in _declines(graph):
                declines[invariant][number] = decline
        orders, tables = np.array([graph.order for graph in self._graphs], np.int32), []
        for by_graph in declines.values():
            values = np.zeros(len(orders), np.int64)
            values[list(by_graph)] = [decline[0] for decline in by_graph.values()]
            distinct, value = np.unique(values, return_inverse=True)
            largest = np.repeat(orders[:, None], len(distinct), axis=1)
            for number, decline in by_graph.items():
                largest[number] -= np.searchsorted(-decline, -distinct)
            tables.append((largest, value))
        return tables


def size_ceilings(graphs: Sequence[PackedGraph]) -> Sizes:
    return SizeBounds(graphs, "md").ceilings()


def arcless_common(first: PackedGraph, second: PackedGraph) -> Common:
    """The common reduction, by deletes, whose size `SizeBounds.floors` gives."""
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
