"""Local search: finds most reductions, and proves nothing when it finds none.

A step picks an open goal and meets it in the way that loses least weight. A goal that cannot be met
without loss gains weight, and weights decay. A vertex that has just moved stays for a few steps.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import RandomState, random_below, random_state
from gmorph.search.local.coverage import (
    COVERS,
    HEAD,
    OPEN,
    TAIL,
    WEIGHT,
    WORK,
    Coverage,
    in_conflict,
    move,
    new_coverage,
    reweigh,
    set_goals,
)
from gmorph.search.prepared import IN, OUT, Adjacency, Prepared
from gmorph.search.problem import Restriction

# Source arcs tried in a step, besides those that extend the present mapping.
SAMPLE = 50
SHORTEST_STAY, STAY_SPREAD = 3, 5
RAISES_PER_ARC_BEFORE_DECAY = 10
# Scores count a unit of weight as UNIT, less a little for each vertex moved.
UNIT, MOVE_COST = 16, 4
FORBIDDEN = 127
WORST = -(1 << 60)

# Columns of `notes`: the step until which a vertex stays, then for each end of the arc being
# covered the step at which the vertex was last valued for that end, and the value.
STAYS_UNTIL, AS_TAIL, AS_HEAD = 0, 1, 3
# Entries of `progress`. The last four are about the present step.
STEPS, FEWEST_OPEN, RAISES, VALUATIONS, BEST_SCORE, BEST_TAIL, BEST_HEAD, TIES = range(8)


class Walk(NamedTuple):
    """`cost[x, u]` counts against sending u to x. `counted` stops an arc being valued twice."""

    cost: NDArray[np.signedinteger]
    notes: Words
    counted: Words
    progress: Words
    random: RandomState


class LocalSearch:
    """A walk that can be advanced a little at a time."""

    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        restriction: Restriction,
        seed: int,
        start: Ints | None = None,
        cost: NDArray[np.int8] | None = None,
    ) -> None:
        state = new_coverage(source, target)
        forbidden = ~restriction.allowed.T
        self._walk = Walk(
            cost=np.multiply(forbidden, np.int8(FORBIDDEN), order="C"),
            notes=np.zeros((source.order, AS_HEAD + 2), np.int64),
            counted=np.zeros(len(target.packed.tails), np.int64),
            progress=np.zeros(TIES + 1, np.int64),
            random=random_state(seed),
        )
        if cost is not None:
            np.maximum(self._walk.cost, cost, out=self._walk.cost)
        self._arguments = source.adjacency, target.adjacency, state, self._walk
        self.image = state.image
        start = self.image.copy() if start is None else start.astype(np.int32)
        begin_walk(*self._arguments, restriction.keep, start)

    @property
    def fewest_open(self) -> int:
        """How close the walk has come: the fewest goals that were ever open."""
        return int(self._walk.progress[FEWEST_OPEN])

    def advance(self, work: int) -> bool:
        """Walk on for about this much work. True when `image` is a reduction."""
        return advance_walk(*self._arguments, work)


@kernel
def begin_walk(
    source: Adjacency,
    target: Adjacency,
    state: Coverage,
    walk: Walk,
    keep: NDArray[np.bool_],
    start: Ints,
) -> None:
    set_goals(target, state, keep)
    for u in range(min(len(start), len(keep))):
        if 0 <= start[u] < len(target.labels) and walk.cost[start[u], u] != FORBIDDEN:
            move(source, state, u, start[u])
    walk.progress[FEWEST_OPEN] = state.counters[OPEN]


@kernel
def advance_walk(
    source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, work: int
) -> bool:
    counters, progress = state.counters, walk.progress
    stop = counters[WORK] + work
    while counters[OPEN] and counters[WORK] < stop:
        counters[WORK] += 100
        progress[STEPS] += 1
        goal = state.open_goals[random_below(walk.random, counters[OPEN])]
        pursue(source, target, state, walk, goal)
        decay_if_due(target, state, walk)
        progress[FEWEST_OPEN] = min(progress[FEWEST_OPEN], counters[OPEN])
    return counters[OPEN] == 0


@inline
def pursue(source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, goal: int) -> None:
    """Meet an open goal. If that gains nothing, the goal gains weight."""
    if goal < len(target.tails):
        score = _cover_arc(source, target, state, walk, goal)
    else:
        score = _cover_vertex(source, target, state, walk, goal)
    if score <= 0:
        reweigh(state, goal, state.goals[goal, WEIGHT] + 1)
        walk.progress[RAISES] += 1


@inline
def decay_if_due(target: Adjacency, state: Coverage, walk: Walk) -> bool:
    due = walk.progress[RAISES] > RAISES_PER_ARC_BEFORE_DECAY * (len(target.tails) + 1)
    if due:
        walk.progress[RAISES] = 0
        for goal in range(len(state.goals)):
            reweigh(state, goal, (state.goals[goal, WEIGHT] + 1) // 2)
    return due


@subroutine
def _cover_arc(source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, arc: int) -> int:
    """Give a target arc the best of some source arcs, and return that move's score."""
    x, y = target.tails[arc], target.heads[arc]
    joined = target.arc_joined[arc]
    progress = walk.progress
    progress[BEST_SCORE] = WORST
    kind = target.arc_kind[arc]
    first = _first_from(source.arc_kind, kind)
    count = _first_from(source.arc_kind, kind + 1) - first
    offset, tried = random_below(walk.random, count), 0
    for index in range(count):
        candidate = first + offset + index - (count if offset + index >= count else 0)
        u, v = source.tails[candidate], source.heads[candidate]
        # Past the sample, only arcs that extend what is already there are worth a look.
        if tried >= SAMPLE and state.image[u] != x and state.image[v] != y:
            continue
        link = source.arc_joined[candidate]
        if link <= joined and walk.cost[x, u] != FORBIDDEN and walk.cost[y, v] != FORBIDDEN:
            tried += 1
            _consider(source, state, walk, u, v, link, x, y)
    state.counters[WORK] += count + 8 * tried
    if progress[BEST_SCORE] != WORST:
        settle(source, state, walk, progress[BEST_TAIL], x)
        settle(source, state, walk, progress[BEST_HEAD], y)
        revive_neighbours(source, target, state, walk, progress[BEST_TAIL])
        revive_neighbours(source, target, state, walk, progress[BEST_HEAD])
    return progress[BEST_SCORE]


