"""Deciding one shard of a round's pairs."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import as_flags
from gmorph.repository.matrices.bits import include
from gmorph.repository.matrices.files import mapped
from gmorph.repository.matrices.statuses import NO, UNKNOWN, YES
from gmorph.repository.pairs import schedule
from gmorph.repository.pairs.knowledge import class_sizes
from gmorph.repository.pairs.plan import Plan, read_plan
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.pairs.target_order import TargetOrder
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import Shard
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.answers import GONE, SearchRow
from gmorph.search.allowance import Allowance
from gmorph.search.batch.rows import OUTCOMES, BatchSearch, warm_up_batches
from gmorph.search.problem import Limits

# Each shard opens every other's segment, so with many of them each must look less often.
_SECONDS_BETWEEN_READS_PER_SHARD = 0.25


def decide_pairs(results: Results, round: int, shard: int, spent: Path) -> None:
    """Search a shard's pairs in order until they, or the budget, run out."""
    plan = read_plan(results.file("plan"))
    seed = results.settings["seed"] * schedule.MAX_ROUNDS + round
    share = _Share(results, plan, shard)
    # Loading or compiling the kernels takes nothing from the budget.
    if plan.batches:
        warm_up_batches()
    search = BatchSearch(results.class_graphs, seed) if plan.batches else Solver(results)
    with Shard(spent, plan.seconds) as job, share.writer:
        if isinstance(search, BatchSearch):
            rows = share.in_batches(search, job.clock)
        else:
            rows = share.one_by_one(search, job.clock, seed)
        work = f"round {round + 1}, shard {shard + 1}"
        for _ in job.each(rows, work, lambda: share.done / share.total):
            pass


