"""Planning a round of search from what the store already holds."""

import json
import math
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.files.atomic import replacing, write_json
from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.statuses import UNKNOWN
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import seconds_spent
from gmorph.repository.store.efforts import left_open_before

# What starting a round's processes takes from the budget.
_START_UP_SECONDS = 2.0


class Plan(NamedTuple):
    """One round. With no shards, the search is over."""

    shards: int
    pairs: int
    limit: float  # seconds for each pair
    seconds: float  # what is left of the budget
    timeout: float  # what is left of a pair's timeout
    frugal: bool  # the budget is too small to give every pair its timeout
    earlier: list[dict[str, float]]  # the figures of the rounds before it


def read_plan(path: Path) -> Plan:
    return Plan(**json.loads(path.read_text()))


def plan_round(results: Results, round: int, plan: Path, pairs: Path) -> None:
    """Choose the next round's time limit and pairs."""
    started = time.monotonic()
    knowledge = Knowledge(results)
    previous, seconds, timeout, earlier = _remaining(results, round)
    tried, engine = knowledge.stored.tried, results.settings["engine"]
    wanted = (knowledge.status == UNKNOWN) & ~left_open_before(results)
    wanted &= schedule.worth_retrying(tried, timeout)
    if round:
        seconds -= time.monotonic() - started + _START_UP_SECONDS

    limit, frugal = 0.0, False
    if wanted.any() and seconds > 0 and round < schedule.MAX_ROUNDS:
        affordable = seconds * min(results.shards / int(wanted.sum()), 1)
        if frugal := affordable < min(timeout, seconds):
            affordable /= schedule.SHARE_OF_LIMIT_USED[engine]
        previous = max(previous, float(tried[wanted].min()))
        limit = schedule.next_limit(previous, min(affordable, timeout), engine)
        limit = min(limit, timeout, seconds)
    wanted &= schedule.worth_retrying(tried, limit)

    sizes = np.array([graph.order + len(graph.tails) for graph in results.class_graphs])
    chosen = schedule.by_priority(wanted, tried, sizes)
    shards = min(results.shards, len(chosen))
    with replacing(pairs) as path:
        np.savez_compressed(path, pairs=chosen.astype(np.int32), status=knowledge.status)
    write_json(plan, Plan(shards, len(chosen), limit, seconds, timeout, frugal, earlier)._asdict())
    if shards:
        print(
            f"round {round + 1}: {len(chosen):,} open pairs, up to {limit:.3g} s each; "
            f"{math.ceil(seconds):,} s of the budget left",
            file=sys.stderr,
        )


def _remaining(results: Results, number: int) -> tuple[float, float, float, list[dict]]:
    """The last round's limit, what it left of the budget and of the timeout, and all figures."""
    if number == 0:
        return 0.0, results.seconds_for("pairs"), results.settings["timeout"], []
    last = read_plan(results.file("last_plan"))
    slowest = max(map(seconds_spent, results.files("last_spent")))
    figures = {"pairs": last.pairs, "limit": round(last.limit, 4), "seconds": round(slowest, 2)}
    return last.limit, last.seconds - slowest, last.timeout - last.limit, [*last.earlier, figures]
