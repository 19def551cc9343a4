"""Searching one shard of a round."""

import time

import numpy as np

from gmorph.files.atomic import write_json
from gmorph.repository import schedule
from gmorph.repository.answers import Answer, KeyIndex, decode, encode, read_batches
from gmorph.repository.inference import Implications
from gmorph.repository.progress import Progress
from gmorph.repository.results import Results
from gmorph.repository.rounds import read_plan, round_folder, shard_file
from gmorph.repository.segments import SegmentReader, SegmentWriter
from gmorph.repository.solver import Solver
from gmorph.repository.statuses import STATUS_NAMES, UNKNOWN, Statuses
from gmorph.search.problem import Limits

_SECONDS_BETWEEN_EXCHANGES = 0.5


class _Exchange:
    """Stores a shard's answers, and learns those of all shards of the round as they appear."""

    def __init__(self, results: Results, status: Statuses, token: str, writer: SegmentWriter):
        self._transitive = results.transitive
        self._implications = Implications(status)
        self._index = KeyIndex(results.class_keys)
        self._reader = SegmentReader(results.answer_folder, token)
        self._writer = writer
        self._pending: list[Answer] = []
        self._searched = np.zeros(status.shape, bool)
        self.due = 0.0

    def is_open(self, source: int, target: int) -> bool:
        if self._transitive and (status := self._implications.status(source, target)):
            self._implications.add(source, target, status)
            return False
        return not self._searched[source, target]

    def add(self, source: int, target: int, answer: Answer) -> None:
        self._pending.append(answer)
        self._implications.add(source, target, answer.status)

    def store(self) -> None:
        pending, self._pending = self._pending, []
        if pending:
            self._writer.append(encode(pending))

    def synchronise(self) -> None:
        self.store()
        for payload in self._reader.new_payloads():
            rows = decode(payload).rows
            sources, targets = (self._index.positions(rows[end]) for end in ("source", "target"))
            self._searched[sources, targets] = True
            for answer in np.column_stack((sources, targets, rows["status"])).tolist():
                self._implications.add(*answer)
        self.due = time.monotonic() + _SECONDS_BETWEEN_EXCHANGES


def search_shard(results: Results, round_number: str, shard_number: str) -> None:
    """Search a shard's pairs in order until they, or the budget, run out."""
    number, shard = int(round_number), int(shard_number)
    folder = round_folder(results, number)
    plan = read_plan(folder)
    with np.load(folder / "pairs.npz") as planned:
        pairs, status = schedule.deal(planned["pairs"], shard, plan.shards), planned["status"]
    solver, keys = Solver(results), results.class_keys
    seed = results.settings["seed"] * schedule.MAX_ROUNDS + number
    gave_up = results.settings["engine"]

    # A shard that was interrupted has already used part of its time.
    prefix = f"{plan.token}-{shard}-"
    earlier = read_batches(results.answer_folder, prefix)
    started = time.monotonic() - sum(float(batch.rows["seconds"].sum()) for batch in earlier)
    progress = Progress(f"round {number + 1}, shard {shard + 1}:", len(pairs), "pairs")

    with SegmentWriter(results.answer_folder, prefix) as writer:
        exchange = _Exchange(results, status, plan.token, writer)
        try:
            for source, target in pairs.tolist():
                now = time.monotonic()
                if (limit := min(plan.limit, started + plan.seconds - now)) <= 0:
                    break
                # An answer does not wait in memory through a search that may be long.
                if now + limit / 2 >= exchange.due:
                    exchange.synchronise()
                if exchange.is_open(source, target):
                    now = time.monotonic()
                    decision = solver.decide(source, target, Limits(seconds=limit, seed=seed))
                    code = STATUS_NAMES.index(decision.status)
                    method = gave_up if code == UNKNOWN else decision.decided_by
                    facts = (code, method, time.monotonic() - now, limit, decision.image)
                    exchange.add(source, target, Answer(keys[source], keys[target], *facts))
                progress.advance()
        finally:
            exchange.store()
    write_json(shard_file(folder, shard), {"seconds": time.monotonic() - started})
