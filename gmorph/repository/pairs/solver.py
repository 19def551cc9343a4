"""Deciding pairs of a run's classes, with each graph prepared only once."""

import time
from functools import cache

from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.results import STATUS_NAMES, Results
from gmorph.repository.store.answers import NO_IMAGE, SearchRecord
from gmorph.search.decide import decide, warm_up
from gmorph.search.prepared import prepare
from gmorph.search.problem import Decision, Limits


class Solver:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._relation, self._engine = results.relation, results.settings["engine"]
        self._prepared = cache(lambda number: prepare(results.class_graphs[number]))
        self._named_graph = cache(self._new_named_graph)
        warm_up(self._relation, self._engine)
        if results.constraints and results.constraints.connected:
            warm_up_joining(self._relation)

    def answer(self, source: int, target: int, limits: Limits) -> SearchRecord:
        """Decide a pair, and give the outcome as the store keeps it."""
        started, keys = time.monotonic(), self._results.class_keys
        decision = self.decide(source, target, limits)
        return SearchRecord(
            source=keys[source],
            target=keys[target],
            status=STATUS_NAMES.index(decision.status),
            decided_by=self._engine if decision.status == "unknown" else decision.decided_by,
            seconds=time.monotonic() - started,
            limit=limits.seconds,
            image=NO_IMAGE if decision.image is None else decision.image,
        )

    def decide(self, source: int, target: int, limits: Limits) -> Decision:
        if self._results.constraints:
            return self.question(source, target).decide(limits)
        graphs = self._prepared(source), self._prepared(target)
        return decide(*graphs, self._relation, limits, engine=self._engine)

    def question(self, source: int, target: int) -> Question:
        named_graphs = self._named_graph(source), self._named_graph(target)
        return Question(*named_graphs, self._relation, self._results.constraints, self._engine)

    def _new_named_graph(self, number: int) -> NamedGraph:
        results, name = self._results, self._results.classes[number][0]
        return NamedGraph(results.graph(name), results.class_graphs[number], results.position(name))
