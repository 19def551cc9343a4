"""Nothing makes the checker accept a false answer."""

import ast
import copy
import json
import random
import subprocess
import sys
from itertools import product
from pathlib import Path

import networkx as nx
import pytest

from gmorph.graphs.packed import from_arcs, pack_pair
from gmorph.proofs import checker
from gmorph.proofs.certificate import certificate_text, seal
from gmorph.proofs.checker import Graph, Invalid, Tree, as_set, check, checksum, members, program
from gmorph.search.complete.symmetry import symmetry_of
from gmorph.search.prepared import prepare
from tests.oracle import brute_force, reduces
from tests.proofs.making import (
    RELATIONS,
    accepted,
    arcs_of,
    nudged,
    packing_proof,
    planted_pair,
    small_pair,
    stated,
    tree_proof,
    weights_for,
)

RINGS = pack_pair(nx.cycle_graph(5, nx.DiGraph), nx.cycle_graph(4, nx.DiGraph))


@pytest.fixture(scope="module")
def certificate():
    return seal(*map(stated, RINGS), "sepi", tree_proof(*RINGS, "sepi"))


def some(rng, items):
    share = rng.random()
    return [item for item in items if rng.random() < share]


def mutated(rng, proof):
    steps = list(proof["steps"])
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(steps))
        words = steps[place].split()
        if (change := rng.randrange(4)) == 0 and len(steps) > 1:
            del steps[place]
        elif change == 1:
            steps.insert(rng.randrange(len(steps) + 1), steps[place])
        elif change == 2:
            steps = steps[: place + 1]
        else:
            words[rng.randrange(len(words))] = rng.choice(["", "-1", str(rng.randrange(12))])
            steps[place] = " ".join(words) or "hall /"
    return proof | {"steps": steps}


def lean_reductions(source, target, relation):
    every = set(brute_force(source, target, relation))
    return [
        image
        for image in every
        if not any(
            x >= 0 and (*image[:u], -1, *image[u + 1 :]) in every for u, x in enumerate(image)
        )
    ]


def random_step(rng, tree, source, target):
    claimants = some(rng, range(target.order))
    x = rng.randrange(target.order)
    return rng.choice(
        [
            ("try", [rng.choice([0, *members(tree.options(x))])], [x]),
            ("idle", claimants),
            ("hall", claimants, some(rng, claimants) if rng.random() < 0.5 else []),
            ("arcs", claimants, some(rng, (0, 1))),
            ("kept", some(rng, members(tree.case.kept)) or [rng.randrange(source.order)]),
        ]
    )


@pytest.mark.parametrize("relation", RELATIONS)
def test_no_step_loses_a_lean_reduction(relation):
    """Any steps at all, not only the prover's, keep what `Case` promises."""
    rng, effective = random.Random(4), set()
    for _ in range(120):
        source, target = small_pair(rng)
        lean = lean_reductions(source, target, relation)
        listed = [symmetry_of(prepare(g), True).automorphisms.tolist() for g in (source, target)]
        graphs = Graph(stated(source)), Graph(stated(target))
        tree = Tree(*graphs, relation, {"source": listed[0], "target": listed[1]})
        for _ in range(60 if lean else 0):
            rule, *lists = random_step(rng, tree, source, target)
            before = copy.deepcopy(tree.case)
            try:
                impossible = tree.step(rule, *lists)
            except Invalid:
                continue
            if impossible or tree.case != before:
                effective.add(rule)
            if impossible:
                assert not [f for f in lean if all(f[u] == x for u, x in before.image.items())]
                tree.resume(tree.waiting.pop())
            case = tree.case
            for f in (f for f in lean if all(f[u] == x for u, x in case.image.items())):
                assert all(x < 0 or case.candidates[x] >> u & 1 for u, x in enumerate(f))
                assert all(f[u] >= 0 for u in members(case.kept))
    assert effective >= {"try", "hall", "arcs", "kept"} | ({"idle"} if relation != "epi" else set())


@pytest.mark.parametrize("relation", RELATIONS)
def test_the_proof_of_a_near_miss_never_passes_for_a_pair_that_reduces(relation):
    rng, tried = random.Random(5), 0
    while tried < 60:
        source, target = planted_pair(rng, relation) if tried % 2 else small_pair(rng)
        if tried % 2 == 0 and not reduces(source, target, relation):
            continue
        near = rng.choice([(nudged(rng, source), target), (source, nudged(rng, target))])
        if proof := tree_proof(*near, relation):
            tried += 1
            plain = proof | {"source": [], "target": []}
            for foreign in (
                proof,
                plain,
                {"kind": "count"},
                *(mutated(rng, plain) for _ in range(6)),
            ):
                assert not accepted(source, target, relation, foreign)


