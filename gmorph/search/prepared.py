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
        forward = (tails.astype(np.int64) << 32) + heads
        backward = (heads.astype(np.int64) << 32) + tails
        # One sort brings together the two arcs of a two-cycle. A loop passes for one at first.
        ends = np.sort(np.concatenate((4 * forward + OUT, 4 * backward + IN)))
        links, joined = ends >> 2, (ends & BOTH).astype(np.int32)
        second = np.flatnonzero(links[1:] == links[:-1]) + 1
        joined[second - 1] = BOTH
        owner, neighbour = links >> 32, links.astype(np.int32)
        wanted = owner != neighbour
        wanted[second] = False
        looped = np.zeros(self.order, np.bool_)
        looped[tails[tails == heads]] = True
        kinds = (labels[tails].astype(np.int64) << 32) + labels[heads]
        by_labels = kinds.argsort(kind="stable")
        return Adjacency(
            labels=np.array(labels, np.int32),
            looped=looped,
            start=owner[wanted].searchsorted(np.arange(self.order + 1)).astype(np.int32),
            neighbour=neighbour[wanted],
            joined=joined[wanted],
            tails=tails[by_labels].astype(np.int32),
            heads=heads[by_labels].astype(np.int32),
            arc_joined=joined[links.searchsorted(forward)][by_labels],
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
