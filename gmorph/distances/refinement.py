"""A smallest common refinement: a graph that reduces to each of two graphs.

Its vertex is a couple: the vertex that it becomes in the first graph and in the second, either of
which may be DELETED. Two vertices with the same couple could be merged, so a smallest refinement is
a set of couples, and it may as well have every arc that neither graph forbids.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from gmorph.distances.common import Common, nothing_in_common
from gmorph.distances.identities import Identities
from gmorph.distances.local.search import reunited, search_common
from gmorph.graphs.packed import DELETED, Ints, PackedGraph, from_arcs
from gmorph.search.allowance import Allowance
from gmorph.search.solvers.cpsat_setup import new_model, solve

Couple = tuple[int, int]

# Past this many variables, building the model takes longer than solving it is worth.
_MOST_VARIABLES = 200_000
_ATTEMPTS = 30
_TRIALS = 100_000
_SHARE_FOR_SIZE = 0.8
_SECONDS_FOR_IDENTITIES = 2


def glue(common: Common) -> list[Couple]:
    """Join two graphs along a common reduction.

    That saves one vertex for each common vertex, except where both graphs merge into it.
    """
    groups = [_preimages(image, common.size) for image in (common.first, common.second)]
    couples: list[Couple] = []
    for common_vertex, (ours, theirs) in enumerate(zip(*groups, strict=True), DELETED):
        if common_vertex != DELETED and min(len(ours), len(theirs)) == 1:
            couples += itertools.product(ours, theirs)
        else:
            couples += [(v, DELETED) for v in ours] + [(DELETED, v) for v in theirs]
    return couples


def reglue(
    first: PackedGraph,
    second: PackedGraph,
    common: Common,
    identities: Identities,
    clock: Allowance,
    seed: int,
) -> list[Couple]:
    """The best gluing along `common` or others of its size, since some glue with no loss."""
    fewest, blank = glue(common), nothing_in_common(first, second)
    lossless = first.order + second.order - common.size
    for attempt in range(_ATTEMPTS):
        if len(fewest) == lossless or clock.over:
            break
        limits = clock.limits(_TRIALS, seed + attempt)
        other = search_common(first, second, "md", blank, common.size, limits)
        if len(glue(other)) <= len(fewest):
            mended = reunited(first, second, "md", other, clock.limits(_TRIALS, seed), identities)
            options = fewest, glue(mended.common), glue(other)
            fewest = min(options, key=lambda couples: _cost(couples, identities))
    return fewest


def _cost(couples: list[Couple], identities: Identities) -> tuple[int, int]:
    """Few couples first, and then many that are the same thing."""
    points = identities.by_pair()
    return len(couples), -sum(points.get(couple, 0) for couple in couples)


def _preimages(image: Ints, size: int) -> list[list[int]]:
    """The deleted vertices, and then those that go to each common vertex."""
    groups: list[list[int]] = [[] for _ in range(size + 1)]
    for vertex, to in enumerate(image.tolist()):
        groups[to + 1].append(vertex)
    return groups


def refinement_graph(first: PackedGraph, second: PackedGraph, couples: list[Couple]) -> PackedGraph:
    """The graph on the couples with each arc that one graph has and the other does not forbid."""
    arcs = []
    for side, (graph, other) in enumerate(((first, second), (second, first))):
        numbers = _preimages(np.array([couple[side] for couple in couples], np.int32), graph.order)
        allowed = set(_arcs(other))
        for tail, head in _arcs(graph):
            for arc in itertools.product(numbers[tail + 1], numbers[head + 1]):
                there = tuple(couples[end][1 - side] for end in arc)
                if DELETED in there or there in allowed:
                    arcs.append(arc)
    labels = [
        second.labels[theirs] if ours == DELETED else first.labels[ours] for ours, theirs in couples
    ]
    return from_arcs(labels, arcs)


def _arcs(graph: PackedGraph) -> Iterator[tuple[int, int]]:
    return zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)


def minimise(
    first: PackedGraph,
    second: PackedGraph,
    start: list[Couple],
    lower: int,
    identities: Identities,
    clock: Allowance,
    seed: int,
) -> tuple[list[Couple], int]:
    """Look for fewer couples with CP-SAT. Returns the fewest found and a proved lower bound.

    A second search then looks for as few couples that keep more identities.
    """
    variables = len(first.tails) * second.order + len(second.tails) * first.order
    if len(start) == lower or variables > _MOST_VARIABLES or clock.over:
        return start, lower
    model = new_model()
    chosen = {couple: model.new_bool_var("") for couple in _possible_couples(first, second)}
    mirrored = {couple[::-1]: variable for couple, variable in chosen.items()}
    for graph, other, variable_of in ((first, second, chosen), (second, first, mirrored)):
        successors = [other.heads[other.tails == vertex].tolist() for vertex in range(other.order)]
        partners = [[DELETED, *np.flatnonzero(other.labels == x).tolist()] for x in graph.labels]
        for vertex in range(graph.order):
            model.add_bool_or(variable_of[vertex, partner] for partner in partners[vertex])
        for tail, head in _arcs(graph):
            if clock.over:
                return start, lower
            # An end that the other graph deletes may have any arc. Otherwise both have the arc.
            ways = [variable_of[tail, DELETED], variable_of[head, DELETED]]
            for partner in partners[tail][1:]:
                ways.append(way := model.new_bool_var(""))
                ends = [
                    variable_of[head, to] for to in successors[partner] if (head, to) in variable_of
                ]
                model.add_implication(way, variable_of[tail, partner])
                model.add_bool_or([~way, *ends])
            model.add_bool_or(ways)
    size, fewest = sum(chosen.values()), start
    smaller = model.clone()
    smaller.add_linear_constraint(size, lower, len(start) - 1)
    smaller.minimize(size)
    # The linear relaxation proves nothing here.
    limits = clock.at_most(_SHARE_FOR_SIZE * clock.seconds_left()).limits(seed=seed)
    solver, status = solve(smaller, limits, linearization_level=0)
    if status in ("OPTIMAL", "FEASIBLE"):
        fewest = [couple for couple, variable in chosen.items() if solver.value(variable)]
        lower = max(lower, round(solver.best_objective_bound))
    elif status == "INFEASIBLE":
        lower = len(start)
    if (points := identities.by_pair()) and not clock.over:
        model.add_linear_constraint(size, lower, len(fewest))
        model.maximize(sum(worth * chosen[couple] for couple, worth in points.items()))
        taken = set(fewest)
        for couple, variable in chosen.items():
            model.add_hint(variable, couple in taken)
        limits = clock.at_most(_SECONDS_FOR_IDENTITIES).limits(seed=seed)
        solver, status = solve(model, limits, linearization_level=0)
        if status in ("OPTIMAL", "FEASIBLE"):
            mended = [couple for couple, variable in chosen.items() if solver.value(variable)]
            fewest = min(fewest, mended, key=lambda couples: _cost(couples, identities))
    return fewest, lower


def _possible_couples(first: PackedGraph, second: PackedGraph) -> Iterator[Couple]:
    yield from map(tuple, np.argwhere(first.labels[:, None] == second.labels).tolist())
    yield from ((vertex, DELETED) for vertex in range(first.order))
    yield from ((DELETED, vertex) for vertex in range(second.order))
