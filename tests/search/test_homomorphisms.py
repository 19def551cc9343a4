import itertools
import random

import networkx as nx
import pytest

from gmorph import all_homomorphisms
from gmorph.errors import SettingError
from gmorph.methods.homomorphisms import basis_relations, winnow
from tests.oracle import random_graph, to_networkx

R = nx.DiGraph(["13", "14", "32", "34", "43", "45"])
S = nx.DiGraph(["ac", "ad", "be", "cb", "cd", "db", "dc"])


def relation(rows):
    return {vertex: set(row) for vertex, row in zip("12345", rows.split(), strict=True)}


def every_homomorphism(a, b):
    for images in itertools.product(b, repeat=len(a)):
        mapping = dict(zip(a, images, strict=True))
        if all(a.nodes[v] == b.nodes[x] for v, x in mapping.items()) and all(
            b.has_edge(mapping[u], mapping[v]) for u, v in a.edges
        ):
            yield mapping


def listed(mappings):
    return sorted(sorted(mapping.items()) for mapping in mappings)


def random_pairs(count):
    rng = random.Random(0)
    for _ in range(count):
        labels = rng.randint(1, 2)
        a = random_graph(rng, rng.randint(0, 5), labels, density=rng.uniform(0.05, 0.35))
        b = random_graph(rng, rng.randint(0, 5), labels, loops=rng.random() < 0.5)
        yield to_networkx(a), to_networkx(b)


def test_the_papers_fixed_point():
    assert winnow(R, S) == relation("acd bcd cd cd bcd")


def test_the_papers_basis_relations():
    figure_9 = {
        "1a": "a bcd cd cd bcd",
        "2b": "acd b cd cd bcd",
        "2c": "a c d c bd",
        "2d": "a d c d bc",
        "3c": "a bd c d bc",
        "3d": "a bc d c bd",
        "4c": "a bc d c bd",
        "4d": "a bd c d bc",
        "5b": "acd bcd cd cd b",
        "5c": "a bd c d c",
        "5d": "a bc d c d",
    }
    assert basis_relations(R, S) == {tuple(pair): relation(rows) for pair, rows in figure_9.items()}


def test_the_papers_eight_homomorphisms():
    found = listed(all_homomorphisms(R, S))
    assert len(found) == 8
    assert found == listed(every_homomorphism(R, S))


def test_agrees_with_brute_force():
    merging = injective = 0
    for a, b in random_pairs(400):
        expected = list(every_homomorphism(a, b))
        one_to_one = [mapping for mapping in expected if len(set(mapping.values())) == len(a)]
        assert listed(all_homomorphisms(a, b)) == listed(expected)
        assert listed(all_homomorphisms(a, b, one_to_one=True)) == listed(one_to_one)
        merging += len(expected) > len(one_to_one)
        injective += bool(one_to_one)
    assert min(merging, injective) > 50


def test_a_homomorphism_is_the_intersection_of_its_basis_relations():
    for a, b in random_pairs(100):
        bases = basis_relations(a, b)
        for mapping in every_homomorphism(a, b):
            for v, x in mapping.items():
                assert set.intersection(*(bases[pair][v] for pair in mapping.items())) == {x}


def test_one_to_one_agrees_with_networkx():
    for seed in range(20):
        a, b = nx.gnm_random_graph(5, 6, seed), nx.gnm_random_graph(9, 16, seed)
        copies = nx.isomorphism.GraphMatcher(b, a).subgraph_monomorphisms_iter()
        expected = [{v: x for x, v in copy.items()} for copy in copies]
        assert listed(all_homomorphisms(a, b, one_to_one=True)) == listed(expected)


def test_is_lazy_and_deeper_than_the_recursion_limit():
    assert len(next(all_homomorphisms(nx.path_graph(1500), nx.complete_graph(3)))) == 1500


def test_running_out_of_time_is_not_an_empty_list():
    with pytest.raises(TimeoutError):
        list(all_homomorphisms(nx.complete_graph(14), nx.complete_graph(13), timeout=0.05))


def test_bad_arguments_fail_at_the_call():
    with pytest.raises(SettingError, match="networkx graph"):
        all_homomorphisms("a.xml", S)
