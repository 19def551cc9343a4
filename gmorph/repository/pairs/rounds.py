"""Planning a round of search from what the store already holds."""

import math
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.files.atomic import replacing, write_json
from gmorph.kernels.bits import Words
from gmorph.repository.matrices.bits import exclude, holds, row_sizes
from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.efforts import left_open_before
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.plan import Plan, read_plan
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce
from gmorph.repository.runs.shards import seconds_spent
from gmorph.search.batch.rows import LONGEST_LIMIT

# What starting a round's processes takes from the budget.
_START_UP_SECONDS = 2.0
# What a reduction between relatives of this score needs for its best mapping and its chance.
_ARROW_SCORE, _SECONDS_PER_ARROW = 0.2, 0.2
# Of the pairs' time, the most that is handed on for those: before the first round, and in all.
_FIRST_FOR_ARROWS, _MOST_FOR_ARROWS = 0.2, 0.3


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
    if not round:
        so_far = so_far._replace(older_segments=knowledge.segments)
    else:
        seconds = so_far.seconds - (time.monotonic() - started + _START_UP_SECONDS)
        so_far = so_far._replace(seconds=seconds)
    so_far = _with_time_for_arrows(results, knowledge, so_far)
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
        last.timeout - last.limit * last.batches,
        limit=last.limit,
        batches=last.batches,
        earlier=[*last.earlier, figures],
        older_segments=last.older_segments,
        for_arrows=last.for_arrows,
    )


def _with_time_for_arrows(results: Results, knowledge: Knowledge, so_far: Plan) -> Plan:
    """Reductions between relatives get their mappings and chances before strangers get more."""
    share = _MOST_FOR_ARROWS if so_far.earlier else _FIRST_FOR_ARROWS
    # Before the first round, any pair that is not ruled out may be one.
    arrows = _related(results, knowledge.yes if so_far.earlier else ~knowledge.no)
    count = int(((arrows.scores >= _ARROW_SCORE) & np.not_equal(*arrows.pairs.T)).sum())
    needed = count * _SECONDS_PER_ARROW / results.shards * (results.seconds_for("mappings") > 0)
    needed = min(needed - results.seconds_for("mappings"), share * results.seconds_for("pairs"))
    more = max(0.0, min(needed - so_far.for_arrows, so_far.seconds / 2))
    return so_far._replace(seconds=so_far.seconds - more, for_arrows=so_far.for_arrows + more)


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
    engine, wanted = results.settings["engine"], wanted.copy()
    cells, longest, spent = knowledge.history(engine, wanted, set(so_far.older_segments))
    # A pair is charged what it took, as a frugal search often stops far short of its limit.
    left = so_far.timeout - spent
    goes_on = left > longest * schedule.LEAST_GROWTH
    exclude(wanted, *np.divmod(cells[~goes_on], knowledge.count))
    cells, longest, left = cells[goes_on], longest[goes_on], left[goes_on]

    related, count = _related(results, wanted), int(row_sizes(wanted).sum())
    weights = schedule.weights(related.scores, count - len(related.pairs))
    all_have_had = float(longest.min()) if 0 < count == len(cells) else 0
    plan, most = _with_limits(results, so_far, count + (weights - 1).sum(), all_have_had)

    chosen = wanted & ~knowledge.tried(engine, plan.limit / schedule.LEAST_GROWTH)
    exclude(chosen, *related.pairs.T)
    first = []
    for (a, b), weight in zip(related.pairs.tolist(), weights.tolist(), strict=True):
        cell = a * knowledge.count + b
        tried = slice(*np.searchsorted(cells, (cell, cell + 1)))
        allowed = min(plan.limit * weight, float(left[tried].min(initial=most)))
        if allowed > longest[tried].sum() * schedule.LEAST_GROWTH:
            first.append((a, b, allowed))
    short = zip(cells[left < plan.limit].tolist(), left[left < plan.limit].tolist(), strict=True)
    time_left = [(*divmod(cell, knowledge.count), seconds) for cell, seconds in short]
    return plan._replace(related=first, time_left=time_left), chosen


def _with_limits(
    results: Results, so_far: Plan, shares: float, all_have_had: float
) -> tuple[Plan, float]:
    """The limits of a round whose time goes into so many shares, and the most for any pair."""
    engine, timeout = results.settings["engine"], so_far.timeout
    affordable = so_far.seconds * min(results.shards / max(shares, 1), 1)
    stretched = affordable / schedule.SHARE_OF_LIMIT_USED[engine]
    # A frugal search may stop early, so it must not count as one that has had the whole timeout.
    frugal = bool(stretched < min(timeout / 2, so_far.seconds))
    most = min(timeout / 2 if frugal else timeout, so_far.seconds)
    previous = max(0 if so_far.batches else so_far.limit, all_have_had)
    share = stretched if frugal else min(affordable, timeout)
    limit = float(
        min(schedule.next_limit(previous, share, engine, frugal and so_far.batches), most)
    )
    least = schedule.least_limit(previous, engine) if frugal else limit
    return so_far._replace(limit=limit, least_limit=least, batches=False, frugal=frugal), most


def _related(results: Results, wanted: Words) -> _Related:
    """The wanted pairs of relatives, in both directions, the closest first."""
    table = np.load(results.file("relatives"))
    table = table[np.argsort(-table["score"], kind="stable")]
    ends = results.class_of[np.column_stack((table["model"], table["relative"]))]
    pairs, scores = np.hstack((ends, ends[:, ::-1])).reshape(-1, 2), table["score"].repeat(2)
    places = np.flatnonzero(holds(wanted, *pairs.T))
    places = np.sort(places[np.unique(pairs[places], axis=0, return_index=True)[1]])
    return _Related(pairs[places], scores[places].astype(float))
