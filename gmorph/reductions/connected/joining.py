"""Local search for a mapping with fewer merges of strangers.

It is the plain walk with one more goal for each target vertex: that its preimages form one cluster.
The weight of that goal enters the walk's own tables. Sending u to x costs it for each cluster that
this adds, and deleting u loses it for each cluster that this cuts off.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import random_below
from gmorph.search.complete.chains import AROUND, LEFT, PART, near_sets, next_part, part_scratch
from gmorph.search.local.coverage import OPEN, WORK, Coverage, delete
from gmorph.search.local.walk import (
    FORBIDDEN,
    MOVE_COST,
    RAISES,
    SHORTEST_STAY,
    STAYS_UNTIL,
    STEPS,
    UNIT,
    LocalSearch,
    Walk,
    decay_if_due,
    gain_at,
    pursue,
    revive_neighbours,
    settle,
)
from gmorph.search.prepared import Adjacency, Prepared
from gmorph.search.problem import Restriction

# Columns of `facts`.
_CLUSTERS, _WEIGHT, _STALE = range(3)


class _Groups(NamedTuple):
    """`members[x]` holds the preimages of x under `image`, which lags one step behind the walk.

    `cut[u]` is the part of the walk's `loss[u]` that comes from the clusters that u links.
    `best` is the reduction with the `fewest` strangers so far.
    """

    near: Words
    scratch: Words
    allowed: NDArray[np.bool_]
    image: Ints
    members: Words
    facts: Words
    cut: Words
    best: Ints
    fewest: Words


class Joining(LocalSearch):
    """`best` is the reduction with the fewest strangers that the walk has passed, or `start`."""

    def __init__(
        self, source: Prepared, target: Prepared, restriction: Restriction, seed: int, start: Ints
    ) -> None:
        super().__init__(source, target, restriction, seed, start)
        near = near_sets(source)
        self._groups = _Groups(
            near=near,
            scratch=part_scratch(near),
            allowed=restriction.allowed.T.copy(),
            image=np.full(source.order, DELETED, np.int32),
            members=np.zeros((target.order, near.shape[1]), np.int64),
            facts=np.ones((target.order, _STALE + 1), np.int64),
            cut=np.zeros(source.order, np.int64),
            best=np.array(start, np.int32),
            fewest=np.array([source.order]),
        )
        # Weighted costs outgrow a byte. They are multiples of UNIT, so none is FORBIDDEN.
        self._walk = self._walk._replace(cost=self._walk.cost.astype(np.int32))

    def advance(self, work: int) -> bool:
        """Walk on for about this much work. True when `best` merges no strangers."""
        return _advance(*self._arguments[:3], self._walk, self._groups, work)

    @property
    def best(self) -> Ints:
        return self._groups.best.copy()


@kernel
def _advance(
    source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, groups: _Groups, work: int
) -> bool:
    counters, facts = state.counters, groups.facts
    stop = counters[WORK] + work
    while True:
        broken = _catch_up(state, walk, groups)
        if not groups.fewest[0] or counters[WORK] >= stop:
            return groups.fewest[0] == 0
        counters[WORK] += 100 + len(state.image)
        walk.progress[STEPS] += 1
        pick = random_below(walk.random, counters[OPEN] + broken)
        if pick < counters[OPEN]:
            pursue(source, target, state, walk, state.open_goals[pick])
        else:
            x = -1
            while pick >= counters[OPEN]:
                x += 1
                pick -= facts[x, _CLUSTERS] > 1
            if not _mend(source, target, state, walk, groups, x):
                facts[x, _WEIGHT] += 1
                facts[x, _STALE] = 1
                walk.progress[RAISES] += 1
        if decay_if_due(target, state, walk):
            for x in range(len(facts)):
                facts[x, _WEIGHT], facts[x, _STALE] = (facts[x, _WEIGHT] + 1) // 2, 1


@inline
def _catch_up(state: Coverage, walk: Walk, groups: _Groups) -> int:
    """Follow the last step, and note a new best. Gives how many groups have several clusters."""
    for u in range(len(state.image)):
        if groups.image[u] != state.image[u]:
            for x in (groups.image[u], state.image[u]):
                if x != DELETED:
                    groups.members[x, u >> 6] ^= bit(u)
                    groups.facts[x, _STALE] = 1
            groups.image[u] = state.image[u]
            _set_cut(state, groups, u, 0)
    broken = strangers = 0
    for x in range(len(groups.facts)):
        if groups.facts[x, _STALE]:
            _price(state, walk, groups, x)
        broken += groups.facts[x, _CLUSTERS] > 1
        strangers += groups.facts[x, _CLUSTERS] - 1
    if not state.counters[OPEN] and strangers < groups.fewest[0]:
        groups.fewest[0] = strangers
        for u in range(len(state.image)):
            groups.best[u] = state.image[u]
    return broken


@inline
def _set_cut(state: Coverage, groups: _Groups, u: int, cut: int) -> None:
    state.loss[u] += cut - groups.cut[u]
    groups.cut[u] = cut


@inline
def _start_parts(groups: _Groups, x: int) -> None:
    for word in range(groups.near.shape[1]):
        groups.scratch[LEFT, word] = groups.members[x, word]


@inline
def _price(state: Coverage, walk: Walk, groups: _Groups, x: int) -> None:
    """Write into the walk's tables what joining or leaving the group does to its clusters."""
    scratch, words, weight = groups.scratch, groups.near.shape[1], groups.facts[x, _WEIGHT]
    costs, clusters = walk.cost[x], 0
    for u in range(len(costs)):
        costs[u] = 1
    _start_parts(groups, x)
    while next_part(groups.near, scratch):
        clusters += 1
        for word in range(words):
            members = scratch[AROUND, word]
            while members:
                costs[64 * word + lowest_bit(members)] -= 1
                members = without_lowest(members)
    unit = UNIT * weight if clusters else 0
    for u in range(len(costs)):
        costs[u] = costs[u] * unit if groups.allowed[x, u] else FORBIDDEN
    for word in range(words):
        members = groups.members[x, word]
        while members:
            u, without_u = 64 * word + lowest_bit(members), 0
            members = without_lowest(members)
            _start_parts(groups, x)
            scratch[LEFT, word] ^= bit(u)
            while next_part(groups.near, scratch):
                without_u += 1
            _set_cut(state, groups, u, (max(without_u, 1) - clusters) * weight)
            state.counters[WORK] += 30 * words
    groups.facts[x, _CLUSTERS], groups.facts[x, _STALE] = clusters, 0
    state.counters[WORK] += len(costs)


