"""Local search among the common reductions of one size, for one that keeps more identities.

A step forces two vertices that are the same thing into one slot, or deletes a stranger: a merged
vertex that no identity explains. The search of `kernels.py` then mends the arcs. The step is undone
unless that succeeds with no loss of merit.
"""

from gmorph.distances.local.kernels import (
    ANY_COST,
    COST,
    NOBODY,
    PLANNED,
    Pair,
    State,
    attack_next_arc,
    has_same,
    is_spare,
    plan_reunion,
    plan_step,
    pull_on,
    save_best,
    try_plan,
)
from gmorph.graphs.packed import DELETED, REACTION
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import random_below

# A pair that meets in a vertex which both graphs merge into says little: its points are divided.
_BLURRED = 4
# Lumping reactions is what reducing a model is about; lumping unrelated species is not.
_PER_STRANGE_REACTION, _PER_STRANGE_SPECIES = 1, 8


@kernel
def reunite(pair: Pair, state: State, work: int) -> tuple[int, bool]:
    """Search for about `work` trials. Returns the merit, and whether nothing is left to gain."""
    _delete_strangers(pair, state)
    most = _merit(pair, state)
    while work > 0:
        vertex = _misplaced(pair, state)
        if vertex == NOBODY:
            break
        work -= 1 + len(state.slot) // 16
        if _is_stranger(pair, state, vertex) and random_below(state.random, 2):
            plan_step(state, vertex, DELETED)
        elif has_same(pair, vertex):
            plan_reunion(pair, state, vertex)
        if state.counters[PLANNED] and try_plan(pair, state, ANY_COST):
            for _ in range(4 << random_below(state.random, 7)):
                if state.counters[COST]:
                    work -= attack_next_arc(pair, state)
            merit = most - 1 if state.counters[COST] else _merit(pair, state)
            if merit >= most:
                most = merit
                save_best(state)
            else:
                _return_to_best(pair, state)
    _delete_strangers(pair, state)
    return _merit(pair, state), _misplaced(pair, state) == NOBODY


@subroutine
def _misplaced(pair: Pair, state: State) -> int:
    """A random vertex that is a stranger, or apart from one that is the same thing."""
    chosen, seen = NOBODY, 0
    for vertex in range(len(state.slot)):
        misplaced = _is_stranger(pair, state, vertex)
        for position in range(pair.same_bounds[vertex], pair.same_bounds[vertex + 1]):
            misplaced |= not _meet(state, vertex, pair.same_as[position])
        if misplaced:
            seen += 1
            if not random_below(state.random, seen):
                chosen = vertex
    return chosen


@subroutine
def _merit(pair: Pair, state: State) -> int:
    merit = 0
    for vertex in range(len(state.slot)):
        for position in range(pair.same_bounds[vertex], pair.same_bounds[vertex + 1]):
            if _meet(state, vertex, pair.same_as[position]):
                blurred = _is_blurred(state, state.slot[vertex])
                merit += pair.points[position] // (_BLURRED if blurred else 1)
        if _is_stranger(pair, state, vertex):
            is_reaction = pair.labels[vertex] == REACTION
            merit -= _PER_STRANGE_REACTION if is_reaction else _PER_STRANGE_SPECIES
    return merit


@inline
def _meet(state: State, vertex: int, other: int) -> bool:
    return state.slot[vertex] != DELETED and state.slot[vertex] == state.slot[other]


@inline
def _is_stranger(pair: Pair, state: State, vertex: int) -> bool:
    """Where nothing may be deleted, merges need no explanation."""
    if state.slot[vertex] == DELETED or not pair.may_delete:
        return False
    return is_spare(pair, state, vertex) and not pull_on(pair, state, vertex)


@inline
def _is_blurred(state: State, slot: int) -> bool:
    return min(state.crowd[slot, 0], state.crowd[slot, 1]) > 1


@subroutine
def _delete_strangers(pair: Pair, state: State) -> None:
    """Those that no arc needs."""
    for vertex in range(len(state.slot)):
        if _is_stranger(pair, state, vertex):
            plan_step(state, vertex, DELETED)
            try_plan(pair, state, 0)
    save_best(state)


@subroutine
def _return_to_best(pair: Pair, state: State) -> None:
    for vertex in range(len(state.slot)):
        if state.slot[vertex] != state.best[vertex]:
            plan_step(state, vertex, state.best[vertex])
    try_plan(pair, state, ANY_COST)
