"""Local search for a mapping with fewer merges of strangers.

The state is always a partial homomorphism. Its faults are the target arcs that nothing covers,
and the groups that are empty or in several clusters. A step takes one fault, samples moves that
could mend it and makes the best. A fault that no move pays for gains weight.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import DELETED, Ints, PackedGraph
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.kernels.randomness import RandomState, random_below, random_state
from gmorph.search.problem import Restriction

_SAMPLES = 24
_TABU_STEPS = 4
_STEPS_BETWEEN_DECAYS = 400
_FORBIDDEN = 1 << 40
# The places in `_State.counters`.
_STEPS, _WORK, _TRAIL, _STAMP, _FEWEST = range(5)


class _Problem(NamedTuple):
    """The source arcs at v are incident[start[v]:start[v + 1]]."""

    tails: Ints
    heads: Ints
    start: Ints
    incident: Ints
    target_tails: Ints
    target_heads: Ints
    target_arc: Ints
    allowed: NDArray[np.bool_]
    keep: NDArray[np.bool_]


class _State(NamedTuple):
    """Group x is members[x, :size[x]]. `weight` is for each target arc, then for each group.

    `trail` has (vertex, old image, new image) for the move being tried. `owner`, `parent` and
    `seen` are scratch space for counting clusters.
    """

    image: Ints
    best: Ints
    members: Ints
    size: Ints
    slot: Ints
    clusters: Ints
    covers: Ints
    weight: Ints
    trail: Ints
    owner: Ints
    parent: Ints
    moved_at: NDArray[np.int64]
    seen: NDArray[np.int64]
    counters: NDArray[np.int64]
    random: RandomState


class Joining:
    """Starts from a valid SEPI. `best` is the valid one with the fewest strangers so far."""

    def __init__(
        self,
        source: PackedGraph,
        target: PackedGraph,
        restriction: Restriction,
        image: Ints,
        seed: int,
    ) -> None:
        n, m, arcs = source.order, target.order, len(target.tails)
        self._problem = _problem(source, target, restriction)
        self._state = _State(
            image=np.full(n, DELETED, np.int32),
            best=np.array(image, np.int32),
            members=_zeros(m, n),
            size=_zeros(m),
            slot=_zeros(n),
            clusters=_zeros(m),
            covers=_zeros(arcs),
            weight=np.ones(arcs + m, np.int32),
            trail=_zeros(2 * n + 2, 3),
            owner=_zeros(n),
            parent=_zeros(n),
            moved_at=np.zeros(n, np.int64),
            seen=np.zeros(n, np.int64),
            counters=np.zeros(_FEWEST + 1, np.int64),
            random=random_state(seed),
        )
        self._state.counters[_FEWEST] = n

    def advance(self, work: int) -> None:
        _advance(self._problem, self._state, work)

    @property
    def best(self) -> Ints:
        return self._state.best.copy()


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, np.int32)


def _problem(source: PackedGraph, target: PackedGraph, restriction: Restriction) -> _Problem:
    loop = source.tails == source.heads
    ends = np.concatenate((source.tails, source.heads[~loop]))
    by_end = np.argsort(ends, kind="stable")
    incident = np.concatenate((np.arange(len(loop)), np.flatnonzero(~loop)))[by_end]
    start = np.searchsorted(ends[by_end], np.arange(source.order + 1))
    target_arc = np.full((target.order, target.order), -1)
    target_arc[target.tails, target.heads] = np.arange(len(target.tails))
    allowed = restriction.allowed & (source.labels[:, None] == target.labels)
    allowed[source.tails[loop]] &= target_arc.diagonal() >= 0
    tables = source.tails, source.heads, start, incident, target.tails, target.heads, target_arc
    return _Problem._make([*(np.array(t, np.int32) for t in tables), allowed, restriction.keep])


@subroutine
def _count_covers(p: _Problem, s: _State, v: int, change: int) -> int:
    """Add or remove v's arcs. Gives the change in the weight of the uncovered target arcs."""
    gain = 0
    for i in range(p.start[v], p.start[v + 1]):
        x, y = s.image[p.tails[p.incident[i]]], s.image[p.heads[p.incident[i]]]
        if x != DELETED and y != DELETED:
            arc = p.target_arc[x, y]
            s.covers[arc] += change
            if s.covers[arc] == max(change, 0):
                gain -= change * s.weight[arc]
    s.counters[_WORK] += p.start[v + 1] - p.start[v]
    return gain