@subroutine
def _mend(
    source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, groups: _Groups, x: int
) -> bool:
    """Add a vertex that links clusters of x, or delete a cluster. False if neither pays."""
    order, now, scratch = len(state.image), walk.progress[STEPS], groups.scratch
    best, link, first = 0, -1, random_below(walk.random, order)
    for offset in range(order):
        u = (first + offset) % order
        if walk.cost[x, u] < 0 and walk.notes[u, STAYS_UNTIL] <= now:
            score = UNIT * gain_at(source, state, walk, u, x) - walk.cost[x, u] - MOVE_COST
            if score > best:
                best, link = score, u
    state.counters[WORK] += 2 * order
    doomed, clusters = -1, 0
    _start_parts(groups, x)
    while next_part(groups.near, scratch):
        loss, stays = 0, False
        for u in range(order):
            if scratch[PART, u >> 6] & bit(u):
                loss += state.loss[u] - groups.cut[u]
                stays |= walk.notes[u, STAYS_UNTIL] > now
        score = UNIT * (groups.facts[x, _WEIGHT] - loss) - random_below(walk.random, MOVE_COST)
        if score > best and not (stays and loss):
            best, doomed = score, clusters
        clusters += 1
    if doomed >= 0:
        _start_parts(groups, x)
        for _ in range(doomed + 1):
            next_part(groups.near, scratch)
        for u in range(order):
            if scratch[PART, u >> 6] & bit(u):
                delete(source, state, u)
                walk.notes[u, STAYS_UNTIL] = now + SHORTEST_STAY
    elif link >= 0:
        settle(source, state, walk, link, x)
        revive_neighbours(source, target, state, walk, link)
    return best > 0
