import itertools
import random
import warnings

import numpy as np
import pytest

import gmorph
from gmorph.errors import SettingError, SoundnessError
from gmorph.graphs.check import find_fault, require_valid
from gmorph.graphs.packed import DELETED, from_arcs, pack
from gmorph.search.complete.tree import EXHAUSTED, FOUND, PAUSED, CompleteSearch
from gmorph.search.decide import decide, enumerate_images
from gmorph.search.invariants.screening import profile, screen
from gmorph.search.local.beliefs import Beliefs
from gmorph.search.local.walk import LocalSearch
from gmorph.search.portfolio import full_restriction
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits, Restriction
from gmorph.search.small_sources import decide_small
from tests.oracle import brute_force, random_graph, random_pair, random_reduction, random_stars

RELATIONS = ["sepi", "epi", "siso"]


def complete_search(source, target, relation="sepi", turn=10**6):
    pair = prepare(source), prepare(target)
    restriction = full_restriction(*pair, relation, None)
    search = CompleteSearch(*pair, restriction, injective=relation == "siso")
    search.use_symmetry(beyond_twins=True)
    while (outcome := search.advance(turn)) == PAUSED:
        pass
    if outcome == FOUND:
        require_valid(source, target, search.image, relation)
    return outcome


@pytest.mark.parametrize("relation", [*RELATIONS, "role"])
def test_the_checker_accepts_exactly_what_brute_force_finds(relation):
    rng = random.Random(0)
    for _ in range(60):
        source, target = random_pair(rng, most=4)
        images = itertools.product(range(DELETED, target.order), repeat=source.order)
        valid = {i for i in images if not find_fault(source, target, np.array(i, int), relation)}
        assert valid == set(brute_force(source, target, relation))


@pytest.mark.parametrize("relation", RELATIONS)
def test_deciding_and_listing_agree_with_brute_force(relation):
    rng = random.Random(1)
    for _ in range(700):
        source, target = random_pair(rng)
        expected = sorted(brute_force(source, target, relation))
        pair = prepare(source), prepare(target)
        assert decide(*pair, relation).status == ("yes" if expected else "no")
        assert sorted(map(tuple, enumerate_images(*pair, relation))) == expected
        outcome = complete_search(source, target, relation, turn=rng.choice([1, 10**6]))
        assert outcome == (FOUND if expected else EXHAUSTED)


@pytest.mark.parametrize("relation", RELATIONS)
def test_restrictions_agree_with_brute_force(relation):
    rng, numbers = random.Random(2), np.random.default_rng(2)
    for _ in range(400):
        source, target = random_pair(rng)
        allowed = numbers.random((source.order, target.order)) < 0.8
        keep = numbers.random(source.order) < 0.2
        expected = sorted(
            image
            for image in brute_force(source, target, relation)
            if all(not keep[u] if x == DELETED else allowed[u, x] for u, x in enumerate(image))
        )
        pair, restriction = (prepare(source), prepare(target)), Restriction(allowed, keep)
        hint = numbers.integers(DELETED, target.order + 1, source.order)
        decision = decide(*pair, relation, restriction=restriction, hint=hint)
        assert tuple(decision.image) in expected if expected else decision.status == "no"
        assert sorted(map(tuple, enumerate_images(*pair, relation, restriction))) == expected


def test_complete_search_alone_finds_planted_reductions():
    rng = random.Random(3)
    for _ in range(500):
        source = random_stars(rng, rng.randint(3, 8))
        target, _ = random_reduction(rng, source, rng.randint(1, 4), 0.8, rng.choice([[0], None]))
        assert complete_search(source, target) == FOUND


def test_a_shortage_may_move_between_groups_of_target_vertices():
    def stars(*degrees):
        ends = [
            (v, leaves)
            for v, (out, into) in enumerate(degrees)
            for leaves in [1] * out + [0] * into
        ]
        arcs = [(v, r) if leaves else (r, v) for r, (v, leaves) in enumerate(ends, len(degrees))]
        return from_arcs([0] * len(degrees) + [1] * len(ends), arcs)

    source = stars((2, 1), (0, 2), *[(1, 0)] * 4)
    assert complete_search(source, stars((2, 0), (2, 0), (0, 1), (0, 2))) == FOUND


def test_beliefs_lead_local_search_to_a_close_relative():
    rng = random.Random(4)
    source = random_graph(rng, 150, density=0.025, bipartite=True)
    target, planted = random_reduction(rng, source, 15)
    pair = prepare(source), prepare(target)
    restriction = full_restriction(*pair, "sepi", None)
    beliefs = Beliefs(*pair, restriction.allowed, seed=0)
    while not beliefs.sweep():
        pass
    assert np.mean(beliefs.image == planted) > 0.7
    walk = LocalSearch(*pair, restriction, 0, beliefs.image, beliefs.cost)
    assert walk.advance(10**7)
    require_valid(source, target, walk.image)


