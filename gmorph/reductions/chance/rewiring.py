"""Random graphs with the degrees of a given one.

A link is an arc that has no opposite, or a two-cycle such as a catalyst's. Two links of one kind,
between the same labels, swap their far ends, unless that would join vertices that are joined
already. So each vertex keeps its number of links of every kind, and its loop. A refused swap counts
as a step. That makes the chain symmetric, and so uniform on the graphs that it can reach. In a tiny
or dense graph those may not be all that have the degrees.
"""

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import PackedGraph, from_arcs
from gmorph.kernels.compiling import kernel
from gmorph.kernels.randomness import RandomState, random_below, random_state

Longs = NDArray[np.int64]

STEPS_PER_LINK = 50


class Rewirer:
    """Each seed gives a rewiring of its own, which starts from the graph itself."""

    def __init__(self, graph: PackedGraph, steps_per_link: int = STEPS_PER_LINK) -> None:
        labels, tails, heads = self._graph = graph
        self._joined = np.zeros((graph.order, graph.order), np.bool_)
        self._joined[tails, heads] = True
        two_way = self._joined[heads, tails]
        self._joined[heads, tails] = True
        # A two-cycle is listed once, from its end with the lesser label and number.
        rank = labels.astype(np.int64) * graph.order + np.arange(graph.order)
        listed = ~two_way | (rank[tails] < rank[heads])
        links = np.column_stack((two_way, labels[tails], labels[heads], tails, heads))[listed]
        links = links[np.lexsort(links.T[::-1])].astype(np.int64)
        kinds = np.unique(links[:, :3], axis=0, return_inverse=True)[1].ravel()
        self._peers = np.searchsorted(kinds, np.column_stack((kinds, kinds + 1)))
        self._two_way = links[:, 0] == 1
        self._may_turn = self._two_way & (links[:, 1] == links[:, 2])
        self._ends = links[:, 3:].copy()
        self._loops = np.column_stack((tails, heads))[tails == heads]
        self._steps = steps_per_link * len(links)

    def rewired(self, seed: int) -> PackedGraph:
        ends, joined = self._ends.copy(), self._joined
        _swap_ends(ends, self._peers, self._may_turn, joined, self._steps, random_state(seed))
        for links, value in (ends, False), (self._ends, True):
            joined[links[:, 0], links[:, 1]] = joined[links[:, 1], links[:, 0]] = value
        arcs = np.concatenate((ends, ends[self._two_way, ::-1], self._loops), dtype=np.int32)
        return from_arcs(self._graph.labels, arcs)


@kernel
def _swap_ends(
    ends: Longs,
    peers: Longs,
    may_turn: NDArray[np.bool_],
    joined: NDArray[np.bool_],
    steps: int,
    random: RandomState,
) -> None:
    """`peers` is the range of the links of each link's kind. One that `may_turn` has no far end."""
    for _ in range(steps):
        one = random_below(random, len(ends))
        other = peers[one, 0] + random_below(random, peers[one, 1] - peers[one, 0])
        if may_turn[one] and random_below(random, 2):
            ends[one, 0], ends[one, 1] = ends[one, 1], ends[one, 0]
        u, v, x, y = ends[one, 0], ends[one, 1], ends[other, 0], ends[other, 1]
        if u != y and x != v and not joined[u, y] and not joined[x, v]:
            joined[u, v] = joined[v, u] = joined[x, y] = joined[y, x] = False
            joined[u, y] = joined[y, u] = joined[x, v] = joined[v, x] = True
            ends[one, 1], ends[other, 1] = y, v
