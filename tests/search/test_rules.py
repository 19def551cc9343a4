"""Each pruning rule of the complete search alone: it fires, and it loses no reduction."""

import itertools
import random
from collections import Counter

import numba
import numpy as np
import pytest

from gmorph.graphs.packed import DELETED, from_arcs
from gmorph.kernels.bits import as_words
from gmorph.search.complete import capacity, domains, matching, support, symmetry
from gmorph.search.portfolio import full_restriction
from gmorph.search.prepared import prepare
from tests.oracle import brute_force, random_graph, random_pair, random_reduction, random_stars

ENDLESS = 1 << 60
callable_from_python = numba.njit(_nrt=False, error_model="numpy")
_assign = callable_from_python(lambda g, d, u, x: domains.assign(g, d, u, x))
_support = callable_from_python(lambda h, d, s: support.check_support(h, d, s, ENDLESS))
_counts = callable_from_python(lambda d, s, m: matching.check_counts(d, s, m))
_capacity = callable_from_python(lambda g, h, d, s, c: capacity.check_capacity(g, h, d, s, c))
_kept = callable_from_python(lambda h, d: capacity.check_kept(h, d, ENDLESS))
_forbid = callable_from_python(lambda a, b, d, w, u, x: symmetry.forbid(a, b, d, w, u, x))


class Node:
    """A node of the search tree, on which rules can be applied one at a time."""

    def __init__(self, source, target, relation, minimal=False):
        self.pair = prepare(source), prepare(target)
        self.source, self.target = (graph.adjacency for graph in self.pair)
        restriction = full_restriction(*self.pair, relation, None)
        self.domains = domains.new_domains(*self.pair, restriction, relation == "siso")
        self.support = support.new_support(self.domains, minimal)
        self.matching = matching.new_matching(self.domains)
        self.capacity = capacity.new_capacity(*self.pair)

    def apply(self, rule):
        if rule == "support":
            return _support(self.target, self.domains, self.support) != support.FAILED
        if rule == "matching":
            return _counts(self.domains, self.support, self.matching)
        if rule == "capacity":
            return _capacity(self.source, self.target, self.domains, self.support, self.capacity)
        return _kept(self.target, self.domains)

    def assign(self, u, x):
        _assign(self.source, self.domains, u, x)

    def table(self):
        bits = np.unpackbits(self.domains.sets.view(np.uint8), axis=1, bitorder="little")
        return bits[:, : len(self.source.labels)]

    def choices(self):
        table = self.table()
        return [(u, x) for x, u in np.argwhere(table[: domains.REQUIRED] & table[domains.FREE])]

    def admitted(self, images):
        table = self.table()
        must_stay = table[domains.KEPT] | (1 - table[domains.FREE])
        return [
            image
            for image in images
            if all(not must_stay[u] if x == DELETED else table[x, u] for u, x in enumerate(image))
        ]


RULES = ("support", "matching", "capacity", "kept")


def descend(rng, node, images, fired, choose):
    """Apply the rules down one branch, checking each against the reductions that it holds."""
    while True:
        for rule in RULES:
            before = node.table()
            if not node.apply(rule):
                fired[rule, "fails"] += 1
                assert not images, rule
                return
            fired[rule, "prunes"] += (node.table() != before).any()
            assert node.admitted(images) == images, rule
        fired["groups"] += (node.matching.claims[:, matching.GROUP] > 0).any()
        if not (choices := [choice for choice in node.choices() if choose(*choice)]):
            return
        u, x = rng.choice(choices)
        node.assign(u, x)
        images = [image for image in images if image[u] == x]
        assert node.admitted(images) == images


def test_each_rule_fires_and_loses_nothing_that_brute_force_finds():
    rng, fired = random.Random(1), Counter()
    for _ in range(4000):
        relation, pair = rng.choice(["sepi", "sepi", "epi", "siso"]), random_pair(rng)
        images = list(brute_force(*pair, relation))
        descend(rng, Node(*pair, relation), images, fired, lambda *_: True)
    assert all(fired[rule, effect] for rule in RULES for effect in ("fails", "prunes")), fired


