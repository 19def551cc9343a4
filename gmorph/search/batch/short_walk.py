"""The local search, set up inside a kernel in space that every pair uses again."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline, subroutine
from gmorph.kernels.randomness import RandomState, random_state
from gmorph.search.local.coverage import HEAD_SQUARES, WORK, Coverage
from gmorph.search.local.walk import (
    AS_HEAD,
    FEWEST_OPEN,
    FORBIDDEN,
    TIES,
    Walk,
    advance_walk,
    begin_walk,
)
from gmorph.search.prepared import Adjacency

# The most that the two orders may multiply to. Beyond it, setting up costs more than Python does.
MOST_CELLS = 1 << 21
# A walk with this many goals open goes on for one helping of work without coming closer.
_OPEN_FOR_ONE_HELPING = 6
_MOST_HELPINGS = 12
_LEAST_STEPS = 100
_GOAL_COLUMNS, _NOTE_COLUMNS = HEAD_SQUARES + 1, AS_HEAD + 2


class WalkSpace(NamedTuple):
    arc_between: Ints
    cost: NDArray[np.int8]
    words: Words
    open_goals: Ints
    keep: NDArray[np.bool_]
    random: RandomState


def new_walk_space(order: int, arcs: int, seed: int) -> WalkSpace:
    """For graphs of up to this size."""
    goals = arcs + 2 * order
    words = _words_needed.py_func(order, arcs, goals)  # type: ignore[attr-defined]
    return WalkSpace(
        np.empty(MOST_CELLS, np.int32),
        np.empty(MOST_CELLS, np.int8),
        np.empty(words, np.int64),
        np.empty(goals, np.int32),
        np.zeros(order, np.bool_),
        random_state(seed),
    )


@subroutine
def short_walk(
    source: Adjacency, target: Adjacency, space: WalkSpace, work: int, image: Ints
) -> tuple[bool, int]:
    """Whether `image` became a reduction, and the work spent. The target is the smaller graph.

    `work` is one helping. The closer the walk has come, the longer it goes on.
    """
    ours, theirs, arcs = len(source.labels), len(target.labels), len(target.tails)
    goals = arcs + theirs + ours
    rest = space.words[: _words_needed(ours, arcs, goals)]
    rest[:] = 0
    image[:] = DELETED
    space.arc_between[: theirs * theirs] = -1
    table, rest = rest[: goals * _GOAL_COLUMNS], rest[goals * _GOAL_COLUMNS :]
    notes, rest = rest[: ours * _NOTE_COLUMNS], rest[ours * _NOTE_COLUMNS :]
    loss, counted, rest = rest[:ours], rest[ours : ours + arcs], rest[ours + arcs :]
    arc_between = space.arc_between[: theirs * theirs].reshape((theirs, theirs))
    for arc in range(arcs):
        arc_between[target.tails[arc], target.heads[arc]] = arc
    cost = space.cost[: theirs * ours].reshape((theirs, ours))
    for x in range(theirs):
        label, looped = target.labels[x], target.looped[x]
        for u in range(ours):
            cost[x, u] = FORBIDDEN * ((source.labels[u] != label) | (source.looped[u] > looped))
    state = Coverage(
        arc_between,
        image,
        table.reshape((goals, _GOAL_COLUMNS)),
        loss,
        space.open_goals[:goals],
        rest[: WORK + 1],
    )
    walk = Walk(cost, notes.reshape((ours, _NOTE_COLUMNS)), counted, rest[WORK + 1 :], space.random)
    begin_walk(source, target, state, walk, space.keep[:ours], image[:0])
    # A step costs up to a look at every source arc.
    turn, found = max(work // 4, _LEAST_STEPS * len(source.tails)), False
    fewest, closer_at, spent = walk.progress[FEWEST_OPEN], 0, 0
    while not found and spent < _MOST_HELPINGS * work:
        found = advance_walk(source, target, state, walk, turn)
        spent = state.counters[WORK]
        if walk.progress[FEWEST_OPEN] < fewest:
            fewest = walk.progress[FEWEST_OPEN]
            closer_at = spent
        elif (spent - closer_at) * fewest >= _OPEN_FOR_ONE_HELPING * work:
            break
    return found, spent + ours * theirs // 4


@inline
def _words_needed(order: int, arcs: int, goals: int) -> int:
    return goals * _GOAL_COLUMNS + order * (1 + _NOTE_COLUMNS) + arcs + WORK + TIES + 2
