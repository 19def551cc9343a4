"""Planning a round of search from what the store already holds."""

import json
import math
import secrets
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
from gmorph.repository.store.efforts import left_open_before

# What starting a round's processes takes from the budget.
_START_UP_SECONDS = 2.0


class Plan(NamedTuple):
    """One round. With no shards, the search is over."""

    token: str  # starts the names of the round's segments
    shards: int
    pairs: int
    limit: float  # seconds for each pair
    seconds: float  # what is left of the budget
    timeout: float  # what is left of a pair's timeout
    frugal: bool  # the budget is too small to give every pair its timeout


def round_folder(results: Results, number: int) -> Path:
    return results.work / f"round-{number}"


def shard_file(folder: Path, shard: int) -> Path:
    return folder / f"shard-{shard}.json"


def read_plan(folder: Path) -> Plan:
    return Plan(**json.loads((folder / "plan.json").read_text()))


def plan_round(results: Results, round_number: str) -> None:
    """Choose the next round's time limit and pairs."""
    started, number = time.monotonic(), int(round_number)
    knowledge = Knowledge(results)
    previous, seconds, timeout = _remaining(results, number)
    tried, engine = knowledge.stored.tried, results.settings["engine"]
    wanted = (knowledge.status == UNKNOWN) & ~left_open_before(results)
    wanted &= schedule.worth_retrying(tried, timeout)
    if number:
        seconds -= time.monotonic() - started + _START_UP_SECONDS

    limit, frugal = 0.0, False
    if wanted.any() and seconds > 0 and number < schedule.MAX_ROUNDS:
        affordable = seconds * min(results.shards / int(wanted.sum()), 1)
        if frugal := affordable < min(timeout, seconds):
            affordable /= schedule.SHARE_OF_LIMIT_USED[engine]
        previous = max(previous, float(tried[wanted].min()))
        limit = schedule.next_limit(previous, min(affordable, timeout), engine)
        limit = min(limit, timeout, seconds)
    wanted &= schedule.worth_retrying(tried, limit)

    sizes = np.array([graph.order + len(graph.tails) for graph in results.class_graphs])
    pairs = schedule.by_priority(wanted, tried, sizes)
    shards = min(results.shards, len(pairs))
    plan = Plan(secrets.token_hex(4), shards, len(pairs), limit, seconds, timeout, frugal)
    folder = round_folder(results, number)
    with replacing(folder / "pairs.npz") as path:
        np.savez_compressed(path, pairs=pairs.astype(np.int32), status=knowledge.status)
    write_json(folder / "plan.json", plan._asdict())
    if plan.shards:
        print(
            f"round {number + 1}: {len(pairs):,} open pairs, up to {limit:.3g} s each; "
            f"{math.ceil(seconds):,} s of the budget left",
            file=sys.stderr,
        )


def finished_rounds(results: Results) -> list[dict[str, float]]:
    """The figures of each round, once the search is over."""
    rounds: list[dict[str, float]] = []
    while (plan := read_plan(folder := round_folder(results, len(rounds)))).shards:
        limit, seconds = round(plan.limit, 4), round(_seconds_spent(folder), 2)
        rounds.append({"pairs": plan.pairs, "limit": limit, "seconds": seconds})
    return rounds


def _seconds_spent(folder: Path) -> float:
    """The wall time of a finished round: that of its slowest shard."""
    shards = (shard_file(folder, shard) for shard in range(read_plan(folder).shards))
    return max((json.loads(path.read_text())["seconds"] for path in shards), default=0.0)


def _remaining(results: Results, number: int) -> tuple[float, float, float]:
    """The last round's limit, and what it left of the budget and of a pair's timeout."""
    if number == 0:
        return 0.0, results.seconds_for("pairs"), results.settings["timeout"]
    folder = round_folder(results, number - 1)
    last = read_plan(folder)
    return last.limit, last.seconds - _seconds_spent(folder), last.timeout - last.limit
