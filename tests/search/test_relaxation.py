"""The linear relaxation: every reduction satisfies it, and its refutations are exact."""

import random
from collections import Counter

import numpy as np
import pytest

from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import from_arcs
from gmorph.search.complete.tree import EXHAUSTED, FOUND, PAUSED, CompleteSearch
from gmorph.search.decide import decide
from gmorph.search.portfolio import full_restriction
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits, Restriction
from gmorph.search.relaxation import pruning
from gmorph.search.relaxation.model import Relaxation
from gmorph.search.relaxation.program import ProgramBuilder
from gmorph.search.relaxation.pruning import PrunedSearch
from gmorph.search.relaxation.weighing import HOPELESS, REFUTED, UNDECIDED, Weighing
from gmorph.search.team import Team, Threads
from tests.oracle import brute_force, random_graph, random_pair, random_reduction


def outcome(pair, restriction):
    program = Relaxation(*pair).program(restriction)
    if program is None:
        return "no option"
    weighing, result = Weighing(program, 10), UNDECIDED
    while result == UNDECIDED and weighing.steps < 500:
        result = weighing.advance(500)
    return result


def only(image, order):
    image = np.array(image, int)
    return Restriction(image[:, None] == np.arange(order), image >= 0)


def test_the_relaxation_fires_and_refutes_nothing_that_brute_force_reduces():
    rng, numbers, seen = random.Random(1), np.random.default_rng(1), Counter()
    for _ in range(1000):
        source, target = random_pair(rng)
        pair = prepare(source), prepare(target)
        if not target.order:
            continue
        allowed = numbers.random((source.order, target.order)) < rng.choice([0.7, 1])
        keep = numbers.random(source.order) < rng.choice([0, 0.3])
        restriction = full_restriction(*pair, "sepi", Restriction(allowed, keep))
        exists = any(
            all(not keep[u] if x < 0 else allowed[u, x] for u, x in enumerate(image))
            for image in brute_force(source, target)
        )
        seen[exists, outcome(pair, restriction)] += 1
    assert not seen[True, REFUTED] + seen[True, "no option"]
    assert seen[False, REFUTED] > 20
    assert seen[True, HOPELESS] > 200


def test_a_program_cut_from_a_wider_one_keeps_every_reduction_and_refutes_as_much():
    rng, numbers, seen = random.Random(5), np.random.default_rng(5), Counter()
    for _ in range(600):
        source, target = random_pair(rng)
        pair = prepare(source), prepare(target)
        relaxation = Relaxation(*pair)
        if not target.order or not (
            wide := relaxation.program(full_restriction(*pair, "sepi", None))
        ):
            continue
        earlier = Weighing(wide, 10)
        earlier.advance(20)
        allowed = numbers.random((source.order, target.order)) < 0.8
        keep = numbers.random(source.order) < 0.2
        restriction = full_restriction(*pair, "sepi", Restriction(allowed, keep))
        exists = any(
            all(not keep[u] if x < 0 else allowed[u, x] for u, x in enumerate(image))
            for image in brute_force(source, target)
        )
        cut = relaxation.program(restriction)
        refuted = cut is None or Weighing(cut, 100, earlier).advance(500) == REFUTED
        assert cut is None or cut.terms <= wide.terms
        assert not (exists and refuted)
        assert refuted or outcome(pair, restriction) not in (REFUTED, "no option")
        seen[exists, refuted, cut is None] += 1
    assert min(seen[True, False, False], seen[False, True, False], seen[False, True, True]) > 5


def test_a_wider_restriction_than_the_first_gets_a_program_of_its_own():
    fork = prepare(from_arcs([0, 1, 1], [(0, 1), (0, 2)]))
    relaxation = Relaxation(fork, fork)
    for image in ([0, 1, 2], [0, 2, 1]):
        assert Weighing(relaxation.program(only(image, 3)), 10).advance(500) == HOPELESS