@inline
def _first_from(ascending: Words, value: int) -> int:
    low, high = 0, len(ascending)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ascending[middle] < value else (low, middle)
    return low


@inline
def _consider(
    source: Adjacency, state: Coverage, walk: Walk, u: int, v: int, link: int, x: int, y: int
) -> None:
    """Score sending the arc (u, v) to (x, y), and remember it if it is the best so far."""
    progress, now = walk.progress, walk.progress[STEPS]
    moves_u, moves_v = state.image[u] != x, state.image[v] != y
    if (moves_u and walk.notes[u, STAYS_UNTIL] > now) or (u == v and x != y):
        return
    if moves_v and walk.notes[v, STAYS_UNTIL] > now:
        return
    gain = _noted_value(source, state, walk, u, x, AS_TAIL) if moves_u else 0
    if moves_v and u != v:
        gain += _noted_value(source, state, walk, v, y, AS_HEAD)
    if moves_u and moves_v:
        gain += _link_gain(state, x, y, link)
        if u != v:
            # Each end was valued as if the other stayed where it is.
            gain += _shared_loss(state, u, v) - _link_value(state, u, x, v, link)
            gain -= _link_value(state, v, y, u, IN if link == OUT else link)
    score = UNIT * gain - MOVE_COST * (moves_u + moves_v) - walk.cost[x, u] - walk.cost[y, v]
    if score >= progress[BEST_SCORE]:
        progress[TIES] = progress[TIES] + 1 if score == progress[BEST_SCORE] else 1
        if random_below(walk.random, progress[TIES]) == 0:
            progress[BEST_SCORE], progress[BEST_TAIL], progress[BEST_HEAD] = score, u, v


@subroutine
def _cover_vertex(
    source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, goal: int
) -> int:
    """Find a preimage for a target vertex, or an image for a source vertex."""
    order, vertex = len(target.labels), goal - len(target.tails)
    choices = len(source.labels) if vertex < order else order
    best, best_u, best_x = WORST, -1, -1
    first = random_below(walk.random, choices)
    for offset in range(choices):
        choice = (first + offset) % choices
        u, x = (choice, vertex) if vertex < order else (vertex - order, choice)
        stays = vertex < order and walk.notes[u, STAYS_UNTIL] > walk.progress[STEPS]
        if walk.cost[x, u] != FORBIDDEN and not stays:
            gain = gain_at(source, state, walk, u, x) + state.goals[goal, WEIGHT]
            if UNIT * gain - walk.cost[x, u] > best:
                best, best_u, best_x = UNIT * gain - walk.cost[x, u], u, x
    state.counters[WORK] += 4 * choices
    if best != WORST:
        settle(source, state, walk, best_u, best_x)
    return best