@pytest.mark.parametrize("relation", RELATIONS)
def test_no_weights_refute_a_pair_that_reduces(relation):
    """Even with the case narrowed to one reduction, which is where weights would be found."""
    rng, tried, refuted = random.Random(11), 0, 0
    while tried < 30:
        source, target = small_pair(rng)
        graphs = Graph(stated(source)), Graph(stated(target))
        tree = Tree(*graphs, relation, {"source": [], "target": []})
        weights = weights_for(*graphs, tree.case.candidates, tree.case.kept)
        refuted += weights is not None and tree.weigh(weights.tolist())
        if (image := next(brute_force(source, target, relation), None)) is None:
            continue
        tried += 1
        only = [as_set(u for u, y in enumerate(image) if y == x) for x in range(target.order)]
        assert weights is None and weights_for(*graphs, only, sum(only)) is None
        constraints = program(*graphs, tree.case.candidates, tree.case.kept)[1]
        for least in (0, -3):
            with pytest.raises(Invalid):
                tree.weigh([rng.randint(least, 1) for _ in constraints])
    assert refuted > 3


def test_a_proof_for_a_narrower_relation_does_not_pass_for_sepi():
    rng, tried = random.Random(6), 0
    for _, relation in product(range(40), ("epi", "siso")):
        pair = planted_pair(rng, "sepi")
        if proof := tree_proof(*pair, relation):
            tried += 1
            assert not accepted(*pair, "sepi", proof)
    assert tried > 20


def test_no_packing_passes_for_a_pair_that_reduces():
    rng, tried = random.Random(7), 0
    while tried < 20:
        source, target = planted_pair(rng, "sepi")
        listed = some(rng, arcs_of(target))
        assert packing_proof(source, target, listed) is None
        poorer = from_arcs(source.labels, arcs_of(source)[:-2])
        if proof := packing_proof(poorer, target, listed):
            tried += 1
            one_clique = {"cliques": [list(range(len(source.tails)))], "steps": ["cover 0 / 1"]}
            repeated = {"arcs": proof["arcs"] * 9}
            forged = [proof, proof | one_clique, proof | repeated]
            for foreign in forged + [mutated(rng, proof) for _ in range(8)]:
                assert not accepted(source, target, "sepi", foreign)


@pytest.mark.parametrize("relation", [*RELATIONS, "role"])
def test_a_mapping_passes_exactly_if_it_is_a_reduction(relation):
    rng, passed = random.Random(8), 0
    for _ in range(100):
        source, target = small_pair(rng)
        every = set(brute_force(source, target, relation))
        guesses = [tuple(rng.randrange(-1, target.order) for _ in source.labels) for _ in range(3)]
        for image in guesses + list(brute_force(source, target))[:4]:
            proof = {"kind": "mapping", "image": [None if x < 0 else x for x in image]}
            assert accepted(source, target, relation, proof) == (image in every)
            passed += image in every
    assert passed > 10


def test_transitivity_needs_both_mappings_and_the_parents_proof():
    point, arc, path = (from_arcs([0] * n, [(u, u + 1) for u in range(n - 1)]) for n in (1, 2, 3))
    proof = {
        "kind": "transitivity",
        "above": stated(arc),
        "below": stated(path),
        "to_source": [0, None],
        "from_target": [0, 1, 2],
        "proof": {"kind": "count"},
    }
    assert accepted(point, path, "sepi", proof)
    assert not accepted(path, path, "sepi", proof | {"to_source": [0, 1]})
    assert not accepted(point, point, "sepi", proof | {"from_target": [0]})
    assert not accepted(point, point, "sepi", proof | {"below": stated(point), "from_target": [0]})


def test_a_false_automorphism_is_rejected(certificate):
    assert accepted(*RINGS, "sepi", certificate["proof"])
    assert not accepted(*RINGS, "sepi", certificate["proof"] | {"source": [[1, 0, 2, 3, 4]]})


def test_a_proof_must_end_with_its_last_step():
    proof = tree_proof(*RINGS, "sepi")
    for length in range(len(proof["steps"])):
        assert not accepted(*RINGS, "sepi", proof | {"steps": proof["steps"][:length]})
    assert not accepted(*RINGS, "sepi", proof | {"steps": proof["steps"] * 2})


def test_a_file_that_is_cut_short_or_altered_anywhere_is_rejected(certificate):
    content = certificate_text(certificate).encode().rstrip()
    assert check(content) == certificate
    for place in range(len(content)):
        flipped = content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]
        for damaged in (content[:place], flipped):
            with pytest.raises(Invalid):
                check(damaged)
    with pytest.raises(Invalid, match="twice"):
        check(b'{"answer": "yes",' + content[1:])


def test_a_value_of_the_wrong_shape_is_a_rejection_and_never_a_crash(certificate):
    def parts(value):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            if isinstance(value[key], dict | list):
                yield from parts(value[key])

    rejected, forged = 0, copy.deepcopy(certificate)
    for holder, key in parts(forged):
        original = holder[key]
        for holder[key] in (None, -1, True, 1.0, 10**30, "x", [], [[]], {}):
            try:
                assert (
                    check(json.dumps(forged | {"sha256": checksum(forged)}).encode())["answer"]
                    == "no"
                )
            except Invalid:
                rejected += 1
        holder[key] = original
    assert rejected > 500


def test_the_checker_runs_alone_on_the_standard_library(certificate, tmp_path):
    text = Path(checker.__file__).read_text()
    imported = {
        node.module if isinstance(node, ast.ImportFrom) else node.names[0].name
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    (tmp_path / "checker.py").write_text(text)
    (tmp_path / "no.json").write_text(certificate_text(certificate))
    command = [sys.executable, "-I", "-S", "checker.py", "no.json"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert result.stdout == "valid: for sepi, the answer is no\n"
