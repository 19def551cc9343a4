"""Planning a round of search from what the store already holds."""

import math
import time
from bisect import bisect_left
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.files.atomic import replacing, write_json
from gmorph.kernels.bits import Words
from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.bit_matrices import holds, row_sizes
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.plan import Plan, read_plan
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce
from gmorph.repository.runs.shards import seconds_spent
from gmorph.repository.store.efforts import left_open_before
from gmorph.search.batch.rows import LONGEST_LIMIT

# What starting a round's processes takes from the budget.
_START_UP_SECONDS = 2.0


class _Related(NamedTuple):
    pairs: NDArray[np.intp]
    scores: NDArray[np.float64]


def has_batches(results: Results) -> bool:
    plain = results.relation == "sepi" and not results.constraints
    return plain and results.settings["engine"] == "native"


def plan_round(results: Results, round: int, plan: Path, pairs: Path) -> None:
    """Choose the next round's kind, time limit and pairs."""
    started = time.monotonic()
    knowledge, so_far = Knowledge(results), _after_last_round(results, round)
    wanted = knowledge.unknown() & ~left_open_before(results)
    if round:
        seconds = so_far.seconds - (time.monotonic() - started + _START_UP_SECONDS)
        so_far = so_far._replace(seconds=seconds)
    if so_far.seconds <= 0 or round >= schedule.MAX_ROUNDS:
        wanted[:] = 0
    next_round, chosen = so_far, wanted
    if wanted.any():
        planned = _batches(results, knowledge, wanted, so_far)
        next_round, chosen = planned or _single_searches(results, knowledge, wanted, so_far)
    counts = row_sizes(chosen)
    total = int(counts.sum()) + len(next_round.related)
    next_round = next_round._replace(
        shards=min(results.shards, total),
        pairs=total,
        counts=counts.tolist(),
        segments=knowledge.segments,
    )
    with replacing(pairs) as path:
        np.save(path, np.stack((knowledge.yes, knowledge.no, chosen)))
    write_json(plan, next_round._asdict())
    if total:
        announce(
            f"round {round + 1}: {total:,} open pairs, up to {next_round.limit:.3g} s each; "
            f"{math.ceil(next_round.seconds):,} s of the budget left"
        )


def _after_last_round(results: Results, number: int) -> Plan:
    """A round of no pairs, with what the last one left of the budget and of a pair's timeout."""
    if number == 0:
        return Plan(results.seconds_for("pairs"), results.settings["timeout"])
    last = read_plan(results.file("last_plan"))
    slowest = max(map(seconds_spent, results.files("last_spent")))
    figures = {"pairs": last.pairs, "limit": round(last.limit, 4), "seconds": round(slowest, 2)}
    return Plan(
        last.seconds - slowest,
        last.timeout - last.limit,
        limit=last.limit,
        batches=last.batches,
        earlier=[*last.earlier, figures],
        spent_on_related=last.spent_on_related,
    )


def _batches(
    results: Results, knowledge: Knowledge, wanted: Words, so_far: Plan
) -> tuple[Plan, Words] | None:
    """A round of batches, for as long as those have much to gain."""
    if not has_batches(results) or (so_far.earlier and not so_far.batches):
        return None
    count = int(row_sizes(wanted).sum())
    affordable = so_far.seconds * min(results.shards / count, 1)
    limit = min(schedule.BATCH_LIMIT_RATIO * affordable, LONGEST_LIMIT, so_far.timeout / 2)
    chosen = wanted & ~knowledge.tried("batch", limit / schedule.BATCH_GROWTH)
    if not chosen.any() or (so_far.earlier and 2 * row_sizes(chosen).sum() < count):
        return None
    least = schedule.SHORTEST_BATCH_LIMIT
    return so_far._replace(limit=limit, least_limit=least, batches=True), chosen


def _single_searches(
    results: Results, knowledge: Knowledge, wanted: Words, so_far: Plan
) -> tuple[Plan, Words]:
    """A round of the full search, in which relatives come first and get more."""
    engine, seconds, timeout = results.settings["engine"], so_far.seconds, so_far.timeout
    wanted = wanted & ~knowledge.tried(engine, timeout / schedule.LEAST_GROWTH)
    related, count = _related(results, wanted), int(row_sizes(wanted).sum())
    weights = schedule.weights(related.scores, count - len(related.pairs))
    affordable = seconds * min(results.shards / max(count + (weights - 1).sum(), 1), 1)
    # A frugal search may stop early, so it must not count as one that has had the whole timeout.
    stretched = affordable / schedule.SHARE_OF_LIMIT_USED[engine]
    if frugal := bool(stretched < min(timeout / 2, seconds)):
        affordable = stretched
    most = min(timeout / 2 if frugal else timeout, seconds)
    previous = max(0 if so_far.batches else so_far.limit, _least_tried(knowledge, engine, wanted))
    limit = schedule.next_limit(
        previous, min(affordable, timeout), engine, frugal and so_far.batches
    )
    limit = min(limit, most)
    least = schedule.least_limit(previous, engine) if frugal else limit

    # A relative has had longer limits than the others, so it has less of its timeout left.
    spent = dict(so_far.spent_on_related)
    tried = _longest_limits(knowledge, engine, related.pairs)
    chosen = wanted & ~knowledge.tried(engine, limit / schedule.LEAST_GROWTH)
    first = []
    for (a, b), weight, longest in zip(related.pairs.tolist(), weights, tried, strict=True):
        chosen[a, b >> 6] &= ~(np.int64(1) << (b & 63))
        extra = spent.get(f"{a} {b}", 0)
        allowed = min(limit * weight, timeout - extra, most)
        if allowed > longest * schedule.LEAST_GROWTH:
            first.append((a, b, float(allowed)))
            spent[f"{a} {b}"] = extra + float(allowed) - limit
    plan = so_far._replace(limit=limit, least_limit=least, batches=False, frugal=frugal)
    return plan._replace(related=first, spent_on_related=spent), chosen


def _related(results: Results, wanted: Words) -> _Related:
    """The wanted pairs of relatives, in both directions, the closest first."""
    table = np.load(results.file("relatives"))
    table = table[np.argsort(-table["score"], kind="stable")]
    ends = results.class_of[np.column_stack((table["model"], table["relative"]))]
    pairs, scores = np.hstack((ends, ends[:, ::-1])).reshape(-1, 2), table["score"].repeat(2)
    places = np.flatnonzero(holds(wanted, *pairs.T))
    places = np.sort(places[np.unique(pairs[places], axis=0, return_index=True)[1]])
    return _Related(pairs[places], scores[places].astype(float))


def _least_tried(knowledge: Knowledge, engine: str, wanted: Words) -> float:
    """A limit that every wanted pair has had, in this run or an earlier one."""
    limits = sorted({attempts.limit for attempts in knowledge.searched.attempts[engine]})
    place = bisect_left(
        limits, True, key=lambda limit: bool((wanted & ~knowledge.tried(engine, limit)).any())
    )
    return limits[place - 1] if place else 0


def _longest_limits(knowledge: Knowledge, engine: str, pairs: NDArray[np.intp]) -> list[float]:
    longest = dict.fromkeys(map(tuple, pairs.tolist()), 0.0)
    for source, targets, limit in knowledge.searched.attempts[engine]:
        for target in targets.tolist():
            if (source, target) in longest:
                longest[source, target] = max(longest[source, target], limit)
    return list(longest.values())
