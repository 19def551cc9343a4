"""The provers find a proof exactly where there is no reduction, and the checker follows it."""

import random
from collections import Counter

import networkx as nx
import pytest

from gmorph.graphs.packed import from_arcs, pack_pair
from gmorph.proofs.checker import Graph
from gmorph.proofs.refutation import refute
from gmorph.proofs.tree import TreeProver
from gmorph.search.decide import decide
from gmorph.search.invariants.screening import INVARIANTS
from gmorph.search.prepared import prepare
from tests.oracle import random_graph, random_pair, reduces
from tests.proofs.making import (
    RELATIONS,
    accepted,
    arcs_of,
    doubled,
    nudged,
    packing_proof,
    planted_pair,
    stated,
    tree_proof,
    weights_for,
)


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_tree_exists_exactly_where_brute_force_finds_no_reduction(relation):
    rng = random.Random(1)
    for _ in range(150):
        pair = random_pair(rng, most=5)
        proof = tree_proof(*pair, relation)
        assert (proof is None) == reduces(*pair, relation)
        assert proof is None or accepted(*pair, relation, proof)


@pytest.mark.parametrize("relation", RELATIONS)
def test_larger_trees_agree_with_the_search_and_use_every_rule(relation):
    rng, used = random.Random(2), Counter()
    for _ in range(200):
        source, target = planted_pair(rng, relation)
        assert tree_proof(source, target, relation) is None
        target = nudged(rng, target)
        proof = tree_proof(source, target, relation)
        assert (proof is None) == (
            decide(prepare(source), prepare(target), relation).status == "yes"
        )
        if proof:
            assert accepted(source, target, relation, proof)
            used.update(step.split()[0] for step in proof["steps"])
    unusable = {"idle"} if relation == "epi" else set()
    assert used.keys() == {"try", "idle", "hall", "arcs", "kept"} - unusable


@pytest.mark.parametrize("relation", RELATIONS)
def test_symmetric_graphs(relation):
    rng, used = random.Random(9), set()
    for _ in range(150):
        source, target = (
            doubled(random_graph(rng, order, density=0.3, loops=False))
            for order in (rng.randint(4, 5), rng.randint(2, 3))
        )
        proof = tree_proof(source, target, relation)
        answer = decide(prepare(source), prepare(target), relation).status
        assert (proof is None) == (answer == "yes")
        if proof:
            assert accepted(source, target, relation, proof)
            used.update(side for side in ("source", "target") if proof[side])
    assert used == {"source", "target"}


def test_weighing_closes_cases_at_any_depth(monkeypatch):
    rng, depths, relation = random.Random(10), set(), "sepi"
    for _ in range(40):
        source, target = planted_pair(rng, relation)
        target = nudged(rng, target)
        if tree_proof(source, target, relation) is None:
            continue
        graphs = Graph(stated(source)), Graph(stated(target))
        prover = TreeProver(prepare(source), prepare(target), relation)
        monkeypatch.setattr(prover, "_steps_per_turn", 3)
        while not (proof := prover.advance()):
            if above := len(prover.branchings()):
                depth = rng.randrange(above)
                if (weights := weights_for(*graphs, *prover.case(depth))) is not None:
                    prover.close(depth, weights)
                    depths.add(depth)
        assert accepted(source, target, relation, proof)
    assert depths


def test_sets_of_several_words():
    pair = pack_pair(nx.cycle_graph(130, nx.DiGraph), nx.cycle_graph(3, nx.DiGraph))
    assert tree_proof(*pair, "sepi") is None
    for relation in ("epi", "siso"):
        assert accepted(*pair, relation, tree_proof(*pair, relation))


def test_every_no_by_an_invariant_has_a_packing():
    rng, proved = random.Random(3), Counter()
    while len(proved) < 2 or proved.total() < 20:
        source, target = (random_graph(rng, n, density=0.35, bipartite=True) for n in (9, 8))
        invariant = rng.choice(INVARIANTS)
        if invariant.shortage(prepare(source), prepare(target)):
            proof = packing_proof(source, target, invariant.packing(prepare(target)).arcs)
            assert accepted(source, target, "sepi", proof)
            proved[invariant.name] += 1


def test_a_packing_that_needs_cases():
    """A cycle of 8 holds 2 independent arcs, but the linear program of two such says 16/3."""
    ring = [(start + u, start + (u + 1) % 8) for start in (0, 8) for u in range(8)]
    source = from_arcs([0] * 16, ring)
    target = from_arcs([0] * 10, [(u, u + 1) for u in range(0, 10, 2)])
    proof = packing_proof(source, target, arcs_of(target))
    assert any(step.startswith("choose") for step in proof["steps"])
    assert accepted(source, target, "sepi", proof)
    assert packing_proof(source, target, arcs_of(target)[:4]) is None


def test_the_time_limit_ends_the_provers():
    hard = nx.gnp_random_graph(150, 0.1, 1, True), nx.gnp_random_graph(40, 0.2, 2, True)
    assert refute(*map(prepare, pack_pair(*hard)), "sepi", 0.02) is None
