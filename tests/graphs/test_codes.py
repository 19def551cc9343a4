import itertools
import random

import networkx as nx
import pytest

from benchmarks.codes import hard_graphs, shuffled
from benchmarks.datasets import load_graphs
from gmorph import canonical_code
from gmorph.errors import SettingError
from gmorph.graphs.canonical import canonical_form, digest, find_isomorphism
from gmorph.graphs.multigraph import SizeLimitError, as_multigraph
from gmorph.graphs.packed import from_arcs
from gmorph.methods.maximal_code import adjacency_matrix, maximal_code
from tests.oracle import random_graph

both_codes = pytest.mark.parametrize("code", [canonical_code, maximal_code])


def random_multigraph(rng, order):
    graph = rng.choice([nx.MultiDiGraph, nx.MultiGraph])()
    labels = rng.choice(["a", "a", "ab"])
    graph.add_nodes_from((v, {"label": rng.choice(labels)}) for v in range(order))
    graph.add_edges_from(rng.choices(range(order), k=2) for _ in range(rng.randint(0, 2 * order)))
    return graph if rng.random() < 0.5 else nx.MultiDiGraph(nx.DiGraph(graph))


@both_codes
def test_four_vertices_give_218_classes(code, digraphs_on_four_vertices):
    assert len(set(map(code, digraphs_on_four_vertices))) == 218


@both_codes
def test_equal_exactly_when_networkx_finds_an_isomorphism(code):
    rng = random.Random(0)
    graphs = [nx.MultiDiGraph(random_multigraph(rng, rng.randint(2, 4))) for _ in range(120)]
    coded = [(graph, code(graph)) for graph in graphs]
    equal = 0
    for (a, ours), (b, theirs) in itertools.combinations(coded, 2):
        assert (ours == theirs) == nx.is_isomorphic(a, b, node_match=dict.__eq__)
        equal += ours == theirs
    assert equal > 20


@both_codes
def test_renumbering_changes_nothing(code):
    rng = random.Random(0)
    graphs = [random_multigraph(rng, rng.randint(0, 14)) for _ in range(200)]
    for graph in (*graphs, *hard_graphs(20, seed=0).values()):
        assert code(shuffled(graph, rng)) == code(graph)


def test_renumbering_changes_no_real_graphs_code(shared_data):
    rng, graphs = random.Random(0), load_graphs("full")
    assert len(graphs) == 942
    for graph in graphs.values():
        other = shuffled(graph, rng)
        for multiplicity in (None, "stoichiometry"):
            assert canonical_code(other, multiplicity) == canonical_code(graph, multiplicity)


def test_the_matrix_is_the_greatest_in_the_published_order():
    def entries(matrix, order):
        return [
            matrix[u][v]
            for k, new in enumerate(order)
            for old in order[: k + 1]
            for u, v in ([(old, new), (new, old)] if old != new else [(new, new)])
        ]

    numbered = [[1, 2, 5, 10], [3, 4, 7, 12], [6, 8, 9, 14], [11, 13, 15, 16]]
    assert entries(numbered, range(4)) == list(range(1, 17))
    rng = random.Random(0)
    graphs = [random_multigraph(rng, rng.randint(1, 6)) for _ in range(150)]
    for graph in (*graphs, *nx.graph_atlas_g()[1:209]):
        matrix = adjacency_matrix(as_multigraph(graph)).tolist()
        greatest = max(entries(matrix, order) for order in itertools.permutations(graph))
        assert entries(adjacency_matrix(maximal_code(graph)), range(len(graph))) == greatest


@both_codes
def test_multiplicity_can_come_from_an_attribute(code):
    def arc(count):
        return nx.DiGraph([("a", "b", {"n": count})])

    assert code(arc(2), "n") == code(arc(2.0), "n") == code(nx.MultiDiGraph(["xy", "xy"]))
    assert code(arc(2)) == code(arc(1), "n")
    assert code(arc(None), "n") == code(arc(float("nan")), "n")
    assert len({code(arc(count), "n") for count in (0, 0.5, 1, 2, None)}) == 5
    with pytest.raises(SettingError, match="must be a number"):
        code(arc("two"), "n")


@both_codes
def test_labels_may_be_any_hashable_values(code):
    def labelled(labels):
        graph = nx.empty_graph(len(labels))
        nx.set_node_attributes(graph, dict(enumerate(labels)), "label")
        return graph

    labels = [None, "1", 1, 2.5, (1, "a"), ("a", 1), frozenset("ab"), b"1", object()]
    assert code(labelled(labels)) == code(labelled(labels[::-1]))
    assert code(labelled([1, 2])) == code(labelled([2.0, True]))
    assert code(labelled(["a"])) != code(labelled(["b"]))


def test_backtracking_stops_at_its_limit():
    with pytest.raises(SizeLimitError, match="10 steps"):
        maximal_code(nx.petersen_graph(), limit=10)


def test_an_isomorphism_renames_one_graph_into_the_other():
    rng = random.Random(0)
    for _ in range(50):
        graph = random_multigraph(rng, 7)
        other = shuffled(graph, rng)
        renamed = nx.relabel_nodes(graph, find_isomorphism(graph, other))
        assert dict(renamed.nodes) == dict(other.nodes)
        assert all(
            renamed.number_of_edges(*ends) == other.number_of_edges(*ends)
            for ends in itertools.product(other, repeat=2)
        )
        other.add_edge(0, 1)
        assert find_isomorphism(graph, other) is None


def test_the_canonical_form_is_the_graph_under_its_positions():
    def moved(graph, position):
        labels = [label for _, label in sorted(zip(position, graph.labels, strict=True))]
        arcs = zip(graph.tails, graph.heads, strict=True)
        return from_arcs(labels, [(position[u], position[v]) for u, v in arcs])

    rng = random.Random(0)
    for _ in range(100):
        graph = random_graph(rng, rng.randint(0, 9), labels=3)
        form, position = canonical_form(graph)
        other = moved(graph, rng.sample(range(graph.order), graph.order))
        assert digest(form) == digest(moved(graph, position)) == digest(canonical_form(other)[0])


def test_a_digest_tells_numberings_apart():
    assert digest(from_arcs([0, 0], [(0, 1)])) != digest(from_arcs([0, 0], [(1, 0)]))
    assert digest(from_arcs([0, 0], [(0, 1)])) != digest(from_arcs([0, 0, 0, 1], []))
