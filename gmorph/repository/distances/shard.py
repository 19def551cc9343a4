"""Tightening one shard of the distance matrix, in rounds of growing effort."""

import math
import time
from collections.abc import Hashable
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from gmorph.alignment.network import Network
from gmorph.distances.common import RELATION_OF, Common, normalised
from gmorph.distances.complete_search import clause_estimate
from gmorph.distances.local.search import compile_kernels
from gmorph.distances.local.start import common_of_pairs, same_vertices
from gmorph.distances.pair import PairSearch
from gmorph.repository.distances.knowledge import DistanceKnowledge
from gmorph.repository.distances.triangle import tighten_within
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce
from gmorph.repository.runs.shards import Shard
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import RecordWriter
from gmorph.repository.store.distances import Finding, stored_findings
from gmorph.repository.store.limits import FINISHED
from gmorph.search.decide import warm_up
from gmorph.search.prepared import prepare

# What a pair gets in the first round. Each round gives it _GROWTH times as much.
_TRIALS_PER_VERTEX = 400
_PROOF_SECONDS = 0.02
_GROWTH = 3
_MOST_EFFORT = 16
# The largest formula that the first round tries; it doubles with each round.
_CLAUSES = 3000
_WIDE_GAP = 2
_SECONDS_TO_ALIGN = 5
# No round is begun in which a tightened cell is expected to cost more than both of these.
_PATIENCE_SECONDS = 0.5
_PATIENCE_SHARE = 0.01  # of the stage's time


def tighten_distances(results: Results, shard: int, spent: Path) -> None:
    """Work on a shard's open pairs until they, the budget or the progress run out."""
    metric, seconds = results.settings["metric"], results.seconds_for("distances")
    if seconds:
        announce("searching for distances and best mappings")
        compile_kernels()
        warm_up(RELATION_OF[metric], "native")
    with Shard(spent, seconds) as job, stored_findings(results.store, metric).writer() as writer:
        if job.clock.seconds_left():
            _Tightening(results, shard, job, writer).run()


class _Tightening:
    def __init__(self, results: Results, shard: int, job: Shard, writer: RecordWriter) -> None:
        relation = RELATION_OF[results.settings["metric"]]
        # Where the run has itself searched for these reductions, it had far more time for them.
        self._tries_reductions = relation != results.relation or results.constraints is not None
        self._results, self._shard, self._job, self._writer = results, shard, job, writer
        self._known = DistanceKnowledge(results)

    def run(self) -> None:
        """With more shards than groups, several share each group."""
        groups, shards = self._known.groups, self._results.shards
        parts = -(-shards // len(groups))
        tasks = list(product(groups, range(parts)))[self._shard :: shards]
        for done, (group, part) in enumerate(tasks):
            self._clock = self._job.clock.at_most(
                self._job.clock.seconds_left() / (len(tasks) - done)
            )
            self._prepared = cache(lambda graph: prepare(self._known.graphs[graph]))
            self._model = cache(self._read_model)
            self._tighten(group, part, parts)

    def _tighten(self, group: slice, part: int, parts: int) -> None:
        patience = max(_PATIENCE_SECONDS, _PATIENCE_SHARE * self._clock.seconds_left())
        while not self._clock.over and (cells := self._next_round(group, part, parts)):
            started, tightened = time.monotonic(), 0
            for cell in self._job.each(cells, f"distances, shard {self._shard + 1}"):
                if self._clock.over:
                    return
                tightened += self._attempt(*cell)
            self._writer.prepare_for(math.inf)
            if _GROWTH * (time.monotonic() - started) > patience * max(tightened, 1):
                return

    def _next_round(self, group: slice, part: int, parts: int) -> list[list[int]]:
        """The open pairs that have had the least effort, likely neighbours first.

        Each comes with the floor and ceiling on its common size, and the effort that is due.
        """
        known, numbers = self._known, np.arange(group.start, group.stop)
        known.update()
        lower, upper = tighten_within(known.bounds(group), group)
        due = np.zeros(lower.shape, np.int64)
        for a in numbers.tolist():
            for b, (*_, effort) in known.found[a].items():
                if group.start <= b < group.stop:
                    due[a - group.start, b - group.start] = effort + 1
        waiting = np.triu(lower < upper) & (np.add.outer(numbers, numbers) % parts == part)
        effort = int(due[waiting].min(initial=_MOST_EFFORT + 1))
        if effort > _MOST_EFFORT or _proof_seconds(effort - 1) > self._results.settings["timeout"]:
            return []
        waiting &= due == effort
        total = np.add.outer(known.orders[group], known.orders[group])
        rank = normalised(lower, total).argsort(kind="stable").argsort()
        order = np.minimum(rank, rank.T)[waiting].argsort(kind="stable")
        sizes = ((total - bound)[waiting] / 2 for bound in (upper, lower))
        cells = np.column_stack((numbers[np.argwhere(waiting)], *sizes, due[waiting]))
        return cells[order].astype(int).tolist()

    def _attempt(self, a: int, b: int, floor: int, ceiling: int, effort: int) -> bool:
        """Search one pair and store the outcome. Returns whether a bound moved."""
        known = self._known
        # By their digests, a pair is the same way round in any run.
        first, second = pair = (a, b) if known.digests[a] < known.digests[b] else (b, a)
        start = known.commons.get(pair) or self._first_common(first, second)
        graphs = self._prepared(first), self._prepared(second)
        search = PairSearch(*graphs, known.metric, start, ceiling, floor)
        limit = min(self._results.settings["timeout"], self._clock.seconds_left())
        clock = self._clock.at_most(limit)
        seed = self._results.settings["seed"] * _MOST_EFFORT + effort

        smaller, larger = sorted((graph.packed for graph in graphs), key=lambda g: g.order)
        search.grow(_TRIALS_PER_VERTEX * smaller.order * _GROWTH**effort, clock, seed)
        if self._tries_reductions:
            search.try_reduction(clock.at_most(_proof_seconds(effort)), seed)
        # A proof is worth most where one more step makes the cell exact.
        gap = search.ceiling - search.floor
        worth = effort + (gap == 1) - (gap > _WIDE_GAP)
        if clause_estimate(larger, smaller) <= _CLAUSES * 2**worth:
            search.prove(clock.at_most(_proof_seconds(worth)))

        common = search.checked_common()
        is_news = pair not in known.commons or common.size > start.size
        keys, found = (known.digests[first], known.digests[second]), common if is_news else ()
        finding = Finding(*keys, search.ceiling, effort, *found)
        version = version_in(self._results.manifest, "distances")
        self._writer.add(finding._replace(version=version, limit=limit if clock.over else FINISHED))
        return (search.floor, search.ceiling) != (floor, ceiling)

    def _first_common(self, first: int, second: int) -> Common:
        (a, in_first), (b, in_second) = self._model(first), self._model(second)
        same = same_vertices(a, b, min(_SECONDS_TO_ALIGN, self._clock.seconds_left()))
        graphs = self._known.graphs[first], self._known.graphs[second]
        pairs = ((in_first[v], in_second[x]) for v, x in same)
        return common_of_pairs(*graphs, self._known.metric, pairs)

    def _read_model(self, graph: int) -> tuple[Network, dict[Hashable, int]]:
        """The first model that has this graph, and the number there of each of its vertices."""
        model = self._results.names[np.argmax(self._known.graph_of_model == graph)]
        named, numbers = self._results.network(model), self._results.position(model).tolist()
        return Network(named), dict(zip(named, numbers, strict=True))


def _proof_seconds(effort: int) -> float:
    return _PROOF_SECONDS * _GROWTH**effort
