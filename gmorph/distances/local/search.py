"""Drives the compiled local search for a common reduction."""

from functools import cache

import numpy as np

from gmorph.distances.common import Common, Metric, nothing_in_common
from gmorph.distances.local import kernels
from gmorph.graphs.packed import DELETED, Ints, PackedGraph, from_arcs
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
) -> Common:
    """Grow `start` towards `goal` vertices, which the counts of each label must allow.

    The work limit counts trials of a move.
    """
    clock = Allowance(limits)
    pair = _join(first, second, metric)
    state = _blank_state(pair, np.concatenate((start.first, start.second)), goal, limits.seed)
    kernels.load_start(pair, state, start.size)
    state.counters[kernels.BEST_SIZE] = start.size
    while state.counters[kernels.BEST_SIZE] < goal and not clock.over:
        kernels.improve(pair, state, goal, int(min(clock.work_left, _TRIALS_PER_CALL)))
        clock.work_left -= _TRIALS_PER_CALL
    size = int(state.counters[kernels.BEST_SIZE])
    return Common(size, *np.split(state.best.astype(np.int32), [first.order]))


@cache
def compile_kernels() -> None:
    """Compile or load the kernels now, so that no time limit pays for it."""
    dot = from_arcs([0], [])
    search_common(dot, dot, "md", nothing_in_common(dot, dot), 1, Limits(work=1))


def _join(first: PackedGraph, second: PackedGraph, metric: Metric) -> kernels.Pair:
    side = np.repeat(np.arange(2), (first.order, second.order))
    labels = np.concatenate((first.labels, second.labels), dtype=np.int64)
    tails = np.concatenate((first.tails, second.tails + first.order), dtype=np.int64)
    heads = np.concatenate((first.heads, second.heads + first.order), dtype=np.int64)
    arcs = np.arange(len(tails))
    plain = tails != heads
    ends, incident_bounds = _group(np.concatenate((tails, heads[plain])), len(side))
    kin, kin_bounds = _group(2 * labels + side, 2 * labels.max(initial=0) + 2)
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
        may_merge="m" in metric,
        may_delete="d" in metric,
    )


def _group(keys: kernels.Longs, count: int) -> tuple[kernels.Longs, kernels.Longs]:
    """The positions of `keys` in sorted order, and where each key's stretch begins."""
    order = np.argsort(keys, kind="stable")
    bounds = np.searchsorted(keys[order], np.arange(count + 1))
    return order, bounds


def _blank_state(pair: kernels.Pair, start: Ints, slots: int, seed: int) -> kernels.State:
    order = len(start)
    return kernels.State(
        slot=np.full(order, DELETED),
        best=start.astype(np.int64),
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
