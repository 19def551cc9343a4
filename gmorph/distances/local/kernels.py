"""Local search for a large common reduction of two graphs.

The vertices of both graphs are spread over slots, the vertices of the common graph to be. Every
slot holds a vertex of each graph. An arc is unmatched while the other graph has no arc between the
same two slots. With no unmatched arc the slots are a common reduction, and one more slot is opened.
Moves aim at an unmatched arc and are kept if they add little unmatched weight; an arc that resists
gains weight. Two vertices that are the same thing pull at each other with a fixed weight, so they
part only for arcs that resist.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import RandomState, random_below

Longs = NDArray[np.int64]
NOBODY = -1

BASE_WEIGHT = 32
RAISE = 8
TRIALS_PER_ARC = 8
ANY_COST = 1 << 60

# Entries of `State.counters`.
SIZE, BEST_SIZE, COST, PLANNED, CURSOR, RAISED = range(6)
# Columns of `State.plan`.
VERTEX, TO, FROM = range(3)


class Pair(NamedTuple):
    """Both graphs under one numbering, the first graph's vertices and arcs first."""

    side: Longs
    labels: Longs
    tails: Longs
    heads: Longs
    arc_bounds: Longs  # by side, the range of its arcs
    incident: Longs  # arcs, grouped by each of their ends
    incident_bounds: Longs
    kin: Longs  # vertices, grouped by 2 * label + side
    kin_bounds: Longs
    same_as: Longs  # grouped by vertex, those of the other graph that are the same thing
    same_bounds: Longs
    points: Longs  # what it is worth that the two share a slot
    pull: Longs  # and how much unmatched weight
    may_merge: bool
    may_delete: bool


class State(NamedTuple):
    slot: Longs
    best: Longs  # `slot` when it last was a common reduction
    crowd: Longs  # [slot, side]: how many vertices are there
    member: Longs  # [slot, side]: one of them
    after: Longs  # the members form a ring
    before: Longs
    weight: Longs  # by arc
    load: Ints  # [tail slot, head slot, side]: the weight of the arcs there
    plan: Longs  # the move under trial
    counters: Longs
    random: RandomState


@kernel
def improve(pair: Pair, state: State, goal: int, work: int) -> None:
    """Search for about `work` trials, or until a common reduction has `goal` vertices."""
    counters = state.counters
    while work > 0:
        if counters[COST] == 0:
            counters[BEST_SIZE] = counters[SIZE]
            save_best(state)
            if counters[SIZE] >= goal:
                return
            work -= _open_slot(pair, state) + len(state.slot) // 64
        else:
            work -= attack_next_arc(pair, state)


@kernel
def load_start(pair: Pair, state: State, size: int) -> None:
    """Fill a blank state with the `size` slots that `best` holds."""
    for vertex in range(len(state.best)):
        if state.best[vertex] != DELETED:
            plan_step(state, vertex, state.best[vertex])
    state.counters[SIZE] = size
    try_plan(pair, state, ANY_COST)


@inline
def save_best(state: State) -> None:
    for vertex in range(len(state.slot)):
        state.best[vertex] = state.slot[vertex]


@inline
def _coin(state: State) -> int:
    return random_below(state.random, 2)


@inline
def _pick(state: State, bounds: Longs, group: int) -> int:
    return bounds[group] + random_below(state.random, bounds[group + 1] - bounds[group])


@subroutine
def attack_next_arc(pair: Pair, state: State) -> int:
    """Try some moves against the next unmatched arc, and return the work done."""
    arc, passed = state.counters[CURSOR], 0
    while True:
        arc = arc + 1 if arc + 1 < len(pair.tails) else 0
        passed += 1
        tail, head = state.slot[pair.tails[arc]], state.slot[pair.heads[arc]]
        if (
            min(tail, head) != DELETED
            and not state.load[tail, head, 1 - pair.side[pair.tails[arc]]]
        ):
            break
    state.counters[CURSOR] = arc
    for trial in range(TRIALS_PER_ARC):
        _plan_move(pair, state, arc)
        if state.counters[PLANNED] and try_plan(pair, state, RAISE):
            return trial + 1 + passed // 64
    _add_weight(pair, state, arc, RAISE)
    state.counters[RAISED] += 1
    if state.counters[RAISED] > len(pair.tails):
        state.counters[RAISED] = 0
        for other in range(len(pair.tails)):
            _add_weight(pair, state, other, (BASE_WEIGHT - state.weight[other]) >> 2)
    return TRIALS_PER_ARC + passed // 64


