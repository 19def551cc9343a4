"""Deciding pairs of a run's classes one at a time, with each graph prepared only once."""

import time
from dataclasses import replace
from functools import lru_cache

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.reductions.constrained import Question
from gmorph.reductions.hints import first_hint
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.results import Results
from gmorph.search.allowance import Allowance
from gmorph.search.decide import decide, warm_up
from gmorph.search.prepared import Prepared, prepare
from gmorph.search.problem import Decision, Limits

OUTSIDER = -1

_GRAPHS_KEPT = 2048
# With less time than this, aligning two models would take most of it.
_LEAST_SECONDS_TO_ALIGN = 0.03


class Solver:
    """Graphs go by the number of their class. OUTSIDER is a model that is not in the run."""

    def __init__(self, results: Results, outsider: NamedGraph | None = None) -> None:
        self._results, self._outsider = results, outsider
        self._relation, self._engine = results.relation, results.settings["engine"]
        self._prepared = lru_cache(_GRAPHS_KEPT)(self._new_prepared)
        self._named_graph = lru_cache(_GRAPHS_KEPT)(self._new_named_graph)
        warm_up(self._relation, self._engine)
        if results.constraints and results.constraints.connected:
            warm_up_joining(self._relation)

    def outcome(
        self, source: int, target: int, limits: Limits, related: bool
    ) -> tuple[str, float, Ints]:
        """Decide a pair. Gives the kind of outcome, the seconds and the image, as stored."""
        started, hint = time.monotonic(), None
        if related and limits.seconds >= _LEAST_SECONDS_TO_ALIGN:
            clock = Allowance(limits)
            hint = first_hint(self.question(source, target), limits.seconds)
            limits = replace(limits, seconds=clock.seconds_left())
        status, decided_by, image, _ = self.decide(source, target, limits, hint)
        kind = f"{status} {self._engine if status == 'unknown' else decided_by}"
        return kind, time.monotonic() - started, np.zeros(0, np.int32) if image is None else image

    def decide(self, source: int, target: int, limits: Limits, hint: Ints | None) -> Decision:
        if self._results.constraints:
            return self.question(source, target).decide(limits, hint)
        graphs = self._prepared(source), self._prepared(target)
        return decide(*graphs, self._relation, limits, hint=hint, engine=self._engine)

    def question(self, source: int, target: int) -> Question:
        named_graphs = self._named_graph(source), self._named_graph(target)
        return Question(*named_graphs, self._relation, self._results.constraints, self._engine)

    def _new_prepared(self, number: int) -> Prepared:
        if number == OUTSIDER:
            return self._named_graph(number).prepared
        return prepare(self._results.class_graphs[number])

    def _new_named_graph(self, number: int) -> NamedGraph:
        if number == OUTSIDER and self._outsider:
            return self._outsider
        results, name = self._results, self._results.classes[number][0]
        return NamedGraph(
            results.network(name), results.class_graphs[number], results.position(name)
        )