@subroutine
def _set(p: _Problem, s: _State, v: int, x: int) -> int:
    change, old = 0, s.image[v]
    if old != DELETED:
        change += _count_covers(p, s, v, -1)
        s.size[old] -= 1
        last = s.members[old, s.size[old]]
        s.members[old, s.slot[v]], s.slot[last] = last, s.slot[v]
    s.image[v] = x
    if x != DELETED:
        s.members[x, s.size[x]], s.slot[v] = v, s.size[x]
        s.size[x] += 1
        change += _count_covers(p, s, v, 1)
    return change


@subroutine
def _set_on_trail(p: _Problem, s: _State, v: int, x: int) -> int:
    top = s.counters[_TRAIL]
    s.trail[top, 0], s.trail[top, 1], s.trail[top, 2] = v, s.image[v], x
    s.counters[_TRAIL] += 1
    barred = (x == DELETED and p.keep[v]) or s.moved_at[v] > s.counters[_STEPS]
    return _set(p, s, v, x) + barred * _FORBIDDEN


@subroutine
def _place(p: _Problem, s: _State, v: int, x: int) -> int:
    """Send v to x, deleting the neighbours whose arcs would then go to no arc."""
    if s.image[v] == x:
        return 0
    change = 0
    for i in range(p.start[v], p.start[v + 1] if x != DELETED else 0):
        tail, head = p.tails[p.incident[i]], p.heads[p.incident[i]]
        other = tail + head - v
        y = s.image[other]
        if other != v and y != DELETED and p.target_arc[(x, y) if tail == v else (y, x)] < 0:
            change += _set_on_trail(p, s, other, DELETED)
    return change + _set_on_trail(p, s, v, x)


@inline
def _unite(parent: Ints, member: int, root: int) -> bool:
    """Put the member's cluster under `root`. False if it was there already."""
    while parent[member] != member:
        above = parent[member]
        parent[member] = root
        member = above
    parent[member] = root
    return member != root


@subroutine
def _recount_clusters(p: _Problem, s: _State, x: int) -> int:
    """Gives the change in the weight of the group's fault."""
    if x == DELETED:
        return 0
    clusters = s.size[x]
    s.counters[_STAMP] += 1
    for slot in range(s.size[x] if s.size[x] > 1 else 0):
        v = s.members[x, slot]
        s.parent[v] = v
        for i in range(p.start[v] - 1, p.start[v + 1]):
            w = v if i < p.start[v] else p.tails[p.incident[i]] + p.heads[p.incident[i]] - v
            if s.seen[w] != s.counters[_STAMP]:
                s.seen[w], s.owner[w] = s.counters[_STAMP], v
            else:
                clusters -= _unite(s.parent, s.owner[w], v)
        s.counters[_WORK] += p.start[v + 1] - p.start[v]
    faults = abs(clusters - 1) - abs(s.clusters[x] - 1)
    s.clusters[x] = clusters
    return faults * s.weight[len(s.covers) + x]


@subroutine
def _recount_touched(p: _Problem, s: _State) -> int:
    change = 0
    for i in range(s.counters[_TRAIL]):
        change += _recount_clusters(p, s, s.trail[i, 1])
        change += _recount_clusters(p, s, s.trail[i, 2])
    return change


@subroutine
def _move(p: _Problem, s: _State, move: tuple[int, int, int, int]) -> int:
    s.counters[_TRAIL] = 0
    change = _place(p, s, move[0], move[1]) + _place(p, s, move[2], move[3])
    if s.image[move[0]] != move[1] or s.counters[_TRAIL] == 0:
        change += _FORBIDDEN
    return change + _recount_touched(p, s)


