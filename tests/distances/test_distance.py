import itertools
import math
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import gmorph
from gmorph.distances.bounds import SizeBounds, size_ceilings
from gmorph.distances.common import METRICS, RELATION_OF, checked_graph, smallest_common
from gmorph.distances.complete_search import CompleteSearch
from gmorph.distances.edits import Insert, Rename, Split
from gmorph.distances.local.search import search_common
from gmorph.errors import SettingError
from gmorph.graphs.packed import from_arcs
from gmorph.reductions.operations import Delete, Merge
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits
from tests.distances.brute import brute_distance
from tests.distances.mappings import assert_reduces
from tests.oracle import random_graph, to_networkx

ENZYMES = Path(__file__).parents[2] / "examples" / "enzymes"


def random_graphs(seed, count, most=6):
    """Unlabelled, labelled or bipartite, in turn by seed."""
    rng = random.Random(seed)
    kind = [{"labels": 1}, {"labels": 2}, {"labels": 3, "loops": False}, {"bipartite": True}]
    orders = (max(rng.randint(0, most), rng.randint(0, most)) for _ in range(count))
    return [random_graph(rng, order, **kind[seed % 4]) for order in orders]


def common_size(first, second, metric):
    return (first.order + second.order - brute_distance(first, second, metric)) / 2


@pytest.mark.parametrize("metric", METRICS)
def test_distance_equals_brute_force(metric):
    for seed in range(100):
        first, second = random_graphs(seed, 2)
        a, b = to_networkx(first), to_networkx(second)
        result = gmorph.distance(a, b, metric, timeout=None)
        assert result.lower == result.upper == brute_distance(first, second, metric), seed
        if result.upper == math.inf:
            assert result.common is result.mappings is result.edits is None
            continue
        assert result.upper == len(a) + len(b) - 2 * len(result.common)
        for graph, mapping in zip((a, b), result.mappings, strict=True):
            assert_reduces(graph, result.common, mapping, RELATION_OF[metric])


@pytest.mark.parametrize("metric", METRICS)
def test_complete_search_alone_equals_brute_force(metric):
    for seed in range(100):
        guest, host = random_graphs(seed, 2)
        best = common_size(guest, host, metric)
        if host.order:
            search = CompleteSearch(guest, host, metric, floor=0)
            for size in range(host.order, 0, -1):
                found = search.find(size, Allowance(Limits()))
                assert (found is not None) == (size <= best), seed
                assert not found or checked_graph(guest, host, found, metric).order >= size


@pytest.mark.parametrize("metric", METRICS)
def test_local_search_alone_finds_nearly_every_optimum(metric):
    missed = 0
    for seed in range(100):
        first, second = random_graphs(seed, 2)
        if start := smallest_common(first, second, metric):
            goal = int(size_ceilings([first, second])[0, 1])
            found = search_common(
                first, second, metric, start, goal, Limits(work=20_000, seed=seed)
            )
            checked_graph(first, second, found, metric)
            missed += found.size < common_size(first, second, metric)
    assert missed <= 2


@pytest.mark.parametrize("metric", METRICS)
def test_bounds_without_search_hold(metric):
    for seed in range(12):
        graphs = random_graphs(seed, 8, most=5)
        sizes = np.array([[common_size(a, b, metric) for b in graphs] for a in graphs])
        floors = SizeBounds(graphs, metric).floors()
        assert (floors <= sizes).all() and (sizes <= size_ceilings(graphs)).all()
        assert (np.isinf(floors) == np.isinf(sizes)).all()


def test_invariants_bound_more_than_counting_vertices():
    labels = [0, 1] * 3
    matching = from_arcs(labels, [(0, 1), (2, 3), (4, 5)])
    star = from_arcs(labels, [(0, 1), (0, 3), (0, 5)])
    assert size_ceilings([matching, star, from_arcs(labels, [])])[0].tolist() == [6, 4, 3]


def test_metric_properties():
    for seed in range(20):
        graphs = [to_networkx(graph) for graph in random_graphs(seed, 3, most=7)]
        pairs = list(itertools.product(range(3), repeat=2))
        d = {
            m: {(i, j): gmorph.distance(graphs[i], graphs[j], m, None) for i, j in pairs}
            for m in METRICS
        }
        for metric, (i, j) in itertools.product(METRICS, pairs):
            value = d[metric][i, j].upper
            assert d["md"][i, j].upper <= value == d[metric][j, i].upper
            assert value == math.inf or value % 2 == (len(graphs[i]) + len(graphs[j])) % 2
            assert i != j or value == 0
            for k in range(3):
                direct, out, on = d[metric][i, j], d[metric][i, k], d[metric][k, j]
                assert direct.upper <= out.upper + on.upper
                assert direct.normalised[1] <= out.normalised[1] + on.normalised[1] + 1e-12


@pytest.mark.parametrize(("metric", "expected"), [("md", 3), ("d", 5), ("m", 5)])
def test_michaelis_menten(metric, expected):
    detailed = gmorph.read_model(ENZYMES / "michaelis_menten.xml")
    reduced = gmorph.read_model(ENZYMES / "michaelis_menten_reduced.xml")
    result = gmorph.distance(detailed, reduced, metric, timeout=None)
    assert (result.lower, result.upper) == (expected, expected)


def test_edit_script_leads_from_one_vertex_set_to_the_other():
    for seed in range(40):
        a, b = (to_networkx(graph) for graph in random_graphs(seed, 2))
        result = gmorph.distance(a, b, timeout=None)
        vertices, arrived, cost = set(a), [], 0
        for edit in result.edits:
            match edit:
                case Delete(vertex):
                    vertices.remove(vertex)
                    cost += 1
                case Merge(group, into):
                    vertices = vertices - set(group) | {into}
                    cost += len(group) - 1
                case Rename(vertex, to):
                    vertices.remove(vertex)
                    arrived.append(to)
                case Split(vertex, parts):
                    vertices.remove(vertex)
                    arrived += parts
                    cost += len(parts) - 1
                case Insert(vertex):
                    arrived.append(vertex)
                    cost += 1
        assert cost == result.upper
        assert sorted([*vertices, *arrived]) == list(b)


def test_no_time_still_gives_bounds_and_uses_names():
    a = to_networkx(random_graph(random.Random(1), 300, density=0.02, bipartite=True))
    b = a.copy()
    b.remove_nodes_from(range(5))
    b.add_edge(10, 10)
    result = gmorph.distance(a, b, timeout=0)
    assert (result.lower, result.upper) == (7, 7)
    assert all(vertex == image for vertex, image in result.mappings[0].items())


def test_limit_leaves_checked_bounds():
    rng = random.Random(2)
    a, b = (to_networkx(random_graph(rng, 50, density=0.1, bipartite=True)) for _ in range(2))
    result = gmorph.distance(a, b, timeout=0.2)
    assert result.lower < result.upper and not result.exact
    assert_reduces(a, result.common, result.mappings[0])


@pytest.mark.parametrize(
    "arguments", [{"metric": "sepi"}, {"timeout": -1}, {"timeout": math.nan}, {"b": "model.xml"}]
)
def test_bad_arguments(arguments):
    with pytest.raises(SettingError):
        gmorph.distance(**{"a": nx.DiGraph(), "b": nx.DiGraph(), **arguments})