@inline
def settle(source: Adjacency, state: Coverage, walk: Walk, u: int, x: int) -> None:
    if state.image[u] != x:
        move(source, state, u, x)
        stay = SHORTEST_STAY + random_below(walk.random, STAY_SPREAD)
        walk.notes[u, STAYS_UNTIL] = walk.progress[STEPS] + stay


@subroutine
def revive_neighbours(
    source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, u: int
) -> None:
    """Map each deleted neighbour of u that can cover an open arc without any conflict."""
    x = state.image[u]
    for link in range(source.start[u], source.start[u + 1]):
        v, joined = source.neighbour[link], source.joined[link]
        if state.image[v] != DELETED:
            continue
        best, best_y = 0, -1
        for target_link in range(target.start[x], target.start[x + 1]):
            y = target.neighbour[target_link]
            if joined & ~target.joined[target_link] or walk.cost[y, v] == FORBIDDEN:
                continue
            if _link_gain(state, x, y, joined):
                gain = _peaceful_gain(source, state, v, y)
                if gain > best:
                    best, best_y = gain, y
        state.counters[WORK] += 4 * (target.start[x + 1] - target.start[x])
        if best:
            move(source, state, v, best_y)


@inline
def _peaceful_gain(source: Adjacency, state: Coverage, u: int, x: int) -> int:
    gain = 0
    for link in range(source.start[u], source.start[u + 1]):
        y = state.image[source.neighbour[link]]
        if y != DELETED:
            state.counters[WORK] += 5
            if in_conflict(state, x, y, source.joined[link]):
                return 0
            gain += _link_gain(state, x, y, source.joined[link])
    return gain


@inline
def _noted_value(source: Adjacency, state: Coverage, walk: Walk, u: int, x: int, end: int) -> int:
    if walk.notes[u, end] != walk.progress[STEPS]:
        walk.notes[u, end] = walk.progress[STEPS]
        walk.notes[u, end + 1] = gain_at(source, state, walk, u, x)
    return walk.notes[u, end + 1]


@inline
def gain_at(source: Adjacency, state: Coverage, walk: Walk, u: int, x: int) -> int:
    """An estimate of the weight gained by sending u to x."""
    walk.progress[VALUATIONS] += 1
    valuation, value = walk.progress[VALUATIONS], -state.loss[u]
    for link in range(source.start[u], source.start[u + 1]):
        v, joined = source.neighbour[link], source.joined[link]
        y = state.image[v]
        if y == DELETED:
            continue
        if in_conflict(state, x, y, joined):
            value += _shared_loss(state, u, v) - state.loss[v]
            continue
        for direction in (OUT, IN):
            arc = state.arc_between[x, y] if direction == OUT else state.arc_between[y, x]
            if joined & direction and walk.counted[arc] != valuation:
                walk.counted[arc] = valuation
                value += _open_weight(state, arc)
    state.counters[WORK] += 4 + 4 * (source.start[u + 1] - source.start[u])
    return value


@inline
def _link_value(state: Coverage, u: int, x: int, v: int, joined: int) -> int:
    """What the neighbour v adds to the value of sending u to x."""
    y = state.image[v]
    if y == DELETED:
        return 0
    if in_conflict(state, x, y, joined):
        return _shared_loss(state, u, v) - state.loss[v]
    return _link_gain(state, x, y, joined)


@inline
def _link_gain(state: Coverage, x: int, y: int, joined: int) -> int:
    gain = _open_weight(state, state.arc_between[x, y]) if joined & OUT else 0
    return gain + (_open_weight(state, state.arc_between[y, x]) if joined & IN else 0)


@inline
def _open_weight(state: Coverage, goal: int) -> int:
    return 0 if state.goals[goal, COVERS] else state.goals[goal, WEIGHT]


@inline
def _shared_loss(state: Coverage, u: int, v: int) -> int:
    """The weight that counts in the loss of both u and v."""
    x, y = state.image[u], state.image[v]
    if x == DELETED or y == DELETED:
        return 0
    shared = 0
    arc = state.arc_between[x, y]
    if arc >= 0 and state.goals[arc, TAIL] == u and state.goals[arc, HEAD] == v:
        shared += state.goals[arc, WEIGHT]
    arc = state.arc_between[y, x]
    if arc >= 0 and state.goals[arc, TAIL] == v and state.goals[arc, HEAD] == u:
        shared += state.goals[arc, WEIGHT]
    return shared
