"""Local search among the common reductions of one size, for one that keeps more identities.

A step forces two vertices that are the same thing into one slot, and lets the search of
`kernels.py` mend the arcs. It is undone unless that succeeds with no loss of points.
"""

from gmorph.distances.local.kernels import (
    ANY_COST,
    COST,
    NOBODY,
    PLANNED,
    Pair,
    State,
    attack_next_arc,
    is_spare,
    plan_reunion,
    plan_step,
    pull_on,
    save_best,
    try_plan,
)
from gmorph.graphs.packed import DELETED
from gmorph.kernels.compiling import kernel, subroutine
from gmorph.kernels.randomness import random_below

# A pair that meets in a vertex which both graphs merge into says little: its points are divided.
BLURRED = 4


@kernel
def reunite(pair: Pair, state: State, work: int) -> bool:
    """Search for about `work` trials. Returns whether any two vertices are still apart."""
    _delete_strangers(pair, state)
    most = _points(pair, state)
    while work > 0:
        vertex = _separated(pair, state)
        if vertex == NOBODY:
            break
        work -= 1 + len(state.slot) // 16
        plan_reunion(pair, state, vertex)
        if state.counters[PLANNED] and try_plan(pair, state, ANY_COST):
            for _ in range(4 << random_below(state.random, 7)):
                if state.counters[COST]:
                    work -= attack_next_arc(pair, state)
            points = -1 if state.counters[COST] else _points(pair, state)
            if points >= most:
                most = points
                save_best(state)
            else:
                _return_to_best(pair, state)
    _delete_strangers(pair, state)
    return work <= 0


@subroutine
def _separated(pair: Pair, state: State) -> int:
    """A random vertex that is apart from one that is the same thing."""
    chosen, seen = NOBODY, 0
    for position in range(len(pair.same)):
        slot = state.slot[pair.same[position]]
        if slot == DELETED or slot != state.slot[pair.same_as[position]]:
            seen += 1
            if not random_below(state.random, seen):
                chosen = pair.same[position]
    return chosen


@subroutine
def _points(pair: Pair, state: State) -> int:
    """`Identities.kept_by`, with each pair counted from both ends."""
    points = 0
    for position in range(len(pair.same)):
        slot = state.slot[pair.same[position]]
        if slot != DELETED and slot == state.slot[pair.same_as[position]]:
            points += pair.points[position] // (BLURRED if _is_blurred(state, slot) else 1)
    return points


@subroutine
def _is_blurred(state: State, slot: int) -> bool:
    return min(state.crowd[slot, 0], state.crowd[slot, 1]) > 1


@subroutine
def _delete_strangers(pair: Pair, state: State) -> None:
    """A merge that no arc needs and no identity explains is better told as a delete."""
    for vertex in range(len(state.slot) if pair.may_delete else 0):
        slot = state.slot[vertex]
        if slot != DELETED and is_spare(pair, state, vertex) and not pull_on(pair, state, vertex):
            plan_step(state, vertex, DELETED)
            try_plan(pair, state, 0)
    save_best(state)


@subroutine
def _return_to_best(pair: Pair, state: State) -> None:
    for vertex in range(len(state.slot)):
        if state.slot[vertex] != state.best[vertex]:
            plan_step(state, vertex, state.best[vertex])
    try_plan(pair, state, ANY_COST)
