import random

import networkx as nx
import pytest

from gmorph import all_reductions, find_reduction
from gmorph.errors import SettingError
from gmorph.reductions.operations import Delete
from tests.reductions.networks import annotated_pair, mechanism, michaelis_menten


def test_the_operations_turn_the_source_into_the_target():
    rng, kinds = random.Random(1), set()
    for _ in range(100):
        source, target = annotated_pair(rng)
        if not (answer := find_reduction(source, target)):
            continue
        graph = source.copy()
        for operation in answer.operations:
            kinds.add(type(operation))
            if isinstance(operation, Delete):
                graph.remove_node(operation.vertex)
            else:
                graph = nx.relabel_nodes(graph, dict.fromkeys(operation.vertices, operation.into))
        graph = nx.relabel_nodes(graph, answer.mapping)
        assert (set(graph), set(graph.edges)) == (set(target), set(target.edges))
    assert len(kinds) == 2


def test_any_networkx_graph_will_do():
    assert find_reduction(nx.cycle_graph(6), nx.complete_graph(3), "role")
    assert find_reduction(nx.grid_2d_graph(2, 3), nx.MultiGraph([(0, 1), (0, 1)]), "epi")
    assert find_reduction(nx.DiGraph([(0, 1)]), nx.DiGraph([("x", "x")])).mapping == {
        0: "x",
        1: "x",
    }


def test_empty_graphs():
    empty = nx.DiGraph()
    assert find_reduction(mechanism(), empty).mapping == find_reduction(empty, empty).mapping == {}
    assert find_reduction(mechanism(), empty, "epi").status == "no"
    assert find_reduction(empty, mechanism()).status == "no"
    assert list(all_reductions(mechanism(), empty)) == [{}]


def hard_pair():
    return nx.gnp_random_graph(90, 0.1, 1, True), nx.gnp_random_graph(40, 0.15, 2, True)


@pytest.mark.parametrize("limit", [{"timeout": 0.02}, {"work_limit": 1000}])
def test_a_limit_gives_unknown(limit):
    answer = find_reduction(*hard_pair(), **limit)
    assert (answer.status, answer.mapping, bool(answer)) == ("unknown", None, False)
    assert "limit" in answer.reason


def test_listing_is_lazy_and_reports_a_timeout():
    assert next(all_reductions(nx.empty_graph(60), nx.empty_graph(5)))
    with pytest.raises(TimeoutError):
        list(all_reductions(*hard_pair(), timeout=0.02))


def test_a_seed_repeats_its_answer():
    pair = nx.gnp_random_graph(40, 0.1, 1, True), nx.gnp_random_graph(7, 0.3, 2, True)
    first, second = (find_reduction(*pair, seed=3, work_limit=1e8) for _ in range(2))
    assert first.status == "yes"
    assert first == second


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"relation": "minor"}, "unknown relation"),
        ({"engine": "z3"}, "unknown engine"),
        ({"engine": "cpsat", "relation": "role"}, "not 'role'"),
        ({"timeout": -1}, "time limit"),
        ({"timeout": float("nan")}, "time limit"),
        ({"seed": "x"}, "seed"),
        ({"constraints": {"keep": ["S"]}}, "gmorph.Constraints"),
        ({"source": "model.xml"}, "read_model"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(SettingError, match=message):
        find_reduction(**{"source": mechanism(), "target": michaelis_menten(), **arguments})


def test_listing_refuses_bad_arguments_before_it_is_iterated():
    with pytest.raises(SettingError):
        all_reductions(mechanism(), michaelis_menten(), "minor")
