"""Deciding pairs of a run's classes, with each graph prepared only once."""

from functools import cache

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import from_arcs
from gmorph.reductions.constrained import Question
from gmorph.reductions.operand import Operand
from gmorph.repository.results import Results
from gmorph.search.decide import decide
from gmorph.search.prepared import prepare
from gmorph.search.problem import Decision, Engine, Limits


def warm_up(relation: Relation, engine: Engine) -> None:
    """Load or compile the kernels, which should not count against a pair's time."""
    source, target = from_arcs([0, 0, 1], [(0, 2), (1, 2)]), from_arcs([0, 1], [(0, 1)])
    decide(prepare(source), prepare(target), relation, engine=engine)


class Solver:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._relation, self._engine = results.relation, results.settings["engine"]
        self._prepared = cache(lambda number: prepare(results.class_graphs[number]))
        self._operand = cache(self._new_operand)
        warm_up(self._relation, self._engine)

    def decide(self, source: int, target: int, limits: Limits) -> Decision:
        if self._results.constraints:
            return self.question(source, target).decide(limits)
        graphs = self._prepared(source), self._prepared(target)
        return decide(*graphs, self._relation, limits, engine=self._engine)

    def question(self, source: int, target: int) -> Question:
        operands = self._operand(source), self._operand(target)
        return Question(*operands, self._relation, self._results.constraints, self._engine)

    def _new_operand(self, number: int) -> Operand:
        results, name = self._results, self._results.classes[number][0]
        return Operand(results.graph(name), results.class_graphs[number], results.position(name))
