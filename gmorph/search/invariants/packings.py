"""Two families of optimisation problems on one graph whose optimum no reduction can raise.

Both are NP-hard, so each gives proved bounds, which nearly always meet.
"""

from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.search.prepared import Adjacency
from gmorph.search.problem import Limits
from gmorph.search.solvers.cpsat_setup import new_model, solve

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

Flags = NDArray[np.bool_]
Arc = tuple[int, int]
# Work and not time, so that the bounds are the same on every machine.
_EFFORT = Limits(work=10_000_000)
# On larger graphs that effort is seldom enough for any bound, so only the plain ones are given.
_MOST_ARCS = 1500


class Packing(NamedTuple):
    """The most arcs that were found, and a number that no choice of arcs exceeds."""

    arcs: list[Arc]
    most: int


def independent_arcs(graph: Adjacency, eligible: Flags, optimise: bool = True) -> Packing:
    """The most eligible arcs of which no two touch or are joined by an arc.

    A preimage of each such arc of the target gives as many in the source, since arcs go to arcs.
    That needs the preimages of an eligible arc to be eligible.
    """
    arcs = _arcs(graph, eligible)
    plain = Packing(
        _greedy_independent(graph, arcs),
        min(len(set(end)) for end in (graph.tails[eligible], graph.heads[eligible])),
    )
    if len(plain.arcs) == plain.most or len(graph.tails) > _MOST_ARCS or not optimise:
        return plain
    model = new_model()
    chosen: dict[frozenset[int], IntVar] = {}
    at: defaultdict[int, list[IntVar]] = defaultdict(list)
    for ends in dict.fromkeys(map(frozenset, arcs)):
        chosen[ends] = model.new_bool_var("")
        for end in ends:
            at[end].append(chosen[ends])
    used = {vertex: model.new_bool_var("") for vertex in at}
    for vertex, touching in at.items():
        model.add_exactly_one([*touching, ~used[vertex]])
    for ends in dict.fromkeys(map(frozenset, _arcs(graph, graph.tails != graph.heads))):
        if ends <= used.keys():
            model.add(sum(used[end] for end in ends) - chosen.get(ends, 0) <= 1)
    one_each = {frozenset(arc): arc for arc in arcs}
    return _maximise(model, {one_each[ends]: flag for ends, flag in chosen.items()}, plain)


def arcs_avoiding(graph: Adjacency, unwanted: Flags, optimise: bool = True) -> Packing:
    """The most arcs that can remain once deleting vertices has removed every unwanted arc.

    The preimage of what remains of the target has as many arcs or more, and no unwanted one.
    That needs the image of an unwanted arc to be unwanted.
    """
    plain = Packing(_plain_avoiding(graph, unwanted), int(np.count_nonzero(~unwanted)))
    if len(plain.arcs) == plain.most or len(graph.tails) > _MOST_ARCS or not optimise:
        return plain
    model = new_model()
    kept = [model.new_bool_var("") for _ in graph.labels]
    for tail, head in _arcs(graph, unwanted):
        model.add_bool_or([~kept[tail], ~kept[head]])
    remaining = {}
    for tail, head in _arcs(graph, ~unwanted):
        remaining[tail, head] = model.new_bool_var("")
        model.add_bool_and([kept[tail], kept[head]]).only_enforce_if(remaining[tail, head])
    return _maximise(model, remaining, plain)


def _greedy_independent(graph: Adjacency, arcs: list[Arc]) -> list[Arc]:
    degree = np.diff(graph.start).tolist()
    blocked: set[int] = set()
    chosen = []
    for ends in sorted(arcs, key=lambda arc: degree[arc[0]] + degree[arc[1]]):
        if blocked.isdisjoint(ends):
            chosen.append(ends)
            for end in ends:
                blocked.update(graph.neighbour[graph.start[end] : graph.start[end + 1]].tolist())
    return chosen


def _plain_avoiding(graph: Adjacency, unwanted: Flags) -> list[Arc]:
    """What remains after deleting, of each unwanted arc, the end with fewer other arcs."""
    worth = np.bincount(
        np.append(graph.tails[~unwanted], graph.heads[~unwanted]), minlength=len(graph.labels)
    )
    kept = np.ones(len(graph.labels), np.bool_)
    for tail, head in _arcs(graph, unwanted):
        if kept[tail] and kept[head]:
            kept[tail if worth[tail] < worth[head] else head] = False
    return _arcs(graph, kept[graph.tails] & kept[graph.heads])


def _arcs(graph: Adjacency, selected: Flags) -> list[Arc]:
    return list(zip(graph.tails[selected].tolist(), graph.heads[selected].tolist(), strict=True))


def _maximise(model: "CpModel", counted: dict[Arc, "IntVar"], plain: Packing) -> Packing:
    model.maximize(sum(counted.values()))
    # With every constraint in the linear relaxation, the bounds meet several times sooner.
    solver, status = solve(model, _EFFORT, linearization_level=2)
    if status not in ("OPTIMAL", "FEASIBLE"):
        return plain
    proved = int(np.ceil(solver.best_objective_bound - 1e-6))
    found = [arc for arc, flag in counted.items() if solver.boolean_value(flag)]
    return Packing(max(found, plain.arcs, key=len), min(proved, plain.most))
