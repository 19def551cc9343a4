from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import random_below
from gmorph.search.complete.chains import new_chains
from gmorph.search.local.coverage import OPEN, WEIGHT, WORK, Coverage, _delete, reweigh, move
from gmorph.search.local.walk import *
from gmorph.search.local.walk import _cover_arc, _cover_vertex, _settle, _value, _revive_neighbours
from gmorph.search.prepared import Adjacency

CLUSTERS, W, DIRTY = range(3)


class Groups(NamedTuple):
    near: Ints  # bool matrix
    first: Ints
    others: Ints
    allowed: Ints
    shadow: Ints
    facts: Ints
    extra: Words
    cluster: Ints
    members: Ints
    stamp: Ints
    p: Words


class Walker:
    def __init__(self, source, target, restriction, seed, start, p):
        base = LocalSearch(source, target, restriction, seed, start)
        s, t, state, walk = base._arguments
        labels, tails, heads = source.packed
        a = np.eye(source.order, dtype=np.float32)
        a[tails, heads] = a[heads, tails] = 1
        near = (a @ a > 0) & (labels[:, None] == labels)
        n = source.order
        facts = np.ones((target.order, 3), np.int32)
        r, c = np.nonzero(near)
        g = Groups(near, np.searchsorted(r, np.arange(n + 1)).astype(np.int32), c.astype(np.int32), restriction.allowed.T.copy(), np.full(n, -1, np.int32), facts, np.zeros(n, np.int64), np.zeros(n, np.int32), np.zeros((2, n), np.int32), np.zeros((2, n), np.int32), np.array(p, np.int64))
        self.a = s, t, state, walk._replace(cost=walk.cost.astype(np.int32)), g
        self.image = state.image

    def advance(self, work):
        return _advance(*self.a, work)


@subroutine
def _label(g: Groups, size: int, without: int) -> int:
    clusters = 0
    for i in range(size):
        g.cluster[g.members[0, i]] = -1
    for i in range(size):
        u = g.members[0, i]
        if u != without and g.cluster[u] < 0:
            g.cluster[u], g.members[1, 0] = clusters, u
            top = 1
            while top:
                top -= 1
                v = g.members[1, top]
                for j in range(i, size):
                    w = g.members[0, j]
                    if g.cluster[w] < 0 and w != without and g.near[v, w]:
                        g.cluster[w], g.members[1, top] = clusters, w
                        top += 1
            clusters += 1
    return clusters


@inline
def _gather(state: Coverage, g: Groups, x: int) -> int:
    size = 0
    for u in range(len(state.image)):
        if state.image[u] == x:
            g.members[0, size] = u
            size += 1
    return size


@subroutine
def _refresh(state: Coverage, walk: Walk, g: Groups, x: int) -> None:
    size, weight = _gather(state, g, x), g.facts[x, W]
    for i in range(size):
        u = g.members[0, i]
        state.loss[u] -= g.extra[u]
        g.extra[u] = max(_label(g, size, u), 1) if size > 2 else 1
    clusters = _label(g, size, -1)
    g.facts[x, CLUSTERS], g.facts[x, DIRTY] = clusters, 0
    unit = g.p[0] * weight if size else 0
    for u in range(len(state.image)):
        walk.cost[x, u] = unit if g.allowed[x, u] else FORBIDDEN
        g.stamp[0, u] = -1
    for c in range(clusters):
        for i in range(size):
            u = g.members[0, i]
            if g.cluster[u] == c:
                for k in range(g.first[u], g.first[u + 1]):
                    v = g.others[k]
                    if g.stamp[0, v] != c and g.allowed[x, v]:
                        g.stamp[0, v] = c
                        walk.cost[x, v] -= unit
    for i in range(size):
        u = g.members[0, i]
        walk.cost[x, u] = 0
        g.extra[u] = (g.extra[u] - clusters) * weight
        state.loss[u] += g.extra[u]
    state.counters[WORK] += len(state.image) + 10 * size * size


