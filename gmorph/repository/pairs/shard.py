"""Searching one shard of a round."""

import math
import time

import numpy as np

from gmorph.files.atomic import write_json
from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.inference import Implications
from gmorph.repository.pairs.rounds import Plan, read_plan, round_folder, shard_file
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.pairs.statuses import Statuses
from gmorph.repository.results import Results
from gmorph.repository.runs.progress import Progress
from gmorph.repository.store.answers import KeyIndex, SearchRecord, decode, encode, read_batches
from gmorph.repository.store.segments import SegmentReader, SegmentWriter
from gmorph.search.problem import Limits

_SECONDS_BETWEEN_WRITES = 0.5
# Each shard opens every other's segment, so with many of them each must look less often.
_SECONDS_BETWEEN_READS_PER_SHARD = 0.25


class _Exchange:
    """Stores a shard's answers, and learns those of all shards of the round as they appear."""

    def __init__(self, results: Results, plan: Plan, status: Statuses, writer: SegmentWriter):
        self._transitive = results.transitive
        self._implications = Implications(status)
        self._index = KeyIndex(results.class_keys)
        self._reader = SegmentReader(results.answer_folder, plan.token)
        self._writer = writer
        self._pending: list[SearchRecord] = []
        self._searched = np.zeros(status.shape, bool)
        self._seconds_between_reads = _SECONDS_BETWEEN_READS_PER_SHARD * plan.shards
        self._next_read = self._next_write = -math.inf

    def is_open(self, source: int, target: int) -> bool:
        if self._transitive and (status := self._implications.status(source, target)):
            self._implications.add(source, target, status)
            return False
        return not self._searched[source, target]

    def add(self, source: int, target: int, answer: SearchRecord) -> None:
        self._pending.append(answer)
        self._implications.add(source, target, answer.status)

    def prepare_for(self, limit: float) -> None:
        """Write and read what is due. No answer waits in memory through a long search."""
        now = time.monotonic()
        if now + limit >= self._next_write:
            self.write()
            self._next_write = now + _SECONDS_BETWEEN_WRITES
        if now >= self._next_read:
            self._read()
            self._next_read = time.monotonic() + self._seconds_between_reads

    def write(self) -> None:
        pending, self._pending = self._pending, []
        if pending:
            self._writer.append(encode(pending))

    def _read(self) -> None:
        for payload in self._reader.new_payloads():
            rows = decode(payload).rows
            sources, targets = (self._index.positions(rows[end]) for end in ("source", "target"))
            self._searched[sources, targets] = True
            for answer in np.column_stack((sources, targets, rows["status"])).tolist():
                self._implications.add(*answer)


def search_shard(results: Results, round_number: str, shard_number: str) -> None:
    """Search a shard's pairs in order until they, or the budget, run out."""
    number, shard = int(round_number), int(shard_number)
    folder = round_folder(results, number)
    plan = read_plan(folder)
    with np.load(folder / "pairs.npz") as planned:
        pairs, status = schedule.deal(planned["pairs"], shard, plan.shards), planned["status"]
    solver = Solver(results)
    seed = results.settings["seed"] * schedule.MAX_ROUNDS + number
    progress = Progress(f"round {number + 1}, shard {shard + 1}:", len(pairs), "pairs")

    # A shard that was interrupted has already used part of its time.
    prefix = f"{plan.token}-{shard}-"
    earlier = read_batches(results.answer_folder, prefix)
    started = time.monotonic() - sum(float(batch.rows["seconds"].sum()) for batch in earlier)

    with SegmentWriter(results.answer_folder, prefix) as writer:
        exchange = _Exchange(results, plan, status, writer)
        try:
            for source, target in pairs.tolist():
                if (limit := min(plan.limit, started + plan.seconds - time.monotonic())) <= 0:
                    break
                exchange.prepare_for(limit)
                if exchange.is_open(source, target):
                    limits = Limits(limit, seed=seed, frugal=plan.frugal)
                    answer = solver.answer(source, target, limits)
                    exchange.add(source, target, answer)
                progress.advance()
        finally:
            exchange.write()
    write_json(shard_file(folder, shard), {"seconds": time.monotonic() - started})
