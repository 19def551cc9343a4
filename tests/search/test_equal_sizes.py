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


def test_large_regular_graphs_are_decided_at_once_and_restrictions_hold():
    graph, other = (nx.random_regular_graph(3, 400, seed) for seed in (1, 2))
    source, different = map(prepare, pack_pair(graph, other))
    shuffled, image = random_reduction(random.Random(1), source.packed, 0)
    limits = Limits(work=2 * 10**7)
    assert decide(source, prepare(shuffled), limits=limits)[:2] == ("yes", "isomorphism")
    assert decide(source, different, limits=limits)[:2] == ("no", "equal-size")
    banned = Restriction(np.array(image)[:, None] != np.arange(400), np.zeros(400, bool))
    assert decide(source, prepare(shuffled), "sepi", limits, banned).status != "yes"
