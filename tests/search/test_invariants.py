import itertools
import random
from collections import Counter

import numpy as np
import pytest

from gmorph.search.invariants import packings
from gmorph.search.invariants.counts import counts_of, shortage
from gmorph.search.invariants.screening import INVARIANTS, SCREEN_NAMES, profile, screen
from gmorph.search.prepared import prepare
from tests.oracle import random_graph, random_pair, random_reduction, reduces


def optimum(invariant, graph):
    arcs = list(zip(graph.adjacency.tails, graph.adjacency.heads, strict=True))
    selected = set(itertools.compress(arcs, invariant.select(graph.adjacency)))
    best = 0
    for flags in itertools.product([0, 1], repeat=graph.order):
        inside = [(u, v) for u, v in arcs if flags[u] and flags[v]]
        if invariant.solve is packings.arcs_avoiding:
            best = max(best, 0 if selected.intersection(inside) else len(inside))
        else:
            links = {frozenset(arc) for arc in inside if arc[0] != arc[1]}
            if len(frozenset().union(*links)) == 2 * len(links):
                best = max(best, len({frozenset(arc) for arc in selected.intersection(inside)}))
    return best


@pytest.mark.parametrize("too_large_to_solve", [False, True])
def test_bounds_hold_the_optimum(too_large_to_solve, monkeypatch):
    if too_large_to_solve:
        monkeypatch.setattr(packings, "_MOST_ARCS", 0)
    rng = random.Random(1)
    for _ in range(40):
        graph = prepare(
            random_graph(rng, 7, 2, rng.uniform(0.1, 0.4), bipartite=rng.random() < 0.5)
        )
        for invariant in INVARIANTS:
            lower, upper = invariant.bounds(graph)
            assert lower <= optimum(invariant, graph) <= upper
            assert too_large_to_solve or lower == upper


def test_no_reduction_raises_an_invariant():
    rng = random.Random(2)
    for _ in range(80):
        source = random_graph(rng, 10, 2, rng.uniform(0.1, 0.3), bipartite=rng.random() < 0.6)
        pair = prepare(source), prepare(random_reduction(rng, source, rng.randint(1, 2))[0])
        assert not any(invariant.shortage(*pair) for invariant in INVARIANTS)


def test_each_count_fires_and_agrees_with_brute_force():
    rng, fired = random.Random(3), set()
    for _ in range(600):
        source, target = map(prepare, random_pair(rng))
        if shortage(source, target):
            assert not reduces(source.packed, target.packed)
            fired.add(next(iter(counts_of(target) - counts_of(source)))[0])
    assert fired == {"vertices", "arcs", "one-way arcs"}


def test_each_invariant_fires_beyond_the_counts_and_agrees_with_brute_force():
    rng, fired = random.Random(4), Counter()
    sizes = [rng.randint(4, 7) for _ in range(120)]
    graphs = [prepare(random_graph(rng, order, bipartite=True)) for order in sizes]
    reasons = screen(np.stack([profile(graph) for graph in graphs]))
    for (row, source), (column, target) in itertools.product(enumerate(graphs), repeat=2):
        name = SCREEN_NAMES[reasons[row, column]]
        assert (name == "count") == bool(shortage(source, target))
        if name != "count":
            firing = [invariant for invariant in INVARIANTS if invariant.shortage(source, target)]
            assert name == (firing[0].name if firing else "")
            if any(fired[invariant] < 15 for invariant in firing):
                fired.update(firing)
                assert not reduces(source.packed, target.packed)
    assert set(fired) == set(INVARIANTS)
