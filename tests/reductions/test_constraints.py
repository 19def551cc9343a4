import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from gmorph import Constraints, all_reductions, find_reduction
from gmorph.errors import SettingError
from gmorph.graphs.canonical import canonical_form
from gmorph.graphs.packed import named_mapping, pack, pack_pair
from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.search.problem import Limits
from tests.oracle import brute_force, random_graph, to_networkx
from tests.reductions.networks import (
    annotated_pair,
    mechanism,
    michaelis_menten,
    network,
    strangers,
)

CONNECTED = Constraints(connected=True)


def obeys(source, target, mapping, constraints):
    def terms(data):
        return set(data["annotations"]) if data["label"] == "species" else set()

    ends = [(terms(source.nodes[v]), terms(target.nodes[x])) for v, x in mapping.items()]
    return (
        all(mapping.get(v) == x for v, x in constraints.pin.items())
        and all(v in mapping for v in constraints.keep)
        and not (constraints.compatible and any(a and b and not a & b for a, b in ends))
        and not (constraints.connected and strangers(source, mapping))
    )


def random_constraints(rng, source, target):
    return Constraints(
        pin={v: rng.choice(list(target)) for v in source if rng.random() < 0.1},
        keep=[v for v in source if rng.random() < 0.2],
        compatible=rng.random() < 0.4,
        connected=rng.random() < 0.6,
    )


@pytest.mark.parametrize(
    ("relation", "engine", "rounds"),
    [
        ("sepi", "native", 150),
        ("epi", "native", 300),
        ("siso", "native", 100),
        ("role", "native", 300),
        ("sepi", "cpsat", 40),
    ],
)
def test_constrained_answers_agree_with_brute_force(relation, engine, rounds):
    rng, seen = random.Random(relation), Counter()
    for _ in range(rounds):
        source, target = annotated_pair(rng)
        constraints = random_constraints(rng, source, target)
        images = brute_force(*pack_pair(source, target), relation)
        every = [named_mapping(np.array(image), source, target) for image in images]
        expected = [mapping for mapping in every if obeys(source, target, mapping, constraints)]
        answer = find_reduction(source, target, relation, engine=engine, constraints=constraints)
        assert answer.status == ("yes" if expected else "no")
        assert not expected or answer.mapping in expected
        listed = list(all_reductions(source, target, relation, constraints=constraints))
        assert sorted(map(repr, listed)) == sorted(map(repr, expected))
        seen[bool(every), answer.status] += 1
    assert seen[True, "yes"]
    assert seen[True, "no"]


@pytest.mark.parametrize("relation", ["sepi", "epi"])
def test_connected_search_agrees_with_filtering_every_mapping(relation):
    rng, seen = random.Random(relation), Counter()
    for _ in range(120):
        source = to_networkx(random_graph(rng, 8, density=0.16, loops=False))
        target = nx.DiGraph(nx.relabel_nodes(source, {v: rng.randrange(4) for v in source}))
        answer = find_reduction(source, target, relation, constraints=CONNECTED, best=False)
        if answer:
            assert not strangers(source, answer.mapping)
        else:
            assert answer.status == "no"
            assert all(strangers(source, m) for m in all_reductions(source, target, relation))
        seen[answer.status, answer.decided_by] += 1
    assert seen["yes", "connected-search"] > 2
    assert seen["no", "connected-search"] > 2


def test_connected_merges_are_not_transitive():
    """Which is why a run under constraints infers nothing."""
    first = nx.Graph([("a", "m"), ("m", "hub"), ("hub", "n"), ("n", "b")])
    nx.set_node_attributes(first, {"a": 1, "b": 1, "m": 2, "n": 2, "hub": 3}, "label")
    second = nx.relabel_nodes(first, {"n": "m"})
    third = nx.relabel_nodes(second, {"b": "a"})
    pairs = [(first, second), (second, third), (first, third)]
    answers = [find_reduction(*pair, "epi", constraints=CONNECTED).status for pair in pairs]
    assert answers == ["yes", "yes", "no"]


def test_a_connected_search_out_of_work_is_unknown():
    source, target = network(r="A > B", s="C > D"), network(r="A > B")
    ask = {"relation": "epi", "constraints": CONNECTED}
    assert find_reduction(source, target, **ask).status == "no"
    assert find_reduction(source, target, work_limit=50_000, **ask).status == "unknown"


def test_species_are_given_by_id_or_name():
    source, target = network(r="A > B", s="C > D"), network(r="A > B")
    source.nodes["C"]["name"], target.nodes["A"]["name"] = "calcium", "start"
    answer = find_reduction(source, target, constraints=Constraints(pin={"calcium": "start"}))
    assert answer.mapping["C"] == "A"


@pytest.mark.parametrize(
    "constraints",
    [Constraints(keep=["Z"]), Constraints(pin={"Z": "S"}), Constraints(pin={"S": "Z"})],
)
def test_a_species_that_is_not_there_is_an_error(constraints):
    with pytest.raises(SettingError, match="'Z'"):
        find_reduction(mechanism(), michaelis_menten(), constraints=constraints)


def test_in_a_repository_a_pin_binds_only_pairs_with_both_ends():
    def named_graph(graph):
        return NamedGraph(graph, *canonical_form(pack(graph)))

    def status(**pin):
        named_graphs = named_graph(mechanism()), named_graph(michaelis_menten())
        return Question(*named_graphs, "sepi", Constraints(pin=pin)).decide(Limits()).status

    assert [status(S="S"), status(S="Z"), status(Z="S"), status(P="S")] == ["yes"] * 3 + ["no"]


@pytest.mark.parametrize(
    "config",
    [{"pin": ["A"]}, {"pin": {"A": ["B"]}}, {"keep": "A"}, {"connected": "yes"}, {"kep": []}],
)
def test_bad_config_is_refused(config):
    with pytest.raises(SettingError, match=next(iter(config))):
        Constraints.from_config(config)


def test_the_key_tells_constraints_apart_and_ignores_order():
    one = Constraints(pin={"A": "B", "C": "D"}, keep=["E", "F"])
    same = Constraints.from_config({"pin": {"C": "D", "A": "B"}, "keep": ["F", "E", "F"]})
    assert (one, one.key) == (same, same.key)
    others = [CONNECTED, Constraints(compatible=True), Constraints(pin={"B": "A"}), one]
    assert len({constraints.key for constraints in others}) == len(others)
    assert Constraints.from_config({"keep": []}) is None
    assert [constraints.sees_names for constraints in others] == [False, True, True, True]