@subroutine
def _undo(p: _Problem, s: _State) -> None:
    for i in range(s.counters[_TRAIL] - 1, -1, -1):
        _set(p, s, s.trail[i, 0], s.trail[i, 1])
    _recount_touched(p, s)


@subroutine
def _vertex_around(p: _Problem, s: _State, x: int, hops: int) -> int:
    """The end of a random walk from a member of x's group; now and then any vertex."""
    if s.size[x] == 0 or random_below(s.random, 8) == 0:
        return random_below(s.random, len(s.image))
    v = s.members[x, random_below(s.random, s.size[x])]
    for _ in range(hops if p.start[v + 1] > p.start[v] else 0):
        arc = p.incident[p.start[v] + random_below(s.random, p.start[v + 1] - p.start[v])]
        v = p.tails[arc] + p.heads[arc] - v
    return v


@subroutine
def _sample_move(p: _Problem, s: _State, fault: int) -> tuple[int, int, int, int]:
    """Two vertices, each with where it goes. The first is -1 if the sample is of no use."""
    hops = random_below(s.random, 3)
    if fault >= len(s.covers):
        x = fault - len(s.covers)
        v = _vertex_around(p, s, x, hops)
        if s.image[v] == x:
            x = random_below(s.random, len(s.size)) if p.keep[v] else DELETED
        return (v if x == DELETED or p.allowed[v, x] else -1), x, v, x
    x, y = p.target_tails[fault], p.target_heads[fault]
    v = _vertex_around(p, s, x if random_below(s.random, 2) else y, hops)
    if p.start[v + 1] == p.start[v]:
        return -1, x, v, y
    arc = p.incident[p.start[v] + random_below(s.random, p.start[v + 1] - p.start[v])]
    u, v = p.tails[arc], p.heads[arc]
    return (u if p.allowed[u, x] and p.allowed[v, y] else -1), x, v, y


@subroutine
def _mend(p: _Problem, s: _State, fault: int) -> None:
    least, chosen = _FORBIDDEN // 2, (-1, -1, -1, -1)
    for _ in range(_SAMPLES):
        move = _sample_move(p, s, fault)
        if move[0] >= 0:
            change = _move(p, s, move)
            _undo(p, s)
            if change < least:
                least, chosen = change, move
    if least >= 0:
        s.weight[fault] += 1
    if least <= 0:
        _move(p, s, chosen)
        for i in range(s.counters[_TRAIL]):
            s.moved_at[s.trail[i, 0]] = s.counters[_STEPS] + _TABU_STEPS


@subroutine
def _survey(s: _State) -> int:
    """Note the state if it is the best mapping so far. Gives a random fault, or -1."""
    fault, faults, strangers, valid = -1, 0, 0, True
    for item in range(len(s.weight)):
        is_arc = item < len(s.covers)
        count = min(s.covers[item], 1) if is_arc else s.clusters[item - len(s.covers)]
        if count != 1:
            valid &= count > 0
            strangers += count - 1
            faults += 1
            fault = item if random_below(s.random, faults) == 0 else fault
        if s.counters[_STEPS] % _STEPS_BETWEEN_DECAYS == 0:
            s.weight[item] = (s.weight[item] + 1) // 2
    if valid and strangers < s.counters[_FEWEST]:
        s.counters[_FEWEST] = strangers
        for v in range(len(s.image)):
            s.best[v] = s.image[v]
    return fault


@kernel
def _advance(p: _Problem, s: _State, work: int) -> None:
    if s.counters[_STEPS] == 0:
        for v in range(len(s.image)):
            _set(p, s, v, s.best[v])
        for x in range(len(s.size)):
            _recount_clusters(p, s, x)
    s.counters[_WORK] = 0
    while s.counters[_WORK] <= work:
        s.counters[_STEPS] += 1
        s.counters[_WORK] += len(s.weight) + 4 * _SAMPLES
        fault = _survey(s)
        if fault < 0:
            return
        _mend(p, s, fault)
