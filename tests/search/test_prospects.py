"""A search that shares a budget leaves what looks hopeless, and only ever says unknown for it."""

import random
from collections import Counter

from gmorph.search.decide import decide
from gmorph.search.portfolio import Portfolio
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits
from tests.oracle import random_graph, random_reduction


def random_pair(seed, *shapes):
    rng = random.Random(seed)
    return [prepare(random_graph(rng, n, density=d, bipartite=True)) for n, d in shapes]


def test_a_hopeless_pair_takes_a_small_part_of_its_limit():
    pair = random_pair(5, (90, 0.05), (45, 0.07))
    portfolio = Portfolio(*pair, "sepi", Limits(work=2e8, frugal=True), None)
    assert portfolio.decide(None).status == "unknown"
    assert portfolio._spent < 2e8 / 5


def test_the_root_has_its_relaxation_however_vast_the_tree():
    pair = random_pair(3, (110, 0.04), (80, 0.045))
    assert decide(*pair, limits=Limits(work=5e7, frugal=True))[:2] == ("no", "relaxation")


def test_leaving_early_never_turns_a_planted_reduction_into_a_no():
    rng, seen = random.Random(7), Counter()
    for _ in range(60):
        source = random_graph(rng, 70, density=0.05, bipartite=True)
        target, _ = random_reduction(rng, source, 15)
        limits = Limits(work=rng.choice([3e5, 3e6, 3e7]), frugal=True)
        seen[decide(prepare(source), prepare(target), limits=limits).status] += 1
    assert seen.keys() == {"yes", "unknown"}