@pytest.fixture
def hard_pair():
    rng = random.Random(5)
    return [
        prepare(random_graph(rng, n, density=d, bipartite=True))
        for n, d in ((90, 0.05), (45, 0.07))
    ]


@pytest.mark.parametrize("limits", [Limits(work=10**6), Limits(seconds=0), Limits(1, frugal=True)])
def test_a_limit_gives_unknown(hard_pair, limits):
    assert decide(*hard_pair, limits=limits).status == "unknown"
    with pytest.raises(TimeoutError):
        next(enumerate_images(*hard_pair, limits=limits))


def test_a_seed_and_a_work_limit_fix_the_answer():
    rng = random.Random(6)
    source = random_graph(rng, 60, density=0.06, bipartite=True)
    target, _ = random_reduction(rng, source, 40)

    def answer(seed):
        limits = Limits(work=10**8, seed=seed)
        return tuple(decide(prepare(source), prepare(target), limits=limits).image)

    assert answer(1) == answer(1) != answer(2)


def test_a_wrong_mapping_is_never_reported(monkeypatch):
    arc = prepare(from_arcs([0, 1], [(0, 1)]))
    monkeypatch.setattr(LocalSearch, "advance", lambda *_: True)
    with pytest.raises(SoundnessError, match="misses a vertex"):
        decide(arc, arc)


@pytest.mark.parametrize("setting", [{"relation": "minor"}, {"engine": "magic"}])
def test_bad_settings_are_refused(setting):
    point = prepare(from_arcs([0], []))
    with pytest.raises(SettingError, match="choose from"):
        decide(point, point, **setting)


def test_no_answer_contradicts_the_reference_verdicts(biomodels, shared_table):
    rows = shared_table("verdicts.tsv")
    names = sorted({row[end] for row in rows for end in ("source", "target")})
    with warnings.catch_warnings(action="ignore"):
        chosen = random.Random(7).sample(names, 70)
        graphs = {name: prepare(pack(gmorph.read_model(biomodels[name]))) for name in chosen}
    ruled_out = screen(np.stack([profile(graph) for graph in graphs.values()]))
    rows = [row for row in rows if row["source"] in graphs and row["target"] in graphs]
    decided = 0
    for row in rows:
        source, target, expected = row["source"], row["target"], row["status"]
        assert expected == "no" or not ruled_out[chosen.index(source), chosen.index(target)]
        pair = graphs[source], graphs[target]
        status = decide(*pair, limits=Limits(work=3 * 10**6)).status
        assert status in (expected, "unknown")
        decided += status == expected
        tree = CompleteSearch(*pair, full_restriction(*pair, "sepi", None))
        assert tree.advance(300_000) != (EXHAUSTED if expected == "yes" else FOUND)
    assert decided > 0.8 * len(rows) > 100


def test_a_hint_leads_each_search_straight_to_its_reduction():
    rng = random.Random(8)
    source = random_graph(rng, 120, density=0.03, bipartite=True)
    target, planted = random_reduction(rng, source, 30)
    pair = prepare(source), prepare(target)
    restriction = full_restriction(*pair, "sepi", None)
    assert CompleteSearch(*pair, restriction).advance(10**7) == PAUSED
    assert CompleteSearch(*pair, restriction, hint=np.array(planted)).advance(10**7) == FOUND
    rough = np.array([x if rng.random() < 0.7 else DELETED for x in planted])
    assert decide(*pair, limits=Limits(work=10**6)).status == "unknown"
    assert decide(*pair, limits=Limits(work=10**6), hint=rough).status == "yes"


def test_several_cores_give_one_answer_for_one_seed():
    rng = random.Random(4)
    source = random_graph(rng, 150, density=0.025, bipartite=True)
    pair = prepare(source), prepare(random_reduction(rng, source, 15)[0])
    first, second = (decide(*pair, limits=Limits(work=10**9, cores=3)) for _ in range(2))
    assert first.status == "yes"
    assert (first.image == second.image).all()
    with pytest.raises(SettingError, match="cores"):
        Limits(cores=0)


def test_the_search_on_masks_agrees_with_the_tree_or_declines():
    rng, statuses = random.Random(9), set()
    for _ in range(200):
        source, target = (random_graph(rng, n, density=0.4, bipartite=True) for n in (11, 6))
        pair = prepare(source), prepare(target)
        decision = decide_small(*pair, 10**7)
        statuses.add(decision and decision.status)
        if decision:
            assert (decision.status == "yes") == (complete_search(source, target) == FOUND)
        if decision and decision.image is not None:
            require_valid(source, target, decision.image)
    assert statuses == {"yes", "no", None}
