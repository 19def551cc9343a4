"""The state of a local search: a valid partial homomorphism, and the goals that it leaves open.

The goals are to cover each target arc, to reach each isolated target vertex, and to map each source
vertex that must be kept; they are numbered in that order. One of weight 0 does not apply.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.prepared import IN, OUT, Adjacency, Prepared

# Columns of `goals`. TAIL is the source vertex at which all covers of a goal start, or NOBODY;
# the sums tell when there is one. PLACE is the goal's index in `open_goals`.
COVERS, WEIGHT, PLACE, TAIL, HEAD, TAIL_SUM, TAIL_SQUARES, HEAD_SUM, HEAD_SQUARES = range(9)
# Entries of `counters`.
OPEN, WORK = range(2)
NOBODY = -1


class Coverage(NamedTuple):
    """`loss[u]` is the weight of the goals that deleting u would open."""

    arc_between: Ints
    image: Ints
    goals: Words
    loss: Words
    open_goals: Ints
    counters: Words


def new_coverage(source: Prepared, target: Prepared) -> Coverage:
    goals = len(target.packed.tails) + target.order + source.order
    return Coverage(
        arc_between=target.arc_table(),
        image=np.full(source.order, DELETED, np.int32),
        goals=np.zeros((goals, HEAD_SQUARES + 1), np.int64),
        loss=np.zeros(source.order, np.int64),
        open_goals=np.empty(goals, np.int32),
        counters=np.zeros(WORK + 1, np.int64),
    )


@inline
def set_goals(target: Adjacency, state: Coverage, keep: NDArray[np.bool_]) -> None:
    arcs, order = len(target.tails), len(target.labels)
    for goal in range(len(state.goals)):
        state.goals[goal, TAIL] = state.goals[goal, HEAD] = NOBODY
        if goal < arcs:
            wanted = True
        elif goal < arcs + order:
            wanted = target.start[goal - arcs] == target.start[goal - arcs + 1]
        else:
            wanted = keep[goal - arcs - order]
        if wanted:
            state.goals[goal, WEIGHT] = 1
            _open(state, goal)


@inline
def in_conflict(state: Coverage, x: int, y: int, joined: int) -> bool:
    """Would a link joined in this way go to a non-arc between x and y?"""
    return (joined & OUT != 0 and state.arc_between[x, y] < 0) or (
        joined & IN != 0 and state.arc_between[y, x] < 0
    )


@subroutine
def move(source: Adjacency, state: Coverage, u: int, x: int) -> None:
    """Send u to x, and delete the neighbours that are in conflict with that."""
    delete(source, state, u)
    for link in range(source.start[u], source.start[u + 1]):
        v = source.neighbour[link]
        if state.image[v] != DELETED and in_conflict(state, x, state.image[v], source.joined[link]):
            delete(source, state, v)
    state.image[u] = x
    _count_covers(source, state, u, 1)


@inline
def reweigh(state: Coverage, goal: int, weight: int) -> None:
    _charge(state, goal, weight - state.goals[goal, WEIGHT])
    state.goals[goal, WEIGHT] = weight


@inline
def delete(source: Adjacency, state: Coverage, u: int) -> None:
    if state.image[u] != DELETED:
        _count_covers(source, state, u, -1)
        state.image[u] = DELETED


@subroutine
def _count_covers(source: Adjacency, state: Coverage, u: int, sign: int) -> None:
    """Add or take away all that u covers at its present image."""
    x = state.image[u]
    first_source_goal = len(state.goals) - len(state.image)
    _count(state, first_source_goal - len(state.arc_between) + x, u, u, sign)
    _count(state, first_source_goal + u, u, u, sign)
    if source.looped[u]:
        _count(state, state.arc_between[x, x], u, u, sign)
    for link in range(source.start[u], source.start[u + 1]):
        v = source.neighbour[link]
        y = state.image[v]
        if y != DELETED:
            if source.joined[link] & OUT:
                _count(state, state.arc_between[x, y], u, v, sign)
            if source.joined[link] & IN:
                _count(state, state.arc_between[y, x], v, u, sign)
    state.counters[WORK] += 10 + 10 * (source.start[u + 1] - source.start[u])


@inline
def _count(state: Coverage, goal: int, tail: int, head: int, sign: int) -> None:
    row = state.goals[goal]
    if row[WEIGHT] == 0:
        return
    _charge(state, goal, -row[WEIGHT])
    if row[COVERS] == 0:
        _close(state, goal)
    row[COVERS] += sign
    row[TAIL_SUM] += sign * tail
    row[TAIL_SQUARES] += sign * tail * tail
    row[HEAD_SUM] += sign * head
    row[HEAD_SQUARES] += sign * head * head
    row[TAIL] = _sole_value(row[COVERS], row[TAIL_SUM], row[TAIL_SQUARES])
    row[HEAD] = _sole_value(row[COVERS], row[HEAD_SUM], row[HEAD_SQUARES])
    if row[COVERS] == 0:
        _open(state, goal)
    _charge(state, goal, row[WEIGHT])


@inline
def _sole_value(count: int, total: int, squares: int) -> int:
    """Numbers are all equal exactly when their variance is zero."""
    if count == 1:
        return total
    return total // count if count and count * squares == total * total else NOBODY


@inline
def _charge(state: Coverage, goal: int, weight: int) -> None:
    tail, head = state.goals[goal, TAIL], state.goals[goal, HEAD]
    if tail != NOBODY:
        state.loss[tail] += weight
    if head != NOBODY and head != tail:
        state.loss[head] += weight


@inline
def _open(state: Coverage, goal: int) -> None:
    state.goals[goal, PLACE] = state.counters[OPEN]
    state.open_goals[state.counters[OPEN]] = goal
    state.counters[OPEN] += 1


@inline
def _close(state: Coverage, goal: int) -> None:
    state.counters[OPEN] -= 1
    last = state.open_goals[state.counters[OPEN]]
    state.open_goals[state.goals[goal, PLACE]] = last
    state.goals[last, PLACE] = state.goals[goal, PLACE]
