import itertools
import random
import sys
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from gmorph import find_role_assignment
from gmorph.errors import SettingError
from gmorph.graphs.packed import from_arcs, pack_pair
from gmorph.methods.role_classes import role_classes
from gmorph.search.backtracking.mask_matching import largest_matching, members
from gmorph.search.problem import Limits, Restriction
from gmorph.search.roles.assignment import decide_role, enumerate_roles
from gmorph.search.roles.trees import is_tree_problem
from tests.oracle import brute_force, random_graph, to_networkx


def lift(rng, roles, copies):
    """A random graph that has a role assignment onto `roles`, and sometimes one arc more."""
    role = [x for x in range(roles.order) for _ in range(rng.randint(1, copies))]
    rng.shuffle(role)
    players = [[v for v in range(len(role)) if role[v] == x] for x in range(roles.order)]
    arcs = []
    for x, y in zip(roles.tails, roles.heads, strict=True):
        new = [(u, rng.choice(players[y])) for u in players[x]]
        arcs += new + [(rng.choice(players[x]), v) for v in set(players[y]) - {v for _, v in new}]
    if role and rng.random() < 0.3:
        arcs.append((rng.randrange(len(role)), rng.randrange(len(role))))
    return from_arcs(roles.labels[role], arcs)


def random_tree(rng, order, loops, labels):
    tree = nx.random_labeled_tree(order, seed=rng)
    tree.add_edges_from((v, v) for v in range(order) if rng.random() < loops)
    nx.set_node_attributes(tree, {v: rng.randrange(labels) for v in tree}, "label")
    return tree


def assert_like_brute_force(source, target, restriction=None):
    expected = [
        image
        for image in brute_force(source, target, "role")
        if restriction is None or all(restriction.allowed[pair] for pair in enumerate(image))
    ]
    decision = decide_role(source, target, Limits(), restriction)
    assert decision.status == ("yes" if expected else "no")
    assert not expected or tuple(decision.image) in expected
    assert sorted(map(tuple, enumerate_roles(source, target, Limits(), restriction))) == expected
    return decision.status


@pytest.mark.parametrize("restricted", [False, True])
def test_digraphs_agree_with_brute_force(restricted):
    rng, numbers = random.Random(0), np.random.default_rng(0)
    statuses = Counter()
    for _ in range(300):
        target = random_graph(rng, rng.randint(0, 4), labels=rng.randint(1, 2))
        source = lift(rng, target, 2) if rng.random() < 0.7 else random_graph(rng, 5)
        if source.order <= 6:
            allowed = numbers.random((source.order, target.order)) < 0.9
            restriction = Restriction(allowed, np.ones(source.order, bool)) if restricted else None
            statuses[assert_like_brute_force(source, target, restriction)] += 1
    assert min(statuses["yes"], statuses["no"]) > 50


def test_trees_with_loops_and_labels_agree_with_brute_force():
    rng = random.Random(0)
    statuses = Counter()
    for _ in range(500):
        loops, labels = rng.choice([0, 0.3, 0.7]), rng.choice([1, 1, 2])
        tree = random_tree(rng, rng.randint(1, 7), loops / 2, labels)
        source, target = pack_pair(tree, random_tree(rng, rng.randint(1, 3), loops, labels))
        assert is_tree_problem(source, target)
        statuses[assert_like_brute_force(source, target)] += 1
    assert min(statuses["yes"], statuses["no"]) > 50


def test_forests_agree_with_brute_force():
    rng = random.Random(1)
    statuses = Counter()
    for _ in range(150):
        forest, roles = (
            nx.disjoint_union_all(random_tree(rng, rng.randint(1, most), 0.2, 1) for _ in range(n))
            for most, n in ((3, 2), (2, rng.randint(1, 2)))
        )
        statuses[assert_like_brute_force(*pack_pair(forest, roles))] += 1
    assert min(statuses["yes"], statuses["no"]) > 10


def test_planted_assignments_are_found():
    rng = random.Random(0)
    for _ in range(40):
        tree = random_tree(rng, rng.randint(2, 60), 0.1, 1)
        for graph in (tree, nx.gnp_random_graph(20, 0.07, rng, directed=True)):
            classes = role_classes(graph, counted=rng.random() < 0.5)
            role = {v: group[0] for group in classes for v in group}
            assert find_role_assignment(graph, nx.relabel_nodes(graph, role)).status == "yes"


def test_every_child_of_the_root_needs_a_role():
    # At the centre, two legs of length 2 make a matching; the leg of length 3 has no role.
    spider = nx.Graph([(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6), (6, 7)])
    assert find_role_assignment(spider, nx.path_graph(5)).status == "no"


def test_a_tree_has_no_role_graph_with_a_cycle():
    assert find_role_assignment(nx.balanced_tree(3, 3), nx.cycle_graph(3)) == ("no", None)


def test_a_tree_may_be_deeper_than_the_recursion_limit():
    order = 4 * sys.getrecursionlimit() + 1
    assert find_role_assignment(nx.path_graph(order), nx.path_graph(3)).status == "yes"
    assert find_role_assignment(nx.path_graph(order + 1), nx.path_graph(3)).status == "no"


@pytest.mark.parametrize("limits", [Limits(seconds=0), Limits(work=10_000)])
def test_a_limit_gives_unknown(limits):
    pair = pack_pair(nx.random_regular_graph(5, 60, seed=0), nx.complete_graph(4))
    assert decide_role(*pair, limits).status == "unknown"
    with pytest.raises(TimeoutError):
        next(enumerate_roles(*pair, limits))


def test_matchings_are_largest_and_know_their_spare_values():
    rng = random.Random(0)
    for _ in range(300):
        wanted = rng.getrandbits(6)
        offers = [rng.getrandbits(6) & rng.getrandbits(6) for _ in range(rng.randint(0, 7))]
        owner, spare = largest_matching(wanted, offers)
        graph = nx.Graph((~at, x) for at, mask in enumerate(offers) for x in members(mask & wanted))
        assert nx.is_matching(graph, {(~at, x) for x, at in owner.items()})
        assert len(owner) == len(nx.max_weight_matching(graph))
        for x, at in owner.items():
            others = largest_matching(wanted, offers[:at] + offers[at + 1 :])
            assert bool(spare >> x & 1) == (len(others.owner) == len(owner))


@pytest.mark.parametrize("counted", [False, True])
def test_classes_are_the_coarsest(counted):
    def view(graph, role, v):
        sides = ([role[w] for w in side[v]] for side in (graph.succ, graph.pred))
        return graph.nodes[v], [sorted(seen if counted else set(seen)) for seen in sides]

    rng = random.Random(0)
    for _ in range(60):
        graph = to_networkx(random_graph(rng, 5, rng.randint(1, 2), rng.uniform(0.1, 0.4)))
        pairs = list(itertools.combinations(graph, 2))
        mergeable = set()
        for role in itertools.product(*(range(v + 1) for v in graph)):
            merged = [(u, v) for u, v in pairs if role[u] == role[v]]
            if all(view(graph, role, u) == view(graph, role, v) for u, v in merged):
                mergeable.update(merged)
        classes = role_classes(graph, counted)
        assert {pair for group in classes for pair in itertools.combinations(group, 2)} == mergeable


def test_a_vertex_kept_apart_splits_the_others():
    assert role_classes(nx.cycle_graph(4), apart=[0]) == [[0], [1, 3], [2]]
    with pytest.raises(SettingError, match="no such vertex"):
        role_classes(nx.cycle_graph(4), apart=["x"])