def test_no_rule_loses_a_planted_reduction_of_a_larger_graph():
    rng, fired = random.Random(2), Counter()
    for _ in range(600):
        if rng.random() < 0.7:
            source, labels = random_stars(rng, rng.randint(4, 12)), rng.choice([[0], None])
        else:
            order, labels = rng.choice([10, 15, 20, 70]), None
            source = random_graph(rng, order, 2, 2.5 / order, bipartite=rng.random() < 0.6)
        target, image = random_reduction(rng, source, rng.randint(1, 5), rng.random() + 0.4, labels)
        node = Node(source, target, "sepi")
        descend(rng, node, [image], fired, lambda u, x, image=image: image[u] == x)
    assert fired["groups"] > 100
    assert all(fired[rule, "prunes"] for rule in RULES[1:]), fired


def shares(candidates, sufficient, demands, free):
    """Every way to meet the demands in which no target vertex takes more than it has to."""
    if not demands:
        yield ()
        return
    options = free & candidates[0]
    ways = [{u} for u in options & sufficient[0]] if demands[0] == 1 else []
    rest = options - sufficient[0] if demands[0] == 1 else options
    ways += map(set, itertools.combinations(rest, 2))
    for way in ways:
        for others in shares(candidates[1:], sufficient[1:], demands[1:], free - way):
            yield (way, *others)


def test_matching_agrees_with_brute_force_on_arbitrary_demands():
    rng, failures = random.Random(5), 0
    for _ in range(4000):
        order, claimants = rng.randint(6, 8), rng.randint(4, 5)
        node = Node(from_arcs([0] * order, []), from_arcs([0] * claimants, []), "sepi")
        # Shortages overlap where few vertices are sufficient and some claimants have no other.
        few = range(rng.randint(2, 3))
        sufficient = [set(rng.sample(few, rng.randint(1, 2))) for _ in range(claimants)]
        candidates = [
            best | set(rng.sample(range(order), rng.choice([0, 2, 5]))) for best in sufficient
        ]
        demands = rng.choices([1, 2], [9, 1], k=claimants)
        for rows, sets in ((node.domains.sets, candidates), (node.support.sufficient, sufficient)):
            rows[:claimants] = as_words(np.array([[u in s for u in range(order)] for s in sets]))
        node.support.needs[:, support.DEMAND] = demands
        ways = list(shares(candidates, sufficient, demands, set(range(order))))
        images = [
            [next((x for x, way in enumerate(share) if u in way), DELETED) for u in range(order)]
            for share in ways
        ]
        satisfiable = node.apply("matching")
        assert node.admitted(images) == images if satisfiable else not images
        failures += not satisfiable
    assert failures > 100


def test_dropping_idle_vertices_leaves_some_reduction():
    rng, fired = random.Random(3), 0
    for _ in range(800):
        pair = random_pair(rng)
        images, node = list(brute_force(*pair)), Node(*pair, "sepi", minimal=True)
        while node.apply("support"):
            left = node.admitted(images)
            assert bool(left) == bool(images)
            fired += len(left) < len(images)
            if not (choices := node.choices()):
                break
            node.assign(*rng.choice(choices))
            images = node.admitted(left)
        else:
            assert not images
    assert fired > 50


@pytest.mark.parametrize("beyond_twins", [False, True])
def test_mirror_images_of_a_refuted_branch_hold_no_reduction(beyond_twins):
    rng, fired = random.Random(4), Counter()
    for _ in range(1200):
        pair = random_pair(rng)
        images, node = list(brute_force(*pair)), Node(*pair, "sepi")
        both = [symmetry.symmetry_of(graph, beyond_twins) for graph in node.pair]
        while images and (choices := node.choices()):
            u, x = rng.choice(choices)
            if holding := [image for image in images if image[u] == x]:
                node.assign(u, x)
                images = holding
                continue
            _forbid(*both, node.domains, np.zeros(1, np.int64), u, x)
            assert node.admitted(images) == images
            twins = any((each.next_twin != np.arange(len(each.next_twin))).any() for each in both)
            fired[twins] += len(node.choices()) < len(choices) - 1
    assert fired[True]
    assert bool(fired[False]) == beyond_twins