class _Share:
    """A shard's pairs, and the order as it stands, which the answers of all shards add to.

    The searches store their rows as they go, and yield after each so that they can be stopped.
    """

    def __init__(self, results: Results, plan: Plan, shard: int) -> None:
        self._plan, self._shard, self._transitive = plan, shard, results.transitive
        # Only the rows that this shard touches come into its memory.
        self._below, self._refuted, self._wanted = mapped(results.file("pairs"))
        self._sizes = class_sizes(results)
        self._related = list(plan.related[shard :: plan.shards])
        self._tried: dict[int, list[int]] = defaultdict(list)
        self._searches = results.searches()
        self._key_list, self._version = (
            self._searches.key_list,
            version_in(results.manifest, "pairs"),
        )
        self.writer = self._searches.rows.writer()
        self._searches.rows.pass_over([*plan.segments, self.writer.path.name])
        self._next_read, self._limit, self._seconds_left = -math.inf, plan.limit, plan.seconds
        engine = results.settings["engine"]
        self._share_used = schedule.SHARE_OF_LIMIT_USED[engine] if plan.frugal else 1
        self.done, self.total = 0, plan.pairs / plan.shards

    def in_batches(self, search: BatchSearch, clock: Allowance) -> Iterator[None]:
        choice = TargetOrder(self._below)
        for source, targets in self._rows():
            targets = choice.of(targets)
            while len(targets):
                found = search.advance(
                    source, targets, self._limit, self._below, self._refuted[source]
                )
                targets = targets[found.done :]
                self._pace(found.done, clock)
                if len(found.targets):
                    self._store(source, ",".join(OUTCOMES), *found[1:])
                yield
            choice.learn(source)

    def one_by_one(self, solver: Solver, clock: Allowance, seed: int) -> Iterator[None]:
        for source, target, allowed, related in self._pairs(clock):
            self._listen()
            if not self._is_implied(source, target):
                seconds = min(allowed, clock.seconds_left())
                limits = Limits(seconds, seed=seed, frugal=self._plan.frugal)
                self.writer.prepare_for(seconds)
                kind, spent, image = solver.outcome(source, target, limits, related)
                found = np.int32([target]), np.uint8([0]), np.float32([spent])  # type: ignore[arg-type]
                self._learn(self._store(source, kind, *found, seconds, image))
            if related:
                self.done, self._seconds_left = self.done + 1, clock.seconds_left()
            else:
                self._pace(1, clock)
            yield

    def _pace(self, pairs: int, clock: Allowance) -> None:
        """Count these pairs as done, and fit the limit to the time that they took."""
        before, left = self._seconds_left, clock.seconds_left()
        saved = pairs * before / max(self.total - self.done, 1) - (before - left)
        plan, self.done, self._seconds_left = self._plan, self.done + pairs, left
        self._limit = schedule.paced(self._limit, plan.least_limit, plan.limit, saved, left)

    def _relatives(self, clock: Allowance) -> Iterator[tuple[int, int, float, bool]]:
        """Their limits shrink if they would take both more than planned and half of the time."""
        planned = self._share_used * sum(limit for *_, limit in self._related)
        allowance = clock.at_most(max(planned, clock.seconds_left() / 2))
        for source, target, limit in self._related:
            self._listen()
            left = allowance.seconds_left()
            shrunk = min(limit * left / max(planned, 1e-9), left)
            planned -= self._share_used * limit
            if target not in self._tried[source]:
                yield source, target, min(limit, max(shrunk, self._plan.least_limit)), True

    def _pairs(self, clock: Allowance) -> Iterator[tuple[int, int, float, bool]]:
        yield from self._relatives(clock)
        left = {(source, target): seconds for source, target, seconds in self._plan.time_left}
        for source, targets in self._rows():
            # Large targets first: their own reductions are known, and one yes implies them all.
            for target in targets[np.argsort(-self._sizes[targets], kind="stable")].tolist():
                yield source, target, min(self._limit, left.get((source, target), math.inf)), False

    def _rows(self) -> Iterator[tuple[int, Ints]]:
        """Each source with its share of targets. Large sources build on small ones, so go last."""
        counts, first = self._plan.counts, 0
        total = sum(counts)
        for source in np.argsort(self._sizes, kind="stable").tolist():
            ours = (
                schedule.shards_of(first, counts[source], total, self._plan.shards) == self._shard
            )
            first += counts[source]
            if ours.any():
                self._listen()
                targets = np.flatnonzero(as_flags(self._wanted[source], len(counts)))[ours]
                again = np.isin(targets, self._tried.pop(source, []))
                self.done += int(again.sum())
                yield source, targets[~again].astype(np.int32)

    def _is_implied(self, source: int, target: int) -> bool:
        if not self._transitive:
            return False
        reached = self._below[source, target >> 6] >> (target & 63) & 1
        return bool(reached or (self._below[target] & self._refuted[source]).any())

    def _listen(self) -> None:
        """Take in what other shards have found, and what an earlier try of this one did."""
        if time.monotonic() >= self._next_read:
            resuming = self._next_read == -math.inf
            for _, row in self._searches.new_rows():
                self._learn(row)
                if resuming:
                    # The order itself passes over what was decided, where there is one.
                    left = row.statuses == UNKNOWN if self._transitive else slice(None)
                    self._tried[row.source] += row.targets[left].tolist()
            pause = _SECONDS_BETWEEN_READS_PER_SHARD * self._plan.shards
            self._next_read = time.monotonic() + pause

    def _learn(self, row: SearchRow) -> None:
        if self._transitive:
            statuses = np.where(row.targets == GONE, UNKNOWN, row.statuses)
            self._below[row.source] |= np.bitwise_or.reduce(
                self._below[row.targets[statuses == YES]]
            )
            include(self._refuted[row.source], row.targets[statuses == NO])

    def _store(self, source: int, kinds: str, *found: Any) -> SearchRow:
        row = SearchRow(self._key_list, source, kinds, *found)._replace(version=self._version)
        small = np.min_scalar_type(-int(row.images.max(initial=0)) - 1)
        self.writer.add(row._replace(images=row.images.astype(small)))
        return row
