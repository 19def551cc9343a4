"""Drives the compiled local search for a common reduction."""

from functools import cache
from typing import NamedTuple

import numpy as np

from gmorph.distances.common import Common, Metric, nothing_in_common
from gmorph.distances.identities import NO_IDENTITIES, Identities
from gmorph.distances.local import kernels, reuniting
from gmorph.graphs.packed import DELETED, PackedGraph, from_arcs
from gmorph.kernels.randomness import random_state
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits

# Few enough trials for a time limit or Ctrl-C to act at once, on the largest graphs too.
_TRIALS_PER_CALL = 20_000


def search_common(
    first: PackedGraph,
    second: PackedGraph,
    metric: Metric,
    start: Common,
    goal: int,
    limits: Limits,
    identities: Identities = NO_IDENTITIES,
) -> Common:
    """Grow `start` towards `goal` vertices, which the counts of each label must allow.

    The work limit counts trials of a move. The search is slow to part the `identities`.
    """
    clock = Allowance(limits)
    pair = _join(first, second, metric, identities)
    state = _state_at(pair, start, goal, limits.seed)
    while state.counters[kernels.BEST_SIZE] < goal and not clock.over:
        kernels.improve(pair, state, goal, int(min(clock.work_left, _TRIALS_PER_CALL)))
        clock.work_left -= _TRIALS_PER_CALL
    return _best(state, first.order)


class Reunion(NamedTuple):
    common: Common
    merit: int  # the points of the identities that it keeps, less a little for each stranger
    is_perfect: bool


def reunited(
    first: PackedGraph,
    second: PackedGraph,
    metric: Metric,
    start: Common,
    limits: Limits,
    identities: Identities,
) -> Reunion:
    """A common reduction as large as `start`, of no less merit."""
    clock = Allowance(limits)
    pair = _join(first, second, metric, identities)
    state = _state_at(pair, start, start.size, limits.seed)
    merit, is_perfect = reuniting.reunite(pair, state, 0)
    while not is_perfect and not clock.over:
        merit, is_perfect = reuniting.reunite(
            pair, state, int(min(clock.work_left, _TRIALS_PER_CALL))
        )
        clock.work_left -= _TRIALS_PER_CALL
    return Reunion(_best(state, first.order), merit, is_perfect)


@cache
def compile_kernels() -> None:
    """Compile or load the kernels now, so that no time limit pays for it."""
    dot = from_arcs([0], [])
    search_common(dot, dot, "md", nothing_in_common(dot, dot), 1, Limits(work=1))


@cache
def compile_reuniting() -> None:
    dot = from_arcs([0], [])
    reunited(dot, dot, "md", nothing_in_common(dot, dot), Limits(work=0), NO_IDENTITIES)


def _best(state: kernels.State, first_order: int) -> Common:
    size = int(state.counters[kernels.BEST_SIZE])
    return Common(size, *np.split(state.best.astype(np.int32), [first_order]))


def _join(
    first: PackedGraph, second: PackedGraph, metric: Metric, identities: Identities
) -> kernels.Pair:
    side = np.repeat(np.arange(2), (first.order, second.order))
    labels = np.concatenate((first.labels, second.labels), dtype=np.int64)
    tails = np.concatenate((first.tails, second.tails + first.order), dtype=np.int64)
    heads = np.concatenate((first.heads, second.heads + first.order), dtype=np.int64)
    arcs = np.arange(len(tails))
    plain = tails != heads
    ends, incident_bounds = _group(np.concatenate((tails, heads[plain])), len(side))
    kin, kin_bounds = _group(2 * labels + side, 2 * labels.max(initial=0) + 2)
    same = np.concatenate((identities.first, identities.second + first.order))
    by_vertex, same_bounds = _group(same, len(side))
    points = np.tile(identities.points, 2)[by_vertex]
    return kernels.Pair(
        side=side,
        labels=labels,
        tails=tails,
        heads=heads,
        arc_bounds=np.array([0, len(first.tails), len(tails)]),
        incident=np.concatenate((arcs, arcs[plain]))[ends],
        incident_bounds=incident_bounds,
        kin=kin,
        kin_bounds=kin_bounds,
        same_as=np.roll(same, len(identities.first))[by_vertex],
        same_bounds=same_bounds,
        points=points,
        pull=np.sqrt(points).astype(np.int64),  # arcs must be able to outweigh the dearest
        may_merge="m" in metric,
        may_delete="d" in metric,
    )


def _group(keys: kernels.Longs, count: int) -> tuple[kernels.Longs, kernels.Longs]:
    """The positions of `keys` in sorted order, and where each key's stretch begins."""
    order = np.argsort(keys, kind="stable")
    bounds = np.searchsorted(keys[order], np.arange(count + 1))
    return order, bounds


def _state_at(pair: kernels.Pair, start: Common, slots: int, seed: int) -> kernels.State:
    order = len(pair.side)
    state = kernels.State(
        slot=np.full(order, DELETED),
        best=np.concatenate((start.first, start.second), dtype=np.int64),
        crowd=np.zeros((slots, 2), np.int64),
        member=np.full((slots, 2), kernels.NOBODY),
        after=np.zeros(order, np.int64),
        before=np.zeros(order, np.int64),
        weight=np.full(len(pair.tails), kernels.BASE_WEIGHT),
        load=np.zeros((slots, slots, 2), np.int32),
        plan=np.zeros((order + 4, 3), np.int64),
        counters=np.zeros(kernels.RAISED + 1, np.int64),
        random=random_state(seed),
    )
    kernels.load_start(pair, state, start.size)
    state.counters[kernels.BEST_SIZE] = start.size
    return state