@inline
def _open_slot(pair: Pair, state: State) -> int:
    """Open one more slot, less choosy with each trial, and return the work done."""
    trials = 0
    state.counters[SIZE] += 1
    while True:
        _plan_founders(pair, state, state.counters[SIZE] - 1)
        if state.counters[PLANNED] and try_plan(pair, state, trials * trials // BASE_WEIGHT):
            return trials + 1
        trials += 1


@inline
def _plan_move(pair: Pair, state: State, arc: int) -> None:
    near, far = pair.tails[arc], pair.heads[arc]
    if _coin(state):
        near, far = far, near
    side, here = pair.side[near], state.slot[near]
    percent = random_below(state.random, 100)
    if percent < 12 and has_same(pair, near) and not pull_on(pair, state, near):
        plan_reunion(pair, state, near)
    elif percent < 50:
        # Bring `near` together with a vertex that has the arc which is missing.
        partner = _counterpart(pair, state, arc, near)
        if partner != NOBODY:
            if state.slot[partner] == DELETED or _coin(state):
                _plan_entry(pair, state, partner, here)
            else:
                _plan_entry(pair, state, near, state.slot[partner])
    elif percent < 65:
        _plan_cover(pair, state, arc)
    elif percent < 90:
        if state.crowd[here, side] > 1 and pair.may_delete:
            plan_step(state, near, DELETED)
        else:
            _plan_entry(pair, state, _random_kin(pair, state, near, side), here)
    else:
        _plan_refounding(pair, state, near)


@subroutine
def plan_reunion(pair: Pair, state: State, vertex: int) -> None:
    """Bring a vertex together with one that is the same thing."""
    partner = pair.same_as[_pick(state, pair.same_bounds, vertex)]
    here, there = state.slot[vertex], state.slot[partner]
    if here != DELETED and (there == DELETED or _coin(state)):
        _plan_entry(pair, state, partner, here)
    elif there != DELETED:
        _plan_entry(pair, state, vertex, there)
    else:
        _plan_return(pair, state, vertex, partner)


@subroutine
def _plan_return(pair: Pair, state: State, vertex: int, partner: int) -> None:
    """Give two deleted vertices the slot of a neighbour, or any other."""
    ousted = random_below(state.random, len(pair.side))
    nearby, share = _coin(state), _coin(state)
    if nearby and pair.incident_bounds[vertex] < pair.incident_bounds[vertex + 1]:
        arc = pair.incident[_pick(state, pair.incident_bounds, vertex)]
        ousted = pair.tails[arc] + pair.heads[arc] - vertex
    slot = state.slot[ousted]
    if slot != DELETED:
        if not share or not pair.may_merge or pair.labels[ousted] != pair.labels[vertex]:
            _plan_clearing(state, slot, DELETED)
        plan_step(state, vertex, slot)
        plan_step(state, partner, slot)


@inline
def has_same(pair: Pair, vertex: int) -> bool:
    return pair.same_bounds[vertex] < pair.same_bounds[vertex + 1]


@inline
def pull_on(pair: Pair, state: State, vertex: int) -> int:
    """How strongly the vertices in its slot hold a vertex there."""
    pull = 0
    for position in range(pair.same_bounds[vertex], pair.same_bounds[vertex + 1]):
        if state.slot[pair.same_as[position]] == state.slot[vertex] != DELETED:
            pull += pair.pull[position]
    return pull


@inline
def _random_kin(pair: Pair, state: State, vertex: int, side: int) -> int:
    return pair.kin[_pick(state, pair.kin_bounds, 2 * pair.labels[vertex] + side)]


@inline
def _next_member(state: State, slot: int, side: int) -> int:
    state.member[slot, side] = state.after[state.member[slot, side]]
    return state.member[slot, side]


@subroutine
def _counterpart(pair: Pair, state: State, arc: int, end: int) -> int:
    """A vertex of the other graph that would match `arc` if it shared a slot with `end`."""
    leaves = pair.tails[arc] == end
    pivot_slot = state.slot[pair.heads[arc] if leaves else pair.tails[arc]]
    if pivot_slot == DELETED:
        return NOBODY
    pivot = _next_member(state, pivot_slot, 1 - pair.side[end])
    if pair.incident_bounds[pivot] == pair.incident_bounds[pivot + 1]:
        return NOBODY
    other = pair.incident[_pick(state, pair.incident_bounds, pivot)]
    if (pair.heads[other] if leaves else pair.tails[other]) != pivot:
        return NOBODY
    partner = pair.tails[other] if leaves else pair.heads[other]
    return partner if pair.labels[partner] == pair.labels[end] else NOBODY


@inline
def _plan_cover(pair: Pair, state: State, arc: int) -> None:
    """Lay a random arc of the other graph on `arc`."""
    tail, head = pair.tails[arc], pair.heads[arc]
    side = 1 - pair.side[tail]
    if pair.arc_bounds[side] < pair.arc_bounds[side + 1]:
        other = _pick(state, pair.arc_bounds, side)
        start, end = pair.tails[other], pair.heads[other]
        if pair.labels[start] == pair.labels[tail] and pair.labels[end] == pair.labels[head]:
            _plan_entry(pair, state, start, state.slot[tail])
            _plan_entry(pair, state, end, state.slot[head])


@subroutine
def _plan_entry(pair: Pair, state: State, vertex: int, slot: int) -> None:
    """Move a vertex to a slot, beside those that are there or in exchange for one of them."""
    origin, side = state.slot[vertex], pair.side[vertex]
    if origin != slot:
        plan_step(state, vertex, slot)
        spare = is_spare(pair, state, vertex)
        if not (spare and pair.may_merge) or _coin(state):
            if spare and pair.may_delete and _coin(state):
                origin = DELETED
            plan_step(state, _next_member(state, slot, side), origin)


@inline
def _plan_refounding(pair: Pair, state: State, vertex: int) -> None:
    """Clear the slot of `vertex`, by deleting or merging, and give it to two spare vertices."""
    slot, refuge = state.slot[vertex], DELETED
    if not pair.may_delete:
        refuge = state.slot[_random_kin(pair, state, vertex, pair.side[vertex])]
        if refuge == slot:
            return
    _plan_clearing(state, slot, refuge)
    _plan_founders(pair, state, slot)


@subroutine
def _plan_clearing(state: State, slot: int, refuge: int) -> None:
    for side in range(2):
        for _ in range(state.crowd[slot, side]):
            plan_step(state, _next_member(state, slot, side), refuge)


@subroutine
def _plan_founders(pair: Pair, state: State, slot: int) -> None:
    """Move a spare vertex of each graph to an empty slot, or drop the plan if none is found."""
    founder = _spare_kin(pair, state, random_below(state.random, len(pair.side)), _coin(state))
    partner = NOBODY
    if founder != NOBODY:
        if has_same(pair, founder) and _coin(state):
            partner = pair.same_as[_pick(state, pair.same_bounds, founder)]
        elif pair.incident_bounds[founder] < pair.incident_bounds[founder + 1]:
            arc = pair.incident[_pick(state, pair.incident_bounds, founder)]
            partner = _counterpart(pair, state, arc, founder)
        if partner == NOBODY or not is_spare(pair, state, partner):
            partner = _spare_kin(pair, state, founder, 1 - pair.side[founder])
    if partner == NOBODY:
        state.counters[PLANNED] = 0
    else:
        plan_step(state, founder, slot)
        plan_step(state, partner, slot)


@subroutine
def _spare_kin(pair: Pair, state: State, vertex: int, side: int) -> int:
    """A spare vertex of one side with the label of `vertex`."""
    group = 2 * pair.labels[vertex] + side
    start, stop = pair.kin_bounds[group], pair.kin_bounds[group + 1]
    position = _pick(state, pair.kin_bounds, group)
    for _ in range(min(stop - start, 64)):
        if is_spare(pair, state, pair.kin[position]):
            return pair.kin[position]
        position = position + 1 if position + 1 < stop else start
    return NOBODY


@inline
def is_spare(pair: Pair, state: State, vertex: int) -> bool:
    """Whether no slot depends on this vertex."""
    slot = state.slot[vertex]
    return slot == DELETED or state.crowd[slot, pair.side[vertex]] > 1


@inline
def plan_step(state: State, vertex: int, slot: int) -> None:
    state.plan[state.counters[PLANNED], VERTEX] = vertex
    state.plan[state.counters[PLANNED], TO] = slot
    state.counters[PLANNED] += 1


@subroutine
def try_plan(pair: Pair, state: State, tolerance: int) -> bool:
    """Carry out the plan, and undo it if it breaks a slot or adds more than `tolerance`."""
    plan, length = state.plan, state.counters[PLANNED]
    state.counters[PLANNED] = 0
    added = parted = 0
    for row in range(length):
        vertex = plan[row, VERTEX]
        plan[row, FROM] = state.slot[vertex]
        parted += pull_on(pair, state, vertex)
        added += _relocate(pair, state, vertex, plan[row, TO])
        parted -= pull_on(pair, state, vertex)
    if added + parted <= tolerance and _slots_are_sound(pair, state, length):
        for row in range(length):
            _relink(pair, state, plan[row, VERTEX], plan[row, FROM], plan[row, TO])
        state.counters[COST] += added
        return True
    for row in range(length - 1, -1, -1):
        _relocate(pair, state, plan[row, VERTEX], plan[row, FROM])
    return False


@inline
def _slots_are_sound(pair: Pair, state: State, length: int) -> bool:
    for row in range(length):
        side = pair.side[state.plan[row, VERTEX]]
        left, entered = state.plan[row, FROM], state.plan[row, TO]
        if left != DELETED and state.crowd[left, side] == 0:
            return False
        if entered != DELETED and state.crowd[entered, side] > 1 and not pair.may_merge:
            return False
    return True


@inline
def _relocate(pair: Pair, state: State, vertex: int, slot: int) -> int:
    """Move a vertex with its arcs, and return the unmatched weight that this adds."""
    added = _shift_arcs(pair, state, vertex, -1)
    state.slot[vertex] = slot
    return added + _shift_arcs(pair, state, vertex, 1)


@inline
def _shift_arcs(pair: Pair, state: State, vertex: int, sign: int) -> int:
    added, side = 0, pair.side[vertex]
    if state.slot[vertex] != DELETED:
        state.crowd[state.slot[vertex], side] += sign
        for position in range(pair.incident_bounds[vertex], pair.incident_bounds[vertex + 1]):
            arc = pair.incident[position]
            added += _shift_load(pair, state, arc, side, sign * state.weight[arc])
    return added


@inline
def _shift_load(pair: Pair, state: State, arc: int, side: int, change: int) -> int:
    tail, head = state.slot[pair.tails[arc]], state.slot[pair.heads[arc]]
    if min(tail, head) == DELETED:
        return 0
    own, other = state.load[tail, head, side], state.load[tail, head, 1 - side]
    state.load[tail, head, side] = own + change
    if other == 0:
        return change
    return other * ((own + change == 0) - (own == 0))


@inline
def _add_weight(pair: Pair, state: State, arc: int, change: int) -> None:
    state.weight[arc] += change
    state.counters[COST] += _shift_load(pair, state, arc, pair.side[pair.tails[arc]], change)


@inline
def _relink(pair: Pair, state: State, vertex: int, left: int, entered: int) -> None:
    side, after, before = pair.side[vertex], state.after, state.before
    if left != DELETED:
        state.member[left, side] = NOBODY if after[vertex] == vertex else after[vertex]
        after[before[vertex]], before[after[vertex]] = after[vertex], before[vertex]
    after[vertex] = before[vertex] = vertex
    if entered != DELETED:
        host = state.member[entered, side]
        if host != NOBODY:
            after[vertex], before[vertex] = after[host], host
            before[after[host]] = vertex
            after[host] = vertex
        state.member[entered, side] = vertex
