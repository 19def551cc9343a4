"""Each search for connected merges, alone, against brute force."""

import random
from collections import Counter

import numpy as np
import pytest

from gmorph.graphs.packed import from_arcs
from gmorph.reductions.connected.clauses import ClauseSearch
from gmorph.reductions.connected.joining import Joining
from gmorph.reductions.named_graph import NamedGraph
from gmorph.search.complete.tree import EXHAUSTED, FOUND, CompleteSearch
from gmorph.search.decide import enumerate_images
from gmorph.search.portfolio import full_restriction
from gmorph.search.problem import Restriction
from tests.oracle import brute_force, random_graph, random_reduction, to_networkx
from tests.reductions.networks import strangers

PLENTY = 10**9


def named(packed):
    return NamedGraph(to_networkx(packed, range(4)), packed)


def sparse_pair(rng, order, left):
    """Merges at random, so that most mappings merge strangers and some need a link."""
    if rng.random() < 0.5:
        source = random_graph(rng, order, rng.randint(1, 2), 1.3 / order, rng.random() < 0.3)
    else:
        arcs = [rng.choice([(v, v + 1), (v + 1, v)]) for v in range(order - 1)]
        source = from_arcs([v % 2 for v in range(order)], arcs)
    target, _ = random_reduction(rng, source, order - left, rng.choice([0.8, 1]))
    return named(source), named(target)


def restricted(rng, source, target, relation):
    shape, given = (source.packed.order, target.packed.order), None
    if rng.random() < 0.3:
        chance = np.random.default_rng(rng.randrange(99)).random
        given = Restriction(chance(shape) < 0.9, chance(shape[0]) < 0.2)
    return full_restriction(source.prepared, target.prepared, relation, given), given is None


def is_connected(source, image):
    return not strangers(source.graph, {v: x for v, x in enumerate(image) if x >= 0})


def obeys(restriction, image):
    allowed, keep = restriction
    return all(allowed[v, x] if x >= 0 else not keep[v] for v, x in enumerate(image))


def by_tree(source, target, restriction, symmetric):
    tree = CompleteSearch(source.prepared, target.prepared, restriction, connected=True)
    if symmetric:
        tree.use_symmetry(beyond_twins=True)
    outcome = tree.advance(PLENTY)
    assert outcome in (FOUND, EXHAUSTED)
    return tuple(tree.image) if outcome == FOUND else None


def by_clauses(source, target, restriction):
    search = ClauseSearch(source, target, restriction)
    sum(search.turns())
    return None if search.image is None else tuple(search.image)


@pytest.mark.parametrize("relation", ["sepi", "epi"])
def test_each_search_agrees_with_brute_force(relation):
    rng, seen = random.Random(relation), Counter()
    for _ in range(100):
        source, target = pair = sparse_pair(rng, 6, rng.randint(2, 3))
        restriction, symmetric = restricted(rng, *pair, relation)
        every = brute_force(source.packed, target.packed, relation)
        plain = [image for image in every if obeys(restriction, image)]
        expected = {image for image in plain if is_connected(source, image)}
        for found in (by_tree(*pair, restriction, symmetric), by_clauses(*pair, restriction)):
            assert found in expected if expected else found is None
        prepared = source.prepared, target.prepared
        listed = enumerate_images(*prepared, relation, restriction, connected=True)
        assert sorted(map(tuple, listed)) == sorted(expected)
        if plain:
            walk = Joining(*prepared, restriction, 0, np.array(rng.choice(plain)))
            assert walk.advance(200_000) == (tuple(walk.best) in expected)
            assert tuple(walk.best) in plain
            seen[bool(expected), tuple(walk.best) in expected] += 1
    assert seen[False, False] > 2 and seen[True, True] > 10 * seen[True, False]


def test_the_tree_and_the_clauses_agree_beyond_brute_force():
    rng, seen = random.Random(0), Counter()
    for _ in range(250):
        pair = sparse_pair(rng, rng.randint(9, 14), rng.randint(4, 7))
        restriction, symmetric = restricted(rng, *pair, "sepi")
        found = by_tree(*pair, restriction, symmetric), by_clauses(*pair, restriction)
        assert (found[0] is None) == (found[1] is None)
        assert all(image is None or is_connected(pair[0], image) for image in found)
        seen[found[0] is None] += 1
    assert min(seen[True], seen[False]) > 20


@pytest.mark.parametrize("length", [5, 7, 131])
def test_a_group_keeps_vertices_that_only_link_it(length):
    """The two ends of a path must merge. The vertices between them cover no arc."""
    path = [(v, v + 1) for v in range(length - 1)]
    labels = [v % 2 for v in range(length)] + [2, 3]
    source = named(from_arcs(labels, [*path, (length, 0), (length - 1, length + 1)]))
    target = named(from_arcs([0, 2, 3], [(1, 0), (0, 2)]))
    restriction = full_restriction(source.prepared, target.prepared, "sepi", None)
    expected = (*(-(v % 2) for v in range(length)), 1, 2)
    assert by_tree(source, target, restriction, True) == expected
    assert by_clauses(source, target, restriction) == expected


def test_the_tree_sees_at_once_that_parts_cannot_merge():
    source = named(from_arcs([0, 1, 0, 1], [(0, 1), (3, 2)]))
    target = named(from_arcs([1, 0, 1], [(1, 0), (2, 1)]))
    restriction = full_restriction(source.prepared, target.prepared, "sepi", None)
    for connected, outcome in ((False, FOUND), (True, EXHAUSTED)):
        tree = CompleteSearch(source.prepared, target.prepared, restriction, connected=connected)
        assert tree.advance(PLENTY) == outcome
    assert tree.branches == 0