def test_a_planted_reduction_alone_satisfies_the_program():
    rng = random.Random(2)
    for _ in range(200):
        order = rng.randint(8, 70)
        source = random_graph(rng, order, 2, 3 / order, bipartite=rng.random() < 0.5)
        target, image = random_reduction(rng, source, rng.randint(0, order // 2))
        assert outcome((prepare(source), prepare(target)), only(image, target.order)) == HOPELESS


def test_only_weights_that_prove_it_are_accepted():
    def program(least):
        builder = ProgramBuilder()
        variables = builder.choose(2, np.array([0, 0, 1, 1]))
        first = np.zeros(1, int)
        builder.require(first, (first, variables[:1]), (first, variables[3:]))
        builder.require(first, None, (np.zeros(2, int), variables[::2]), least)
        return builder.finish()

    # Variable 0 needs variable 3, which excludes 2. So one of 0 and 2 can be had, but not both.
    grid = [np.array([a, b], float) for a in range(-2, 3) for b in (-1, 0, 1, 2, np.inf, np.nan)]
    assert not any(map(program(1).is_refuted_by, grid))
    assert program(2).is_refuted_by(np.ones(2))
    assert not program(2).is_refuted_by(np.array([0.0, 1.0]))


def search(pair, cores, turn):
    tree = CompleteSearch(*pair, full_restriction(*pair, "sepi", None))
    tree.use_symmetry(beyond_twins=True)
    most = 1
    with Threads(cores) as threads:
        team = Team(PrunedSearch(*pair, tree), threads, cores)
        while (result := team.advance(turn)[0]) == PAUSED:
            most = max(most, len(team.members))
    if result == FOUND:
        require_valid(pair[0].packed, pair[1].packed, team.image)
    return result, team.pruned, most


@pytest.mark.parametrize("cores", [1, 3])
def test_pruning_and_dividing_the_tree_change_no_answer(cores, monkeypatch):
    monkeypatch.setattr(pruning, "_PATIENCE", 0.001)
    monkeypatch.setattr(pruning, "_PATIENCE_AGAIN", 0.01)
    monkeypatch.setattr(pruning, "_SHARE_FOR_FAILURES", 1)
    monkeypatch.setattr(pruning, "_WORK_TO_BUILD", 0)
    monkeypatch.setattr(pruning, "_WORK_TO_SET_UP", 1000)
    rng, seen = random.Random(cores), Counter()
    for _ in range(40):
        source = random_graph(rng, 22, density=0.16, bipartite=True)
        labels, tails, heads = random_reduction(rng, source, 9, 0.8)[0]
        arcs = zip(tails, heads, strict=True)
        target = from_arcs(labels, [arc[:: rng.choice([1] * 8 + [-1])] for arc in arcs])
        pair = prepare(source), prepare(target)
        plain = CompleteSearch(*pair, full_restriction(*pair, "sepi", None)).advance(10**9)
        result, pruned, most = search(pair, cores, 3000)
        assert result == plain
        seen[result, pruned, most] += 1
    assert seen[FOUND, True, cores] > 1 < seen[EXHAUSTED, True, cores], seen


def test_the_parts_of_a_divided_tree_hold_every_reduction_once():
    rng, splits = random.Random(4), 0
    for _ in range(300):
        source, target = random_pair(rng)
        pair, found = (prepare(source), prepare(target)), []
        trees = [CompleteSearch(*pair, full_restriction(*pair, "sepi", None), list_all=True)]
        for tree in trees:  # grows while it is read
            while (result := tree.advance(200)) != EXHAUSTED:
                if result == FOUND:
                    found.append(tuple(tree.image))
                elif len(tree.branching_times()) > tree.top + 1 and rng.random() < 0.1:
                    trees.append(tree.split())
        assert sorted(found) == sorted(brute_force(source, target))
        splits += len(trees) - 1
    assert splits > 30


def test_the_relaxation_refutes_a_pair_that_the_tree_alone_leaves_open():
    rng = random.Random(3)
    pair = [
        prepare(random_graph(rng, order, density=density, bipartite=True))
        for order, density in ((110, 0.04), (80, 0.045))
    ]
    tree = CompleteSearch(*pair, full_restriction(*pair, "sepi", None))
    assert tree.advance(5 * 10**7) == PAUSED
    assert decide(*pair, limits=Limits(work=5 * 10**7))[:2] == ("no", "relaxation")
