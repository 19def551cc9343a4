import random
from collections import Counter

import networkx as nx
import numpy as np

from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import from_arcs, pack_pair
from gmorph.search.decide import decide
from gmorph.search.equal_sizes import compare_degrees, compare_forms
from gmorph.search.portfolio import full_restriction
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits, Restriction
from tests.oracle import random_graph, random_reduction, reduces


def test_both_comparisons_fire_and_agree_with_brute_force():
    rng, seen = random.Random(1), Counter()
    for _ in range(300):
        source = random_graph(rng, 4, rng.randint(1, 2))
        labels, tails, heads = random_reduction(rng, source, 0)[0]
        if rng.random() < 0.6:
            heads = rng.sample(heads.tolist(), len(heads))
        target = from_arcs(labels, list(zip(tails, heads, strict=True)))
        pair = prepare(source), prepare(target)
        decision = compare_forms(*pair, full_restriction(*pair, "sepi", None))
        assert (decision.status == "yes") == reduces(source, target)
        if decision.image is not None:
            require_valid(source, target, decision.image)
        seen[decision.status, compare_degrees(*pair) is not None] += 1
    assert seen.keys() == {("yes", False), ("no", False), ("no", True)}


def test_large_regular_graphs_are_decided_at_once():
    graph, other = (nx.random_regular_graph(3, 400, seed) for seed in (1, 2))
    source, different = map(prepare, pack_pair(graph, other))
    shuffled, _ = random_reduction(random.Random(1), source.packed, 0)
    limits = Limits(work=2 * 10**7)
    assert decide(source, prepare(shuffled), limits=limits)[:2] == ("yes", "isomorphism")
    assert decide(source, different, limits=limits)[:2] == ("no", "equal-size")


def test_a_restriction_leaves_exactly_the_isomorphisms_that_it_allows():
    ring = prepare(from_arcs([0] * 6, [(u, (u + 1) % 6) for u in range(6)]))

    def restricted(*pins):
        allowed = np.ones((6, 6), bool)
        for u, x in pins:
            allowed[u] = np.arange(6) == x
        return decide(ring, ring, restriction=Restriction(allowed, np.zeros(6, bool)))

    for turn in range(6):
        assert restricted((0, turn)).image.tolist() == [(u + turn) % 6 for u in range(6)]
    assert restricted((0, 0), (3, 2)).status == "no"