@subroutine
def _sync(state: Coverage, walk: Walk, g: Groups) -> int:
    for u in range(len(state.image)):
        if g.shadow[u] != state.image[u]:
            if g.shadow[u] >= 0:
                g.facts[g.shadow[u], DIRTY] = 1
            if state.image[u] >= 0:
                g.facts[state.image[u], DIRTY] = 1
            g.shadow[u] = state.image[u]
            state.loss[u] -= g.extra[u]
            g.extra[u] = 0
    broken = 0
    for x in range(len(g.facts)):
        if g.facts[x, DIRTY]:
            _refresh(state, walk, g, x)
        broken += g.facts[x, CLUSTERS] > 1
    return broken


@subroutine
def _mend(source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, g: Groups, x: int) -> int:
    size, now = _gather(state, g, x), walk.progress[STEPS]
    clusters, weight = _label(g, size, -1), g.facts[x, W]
    best, drop, add = WORST, -1, -1
    first = random_below(walk.random, len(state.image))
    for k in range(clusters):
        c = (k + first) % clusters
        gain, tabu = weight, False
        for i in range(size):
            u = g.members[0, i]
            if g.cluster[u] == c:
                gain -= state.loss[u] - g.extra[u]
                tabu |= walk.notes[u, STAYS_UNTIL] > now
        if UNIT * gain > best and (not tabu or gain == weight):
            best, drop = UNIT * gain, c
    for k in range(len(state.image)):
        u = (k + first) % len(state.image)
        if walk.cost[x, u] <= 0 and state.image[u] != x and walk.notes[u, STAYS_UNTIL] <= now:
            bonus = -walk.cost[x, u]
            if not bonus and g.p[1]:
                for j in range(g.first[u], g.first[u + 1]):
                    v = g.others[j]
                    if g.stamp[1, v] == 0 and walk.cost[x, v] <= 0 and state.image[v] != x:
                        for i in range(size):
                            w = g.members[0, i]
                            if g.near[v, w] and not bonus:
                                same = False
                                for l in range(size):
                                    same |= g.cluster[g.members[0, l]] == g.cluster[w] and g.near[u, g.members[0, l]]
                                if not same:
                                    bonus = g.p[1] * weight
            if bonus:
                score = UNIT * _value(source, state, walk, u, x) + bonus - MOVE_COST
                if score > best:
                    best, add = score, u
    state.counters[WORK] += 2 * len(state.image)
    if best <= 0 and g.p[2]:
        return best
    if add >= 0:
        _settle(source, state, walk, add, x)
        _revive_neighbours(source, target, state, walk, add)
    elif drop >= 0:
        for i in range(size):
            u = g.members[0, i]
            if g.cluster[u] == drop:
                _delete(source, state, u)
                walk.notes[u, STAYS_UNTIL] = now + g.p[3]
    return best


@kernel
def _advance(source: Adjacency, target: Adjacency, state: Coverage, walk: Walk, g: Groups, work: int) -> bool:
    counters, progress = state.counters, walk.progress
    stop = counters[WORK] + work
    while counters[WORK] < stop:
        broken = _sync(state, walk, g)
        if not broken + counters[OPEN]:
            return True
        progress[FEWEST_OPEN] = min(progress[FEWEST_OPEN] if progress[STEPS] else 999, counters[OPEN] + broken)
        counters[WORK] += 100 + len(state.image)
        progress[STEPS] += 1
        pick = random_below(walk.random, counters[OPEN] + g.p[4] * broken)
        if pick >= counters[OPEN]:
            pick = (pick - counters[OPEN]) % broken
            x = -1
            while pick >= 0:
                x += 1
                pick -= g.facts[x, CLUSTERS] > 1
            if _mend(source, target, state, walk, g, x) <= 0:
                g.facts[x, W] += 1
                g.facts[x, DIRTY] = 1
                progress[RAISES] += 1
        else:
            goal = state.open_goals[pick]
            if goal < len(target.tails):
                score = _cover_arc(source, target, state, walk, goal)
            else:
                score = _cover_vertex(source, target, state, walk, goal)
            if score <= 0:
                reweigh(state, goal, state.goals[goal, WEIGHT] + 1)
                progress[RAISES] += 1
        if progress[RAISES] > g.p[5] * (len(target.tails) + 1):
            progress[RAISES] = 0
            for other in range(len(state.goals)):
                reweigh(state, other, (state.goals[other, WEIGHT] + 1) // 2)
            for x in range(len(g.facts)):
                g.facts[x, W] = (g.facts[x, W] + 1) // 2
                g.facts[x, DIRTY] = 1
    return False
