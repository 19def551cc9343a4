"""Local search: finds most reductions, and proves nothing when it finds none.

The state is always a valid partial homomorphism. Its *goals* are to cover each target arc, to
reach each isolated target vertex, and to map each source vertex that must be kept. A step picks
an open goal and meets it in the way that loses least, deleting the neighbours in conflict. Goals
that are hard to meet gain weight.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.compiled import inline, kernel, step
from gmorph.graphs.packed import DELETED, Ints
from gmorph.search.bits import Words, random_below, random_state
from gmorph.search.prepared import IN, OUT, Adjacency, Prepared
from gmorph.search.problem import Restriction

KNOBS = np.array([200, 3, 5, 10000, 0, 0, 0, 0], np.int64)

# Columns of `goals`. The sums tell when all covers of a goal share a tail, or share a head.
COVERS, WEIGHT, PLACE, TAIL_SUM, TAIL_SQUARES, HEAD_SUM, HEAD_SQUARES, TAIL, HEAD = range(9)
# Columns of `vertices`. LOSS is the weight that deleting the vertex would leave open.
LOSS, TABU_UNTIL, TAIL_STEP, TAIL_VALUE, HEAD_STEP, HEAD_VALUE = range(6)
# Entries of `counters`.
OPEN, STEPS, WORK, FEWEST_OPEN, RAISED = range(5)
NOBODY = -1
WORST = -(1 << 60)


class Walk(NamedTuple):
    """Goals are numbered: target arcs, then target vertices, then source vertices."""

    arc_between: Ints
    allowed: NDArray[np.bool_]
    image: Ints
    goals: Words
    vertices: Words
    open_goals: Ints
    counters: Words
    random: Words
    knobs: Words


class LocalSearch:
    """A walk that can be advanced a little at a time."""

    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        restriction: Restriction,
        seed: int,
        hint: Ints | None = None,
    ) -> None:
        self._graphs = source.adjacency, target.adjacency
        goals = len(target.packed.tails) + target.order + source.order
        self._walk = Walk(
            arc_between=target.arc_table(),
            allowed=restriction.allowed,
            image=np.full(source.order, DELETED, np.int32),
            goals=np.zeros((goals, HEAD + 1), np.int64),
            vertices=np.zeros((source.order, HEAD_VALUE + 1), np.int64),
            open_goals=np.empty(goals, np.int32),
            counters=np.zeros(RAISED + 1, np.int64),
            random=random_state(seed),
            knobs=KNOBS,
        )
        self.image = self._walk.image
        start = self.image.copy() if hint is None else hint.astype(np.int32)
        _begin(*self._graphs, self._walk, restriction.keep, start)

    @property
    def fewest_open(self) -> int:
        return int(self._walk.counters[FEWEST_OPEN])

    def advance(self, work: int) -> bool:
        """Walk on for about `work` steps of the innermost loop. True when `image` is a solution."""
        return _advance(*self._graphs, self._walk, work)


@kernel
def _begin(
    source: Adjacency, target: Adjacency, walk: Walk, keep: NDArray[np.bool_], hint: Ints
) -> None:
    arcs, order = len(target.tails), len(target.labels)
    for goal in range(len(walk.goals)):
        walk.goals[goal, TAIL] = walk.goals[goal, HEAD] = NOBODY
        if goal < arcs:
            wanted = True
        elif goal < arcs + order:
            wanted = target.start[goal - arcs] == target.start[goal - arcs + 1]
        else:
            wanted = keep[goal - arcs - order]
        if wanted:
            walk.goals[goal, WEIGHT] = 1
            _open(walk, goal)
    for u in range(len(hint)):
        if 0 <= hint[u] < order and _fits(source, target, walk, u, hint[u]):
            _move(source, target, walk, u, np.int64(hint[u]))
    walk.counters[FEWEST_OPEN] = walk.counters[OPEN]


@kernel
def _advance(source: Adjacency, target: Adjacency, walk: Walk, work: int) -> bool:
    counters = walk.counters
    stop = counters[WORK] + work
    while counters[OPEN] and counters[WORK] < stop:
        counters[STEPS] += 1
        counters[WORK] += 50
        goal = np.int64(walk.open_goals[random_below(walk.random, counters[OPEN])])
        if goal < len(target.tails):
            gain = _cover_arc(source, target, walk, goal)
        else:
            gain = _cover_vertex(source, target, walk, goal - len(target.tails))
        if gain <= 0:
            _reweigh(walk, goal, walk.goals[goal, WEIGHT] + 1)
            counters[RAISED] += 1
            if counters[RAISED] * 100 > walk.knobs[3] * len(target.tails):
                _decay(walk)
        counters[FEWEST_OPEN] = min(counters[FEWEST_OPEN], counters[OPEN])
    return counters[OPEN] == 0


@step
def _decay(walk: Walk) -> None:
    walk.counters[RAISED] = 0
    for goal in range(len(walk.goals)):
        _reweigh(walk, goal, (walk.goals[goal, WEIGHT] + 1) // 2)


@step
def _cover_arc(source: Adjacency, target: Adjacency, walk: Walk, arc: int) -> int:
    """Give the target arc the best source arc. Returns the weight that this gains."""
    x, y = np.int64(target.tails[arc]), np.int64(target.heads[arc])
    image, vertices, now = walk.image, walk.vertices, walk.counters[STEPS]
    joined = target.arc_joined[arc]
    best, best_u, best_v, ties = WORST, -1, -1, 0
    arcs = len(source.tails)
    first = random_below(walk.random, arcs)
    sample = walk.knobs[0]
    work = arcs // 2
    for offset in range(arcs):
        candidate = first + offset - (arcs if first + offset >= arcs else 0)
        u, v = np.int64(source.tails[candidate]), np.int64(source.heads[candidate])
        moves_u, moves_v = image[u] != x, image[v] != y
        if moves_u and moves_v and sample <= 0:
            continue
        link = source.arc_joined[candidate]
        if link > joined or (u == v and x != y):
            continue
        if not (_fits(source, target, walk, u, x) and _fits(source, target, walk, v, y)):
            continue
        if (moves_u and vertices[u, TABU_UNTIL] > now) or (
            moves_v and vertices[v, TABU_UNTIL] > now
        ):
            continue
        sample -= 1
        work += 4
        gain = 0
        if moves_u:
            if vertices[u, TAIL_STEP] != now:
                vertices[u, TAIL_STEP] = now
                vertices[u, TAIL_VALUE] = _value(source, walk, u, x)
                work += 2 * (source.start[u + 1] - source.start[u])
            gain += vertices[u, TAIL_VALUE]
        if moves_v and u != v:
            if vertices[v, HEAD_STEP] != now:
                vertices[v, HEAD_STEP] = now
                vertices[v, HEAD_VALUE] = _value(source, walk, v, y)
                work += 2 * (source.start[v + 1] - source.start[v])
            gain += vertices[v, HEAD_VALUE]
        if moves_u and moves_v:
            gain += _link_gain(walk, x, y, link)
            if u != v:
                back = (link & OUT) * IN + (link & IN) // IN
                gain += _shared_loss(walk, u, v)
                gain -= _link_value(walk, u, x, v, link) + _link_value(walk, v, y, u, back)
        gain = 4 * gain - walk.knobs[4] * (moves_u + moves_v)
        if gain > best:
            best, best_u, best_v, ties = gain, u, v, 1
        elif gain == best:
            ties += 1
            if random_below(walk.random, ties) == 0:
                best_u, best_v = u, v
    walk.counters[WORK] += work
    if best_u >= 0 and (walk.knobs[5] == 0 or best >= -2 * walk.knobs[4]):
        _move(source, target, walk, best_u, x)
        _move(source, target, walk, best_v, y)
    return best


@step
def _cover_vertex(source: Adjacency, target: Adjacency, walk: Walk, vertex: int) -> int:
    """Find a preimage for a target vertex, or an image for a source vertex."""
    order = len(target.labels)
    choices = len(source.labels) if vertex < order else order
    best, best_u, best_x = WORST, -1, -1
    first = random_below(walk.random, choices)
    for offset in range(choices):
        choice = (first + offset) % choices
        u, x = (choice, vertex) if vertex < order else (vertex - order, choice)
        if _fits(source, target, walk, u, x):
            if vertex < order and walk.vertices[u, TABU_UNTIL] > walk.counters[STEPS]:
                continue
            gain = _value(source, walk, u, x)
            walk.counters[WORK] += 4 + 2 * (source.start[u + 1] - source.start[u])
            if gain > best:
                best, best_u, best_x = gain, u, x
    walk.counters[WORK] += choices
    if best_u >= 0:
        _move(source, target, walk, best_u, best_x)
    return best + walk.goals[len(target.tails) + vertex, WEIGHT]


@inline
def _fits(source: Adjacency, target: Adjacency, walk: Walk, u: int, x: int) -> bool:
    return walk.allowed[u, x]


@inline
def _value(source: Adjacency, walk: Walk, u: int, x: int) -> int:
    """An estimate of the weight gained by sending u to x."""
    value = -walk.vertices[u, LOSS]
    for link in range(source.start[u], source.start[u + 1]):
        value += _link_value(walk, u, x, source.neighbour[link], source.joined[link])
    return value


@inline
def _link_value(walk: Walk, u: int, x: int, v: int, joined: int) -> int:
    y = walk.image[v]
    if y == DELETED:
        return 0
    if _conflict(walk, x, y, joined):
        return _shared_loss(walk, u, v) - walk.vertices[v, LOSS]
    return _link_gain(walk, x, y, joined)


@inline
def _conflict(walk: Walk, x: int, y: int, joined: int) -> bool:
    return (joined & OUT != 0 and walk.arc_between[x, y] < 0) or (
        joined & IN != 0 and walk.arc_between[y, x] < 0
    )


@inline
def _link_gain(walk: Walk, x: int, y: int, joined: int) -> int:
    gain = 0
    if joined & OUT and walk.goals[walk.arc_between[x, y], COVERS] == 0:
        gain += walk.goals[walk.arc_between[x, y], WEIGHT]
    if joined & IN and walk.goals[walk.arc_between[y, x], COVERS] == 0:
        gain += walk.goals[walk.arc_between[y, x], WEIGHT]
    return gain


@inline
def _shared_loss(walk: Walk, u: int, v: int) -> int:
    """The weight that counts in the loss of both u and v."""
    x, y = walk.image[u], walk.image[v]
    if x == DELETED or y == DELETED:
        return 0
    shared = 0
    arc = walk.arc_between[x, y]
    if arc >= 0 and walk.goals[arc, TAIL] == u and walk.goals[arc, HEAD] == v:
        shared += walk.goals[arc, WEIGHT]
    arc = walk.arc_between[y, x]
    if arc >= 0 and walk.goals[arc, TAIL] == v and walk.goals[arc, HEAD] == u:
        shared += walk.goals[arc, WEIGHT]
    return shared


@step
def _move(source: Adjacency, target: Adjacency, walk: Walk, u: int, x: int) -> None:
    if walk.image[u] == x:
        return
    _delete(source, target, walk, u)
    for link in range(source.start[u], source.start[u + 1]):
        v = np.int64(source.neighbour[link])
        if walk.image[v] != DELETED and _conflict(walk, x, walk.image[v], source.joined[link]):
            _delete(source, target, walk, v)
    walk.image[u] = x
    _count_covers(source, target, walk, u, np.int64(1))
    tenure = walk.knobs[1] + random_below(walk.random, walk.knobs[2])
    walk.vertices[u, TABU_UNTIL] = walk.counters[STEPS] + tenure


@inline
def _delete(source: Adjacency, target: Adjacency, walk: Walk, u: int) -> None:
    if walk.image[u] != DELETED:
        _count_covers(source, target, walk, u, np.int64(-1))
        walk.image[u] = DELETED
        if walk.knobs[6]:
            walk.vertices[u, TABU_UNTIL] = walk.counters[STEPS] + walk.knobs[6]


@step
def _count_covers(source: Adjacency, target: Adjacency, walk: Walk, u: int, sign: int) -> None:
    """Add or take away all that u covers at its present image."""
    x = walk.image[u]
    first_vertex_goal = len(target.tails)
    _count(walk, first_vertex_goal + x, u, u, sign)
    _count(walk, first_vertex_goal + len(target.labels) + u, u, u, sign)
    if source.looped[u]:
        _count(walk, np.int64(walk.arc_between[x, x]), u, u, sign)
    for link in range(source.start[u], source.start[u + 1]):
        v = np.int64(source.neighbour[link])
        y = walk.image[v]
        if y != DELETED:
            if source.joined[link] & OUT:
                _count(walk, np.int64(walk.arc_between[x, y]), u, v, sign)
            if source.joined[link] & IN:
                _count(walk, np.int64(walk.arc_between[y, x]), v, u, sign)
    walk.counters[WORK] += 8 * (source.start[u + 1] - source.start[u])


@step
def _count(walk: Walk, goal: int, tail: int, head: int, sign: int) -> None:
    row = walk.goals[goal]
    if row[WEIGHT] == 0:
        return
    _charge(walk, goal, -row[WEIGHT])
    if row[COVERS] == 0:
        _close(walk, goal)
    row[COVERS] += sign
    row[TAIL_SUM] += sign * tail
    row[TAIL_SQUARES] += sign * tail * tail
    row[HEAD_SUM] += sign * head
    row[HEAD_SQUARES] += sign * head * head
    row[TAIL] = _sole_value(row[COVERS], row[TAIL_SUM], row[TAIL_SQUARES])
    row[HEAD] = _sole_value(row[COVERS], row[HEAD_SUM], row[HEAD_SQUARES])
    if row[COVERS] == 0:
        _open(walk, goal)
    _charge(walk, goal, row[WEIGHT])


@inline
def _sole_value(count: int, total: int, squares: int) -> int:
    """Numbers are all equal exactly when their variance is zero."""
    if count == 1:
        return total
    return total // count if count and count * squares == total * total else NOBODY


@inline
def _charge(walk: Walk, goal: int, weight: int) -> None:
    tail, head = walk.goals[goal, TAIL], walk.goals[goal, HEAD]
    if tail != NOBODY:
        walk.vertices[tail, LOSS] += weight
    if head != NOBODY and head != tail:
        walk.vertices[head, LOSS] += weight


@inline
def _reweigh(walk: Walk, goal: int, weight: int) -> None:
    _charge(walk, goal, weight - walk.goals[goal, WEIGHT])
    walk.goals[goal, WEIGHT] = weight


@inline
def _open(walk: Walk, goal: int) -> None:
    walk.goals[goal, PLACE] = walk.counters[OPEN]
    walk.open_goals[walk.counters[OPEN]] = goal
    walk.counters[OPEN] += 1


@inline
def _close(walk: Walk, goal: int) -> None:
    walk.counters[OPEN] -= 1
    last = walk.open_goals[walk.counters[OPEN]]
    walk.open_goals[walk.goals[goal, PLACE]] = last
    walk.goals[last, PLACE] = walk.goals[goal, PLACE]
