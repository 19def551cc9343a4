"""A graph with the tables that the searches read, each built once and only when needed."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints, PackedGraph

# How a vertex is joined to a neighbour: bits that add up to BOTH for a two-cycle.
OUT = 1
IN = 2
BOTH = 3


class Adjacency(NamedTuple):
    """The links of vertex v are start[v]..start[v + 1]: a neighbour each, and how it is joined.

    A loop is not a link. Arcs are ordered by kind, which stands for the labels of both ends.
    """

    labels: Ints
    looped: NDArray[np.bool_]
    start: Ints
    neighbour: Ints
    joined: Ints
    tails: Ints
    heads: Ints
    arc_joined: Ints
    arc_kind: NDArray[np.int64]


class Prepared:
    """A packed graph, ready to be the source or the target of many searches."""

    def __init__(self, packed: PackedGraph) -> None:
        self.packed = packed
        self.order = packed.order
        # What other modules have worked out about this graph.
        self.memo: dict[Any, Any] = {}

    @cached_property
    def adjacency(self) -> Adjacency:
        labels, tails, heads = self.packed
        order = max(self.order, 1)
        forward = tails * np.int64(order) + heads
        backward = heads * np.int64(order) + tails
        proper = tails != heads
        links = np.union1d(forward[proper], backward[proper])
        owner, neighbour = np.divmod(links, order)
        looped = np.zeros(self.order, np.bool_)
        looped[tails[~proper]] = True
        kinds = (labels[tails].astype(np.int64) << 32) + labels[heads]
        by_labels = np.argsort(kinds, kind="stable")
        return Adjacency(
            labels=np.array(labels, np.int32),
            looped=looped,
            start=np.searchsorted(owner, np.arange(self.order + 1)).astype(np.int32),
            neighbour=neighbour.astype(np.int32),
            joined=(OUT * np.isin(links, forward) + IN * np.isin(links, backward)).astype(np.int32),
            tails=tails[by_labels].astype(np.int32),
            heads=heads[by_labels].astype(np.int32),
            arc_joined=np.where(np.isin(backward, forward), BOTH, OUT).astype(np.int32)[by_labels],
            arc_kind=kinds[by_labels],
        )

    def arc_table(self) -> Ints:
        """The number of the arc from x to y, or -1. Quadratic in size, so it is not kept."""
        tails, heads = self.adjacency.tails, self.adjacency.heads
        table = np.full((self.order, self.order), -1, np.int32)
        table[tails, heads] = np.arange(len(tails))
        return table


def prepare(packed: PackedGraph) -> Prepared:
    return Prepared(packed)
