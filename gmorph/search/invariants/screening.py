"""Numbers that no reduction can raise. They cost one computation per graph, not one per pair."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import REACTION, SPECIES, Ints
from gmorph.search.invariants.counts import ARCS, ONE_WAY_ARCS, VERTICES, counts_of
from gmorph.search.invariants.packings import Flags, Packing, arcs_avoiding, independent_arcs
from gmorph.search.prepared import OUT, Adjacency, Prepared

# Raise this whenever the columns of a profile change: stored profiles are kept under it.
PROFILE_VERSION = 2


class Invariant(NamedTuple):
    """`name` is the `decided_by` of a no; `phrase` says what is counted."""

    name: str
    phrase: str
    solve: Callable[[Adjacency, Flags], Packing]
    select: Callable[[Adjacency], Flags]

    def bounds(self, graph: Prepared) -> tuple[int, int]:
        arcs, most = self.packing(graph)
        return len(arcs), most

    def packing(self, graph: Prepared) -> Packing:
        selected = self.select(graph.adjacency)
        # Invariants that select the same arcs of this graph share one solution.
        if (key := (self.solve, selected.tobytes())) not in graph.memo:
            graph.memo[key] = self.solve(graph.adjacency, selected)
        return graph.memo[key]

    def shortage(self, source: Prepared, target: Prepared) -> str:
        """In words, how this invariant rules the pair out; empty if it does not."""
        available, needed = self.bounds(source)[1], self.bounds(target)[0]
        if needed <= available:
            return ""
        return f"the target has {needed} {self.phrase}, the source at most {available}"


def _one_way(graph: Adjacency) -> Flags:
    return graph.arc_joined == OUT


def _from_species(graph: Adjacency) -> Flags:
    return graph.labels[graph.tails] == SPECIES


def _from_reactions(graph: Adjacency) -> Flags:
    return graph.labels[graph.tails] == REACTION


def _proper(graph: Adjacency) -> Flags:
    return graph.tails != graph.heads


def _independent(kind: str, *conditions: Callable[[Adjacency], Flags]) -> Invariant:
    return Invariant(
        "independent-arcs",
        f"mutually independent {kind}",
        independent_arcs,
        lambda graph: np.logical_and.reduce([holds(graph) for holds in conditions]),
    )


def _avoiding(kind: str, unwanted: Callable[[Adjacency], Flags]) -> Invariant:
    return Invariant(
        "induced-arcs",
        f"arcs among vertices that have no {kind} between them",
        arcs_avoiding,
        unwanted,
    )


INVARIANTS = (
    _avoiding("two-cycle", lambda graph: ~_one_way(graph)),
    _independent("arcs", _proper),
    _independent("one-way arcs from species", _one_way, _from_species),
    _independent("one-way arcs from reactions", _one_way, _from_reactions),
    _avoiding("arc from a species", _from_species),
    _avoiding("arc from a reaction", _from_reactions),
    _independent("one-way arcs", _one_way),
    _independent("arcs from species", _proper, _from_species),
    _independent("arcs from reactions", _proper, _from_reactions),
)

_COUNTS = (
    (VERTICES, SPECIES, SPECIES),
    (VERTICES, REACTION, REACTION),
    (ARCS, SPECIES, REACTION),
    (ARCS, REACTION, SPECIES),
    (ONE_WAY_ARCS, SPECIES, REACTION),
    (ONE_WAY_ARCS, REACTION, SPECIES),
)
SCREEN_NAMES = ("", *["count"] * len(_COUNTS), *(invariant.name for invariant in INVARIANTS))


def profile(graph: Prepared) -> Ints:
    """A lower and an upper bound (the two rows) on each invariant of a reaction graph."""
    columns = [(counts_of(graph)[key],) * 2 for key in _COUNTS]
    columns += [invariant.bounds(graph) for invariant in INVARIANTS]
    return np.array(columns, np.int32).T.copy()


def screen(profiles: Ints, sources: slice | list[int] = slice(None)) -> NDArray[np.uint8]:
    """For each source (row) and target (column), 0 or the index of its no in SCREEN_NAMES.

    Every relation is a special SEPI, so this holds for all of them.
    """
    available = profiles[sources, 1]
    ruled_out = np.zeros((len(available), len(profiles)), np.uint8)
    for index in reversed(range(profiles.shape[2])):
        short = available[:, index, None] < profiles[None, :, 0, index]
        ruled_out += short * (np.uint8(index + 1) - ruled_out)
    return ruled_out
