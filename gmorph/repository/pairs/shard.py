"""Deciding one shard of a round's pairs."""

import math
import time
from pathlib import Path

import numpy as np

from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.inference import Implications
from gmorph.repository.pairs.rounds import Plan, read_plan
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.pairs.statuses import Statuses
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import Shard
from gmorph.search.problem import Limits

# Each shard opens every other's segment, so with many of them each must look less often.
_SECONDS_BETWEEN_READS_PER_SHARD = 0.25


class _Exchange:
    """Learns the answers of all shards as they appear in the store."""

    def __init__(self, results: Results, plan: Plan, status: Statuses):
        self._transitive, self._limit = results.transitive, plan.limit
        self.implications = Implications(status)
        self._numbers = {key: number for number, key in enumerate(results.class_keys)}
        self._searches = results.searches()
        self._searched: set[tuple[int, int]] = set()
        self._seconds_between_reads = _SECONDS_BETWEEN_READS_PER_SHARD * plan.shards
        self._next_read = -math.inf

    def is_open(self, source: int, target: int) -> bool:
        if time.monotonic() >= self._next_read:
            self._read()
            self._next_read = time.monotonic() + self._seconds_between_reads
        if self._transitive and (status := self.implications.status(source, target)):
            self.implications.add(source, target, status)
            return False
        return (source, target) not in self._searched

    def _read(self) -> None:
        for record in self._searches.new_records():
            if record.source in self._numbers and record.target in self._numbers:
                pair = self._numbers[record.source], self._numbers[record.target]
                self.implications.add(*pair, record.status)
                if record.status or record.limit == self._limit:
                    self._searched.add(pair)


def decide_pairs(results: Results, round: int, shard: int, spent: Path) -> None:
    """Search a shard's pairs in order until they, or the budget, run out."""
    plan = read_plan(results.file("plan"))
    with np.load(results.file("pairs")) as planned:
        pairs, status = schedule.deal(planned["pairs"], shard, plan.shards), planned["status"]
    solver, exchange = Solver(results), _Exchange(results, plan, status)
    seed = results.settings["seed"] * schedule.MAX_ROUNDS + round
    with Shard(spent, plan.seconds) as job, results.searches().writer() as writer:
        for source, target in job.each(pairs.tolist(), f"round {round + 1}, shard {shard + 1}"):
            if exchange.is_open(source, target):
                limits = Limits(
                    min(plan.limit, job.clock.seconds_left()), seed=seed, frugal=plan.frugal
                )
                writer.prepare_for(limits.seconds)
                writer.add(record := solver.answer(source, target, limits))
                exchange.implications.add(source, target, record.status)
