import itertools
import random

import networkx as nx
import pytest

from gmorph import degree_sequences
from gmorph.graphs.canonical import find_isomorphism
from gmorph.graphs.multigraph import SizeLimitError
from gmorph.methods.degrees import compare_levels


def by_definition(graph):
    graph = graph.copy()
    for loop in list(nx.selfloop_edges(graph, keys=True)):
        graph.remove_edge(*loop)
        nx.add_cycle(graph, [loop[0], loop])
    for size in range(1, len(graph)):
        subsets = itertools.combinations(graph, size)
        connected = [part for part in subsets if nx.is_weakly_connected(graph.subgraph(part))]
        entering = [sum(u not in s and v in s for u, v in graph.edges()) for s in connected]
        leaving = [sum(u in s and v not in s for u, v in graph.edges()) for s in connected]
        yield tuple(sorted(entering, reverse=True)), tuple(sorted(leaving, reverse=True))


def test_the_papers_figure_3():
    graph = nx.MultiDiGraph(["41", "12", "32", "32", "25", "35", "43", "31"])
    assert degree_sequences(graph)[2] == ((5, 3, 3, 2, 2, 1, 1, 0), (4, 4, 4, 3, 2, 2, 1, 0))


def test_agrees_with_the_definition_on_loops_and_parallel_arcs():
    rng = random.Random(0)
    for _ in range(80):
        order = rng.randint(1, 5)
        graph = nx.empty_graph(order, nx.MultiDiGraph)
        graph.add_edges_from(
            rng.choices(range(order), k=2) for _ in range(rng.randint(0, order + 2))
        )
        assert degree_sequences(graph) == tuple(by_definition(graph))


def test_four_vertices_give_only_211_values(digraphs_on_four_vertices):
    assert len(set(map(degree_sequences, digraphs_on_four_vertices))) == 211


def test_equal_sequences_do_not_make_graphs_isomorphic():
    a, b = nx.DiGraph(["01", "12", "13", "20", "30"]), nx.DiGraph(["01", "02", "13", "21", "30"])
    assert degree_sequences(a) == degree_sequences(b)
    assert compare_levels(a, b) == (3, None, False)
    assert find_isomorphism(a, b) is None


def test_comparison_stops_at_the_first_difference():
    # All their levels together would pass the limit.
    ring, triangles = nx.cycle_graph(30), nx.disjoint_union_all([nx.cycle_graph(3)] * 10)
    comparison = compare_levels(ring, triangles, limit=100)
    assert comparison.equal_levels == 2
    assert [level.in_degrees for level in comparison.difference] == [(2,) * 30, (0,) * 10]
    assert compare_levels(ring, ring, limit=100) == (3, None, True)


def test_the_size_limit_is_an_error_not_a_shorter_answer():
    with pytest.raises(SizeLimitError, match="100 connected subgraphs by level 4"):
        degree_sequences(nx.cycle_graph(30), limit=100)
    assert len(degree_sequences(nx.cycle_graph(30), levels=3, limit=100)) == 3
