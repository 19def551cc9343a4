import random

import libsbml
import networkx as nx
import pytest

import gmorph
from gmorph.distances.common import RELATION_OF
from gmorph.distances.identities import NO_IDENTITIES
from gmorph.distances.refinement import minimise
from gmorph.errors import SettingError
from gmorph.files.sbml.writer import sbml_text
from gmorph.graphs.packed import DELETED
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits
from tests.distances.brute import brute_distance, has_refinement, has_refinement_by_maps
from tests.distances.mappings import assert_reduces
from tests.oracle import random_graph, to_networkx


def random_pair(seed, *orders):
    rng = random.Random(seed)
    return [random_graph(rng, rng.choice(orders), labels=1 + seed % 2) for _ in range(2)]


def checked_union(first, second, metric="md", timeout=None):
    a, b = to_networkx(first), to_networkx(second)
    result = gmorph.union(a, b, metric, timeout)
    for graph, mapping in zip((a, b), result.mappings, strict=True):
        assert_reduces(result.graph, graph, mapping, RELATION_OF[metric])
    return result


@pytest.mark.parametrize("metric", ["md", "d"])
def test_intersection_is_largest(metric):
    for seed in range(30):
        first, second = random_pair(seed, 0, 3, 4, 5)
        a, b = to_networkx(first), to_networkx(second)
        result = gmorph.intersect(a, b, metric, None)
        assert result.optimal
        assert len(a) + len(b) - 2 * len(result.graph) == brute_distance(first, second, metric)
        for graph, mapping in zip((a, b), result.mappings, strict=True):
            assert_reduces(graph, result.graph, mapping, RELATION_OF[metric])


@pytest.mark.parametrize("metric", ["md", "d"])
def test_no_graph_is_smaller_than_the_union(metric):
    for seed in range(16):
        first, second = random_pair(seed, 1, 2, 2)
        result = checked_union(first, second, metric)
        assert result.optimal
        assert not has_refinement(first, second, len(result.graph) - 1, RELATION_OF[metric])


def test_union_and_its_solver_equal_brute_force():
    for seed in range(24):
        first, second = random_pair(seed, 2, 3, 3)
        result = checked_union(first, second)
        size = len(result.graph)
        assert result.optimal and not has_refinement_by_maps(first, second, size - 1)
        apart = [(v, DELETED) for v in range(first.order)] + [
            (DELETED, v) for v in range(second.order)
        ]
        couples, bound = minimise(first, second, apart, 0, NO_IDENTITIES, Allowance(Limits()), seed)
        assert len(couples) == bound == size


def test_larger_unions_are_valid_with_or_without_time():
    for seed in range(20):
        first, second = random_pair(seed, 0, 5, 6, 7)
        rushed, best = (
            checked_union(first, second, timeout=0),
            checked_union(first, second, timeout=0.1),
        )
        assert rushed.bound <= best.bound <= len(best.graph) and best.bound <= len(rushed.graph)


@pytest.mark.parametrize("combine", [gmorph.intersect, gmorph.union])
def test_merges_alone_are_refused(combine):
    with pytest.raises(SettingError, match="md, d"):
        combine(nx.DiGraph(), nx.DiGraph(), "m")


def sbml_errors(text):
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    problems = (document.getError(number) for number in range(document.getNumErrors()))
    return [problem.getMessage() for problem in problems if problem.isError() or problem.isFatal()]


def test_sbml_is_valid_and_reads_back(tmp_path):
    graph = nx.DiGraph(id="a b", name="<é & ß>\x01")
    graph.add_nodes_from(["a b", "a_b", 1, "compartment", "é", ""], label="species")
    graph.add_nodes_from(["r~rev", "r_rev", "model"], label="reaction")
    graph.add_edges_from([("a b", "r~rev"), ("r~rev", "a b"), ("r~rev", 1), ("a_b", "r_rev")])
    text = sbml_text(graph)
    assert not sbml_errors(text)
    (tmp_path / "model.xml").write_text(text, encoding="utf-8")
    connected = graph.edge_subgraph(graph.edges)
    assert gmorph.distance(gmorph.read_model(tmp_path / "model.xml"), connected).upper == 0


def test_sbml_of_nothing_is_valid():
    assert not sbml_errors(sbml_text(nx.DiGraph()))


def test_other_graphs_are_not_written_as_sbml():
    with pytest.raises(SettingError):
        sbml_text(nx.DiGraph(["ab"]))
