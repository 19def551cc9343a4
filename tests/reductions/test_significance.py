import itertools
import json
import random
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner
from scipy.stats import binomtest, chisquare

import gmorph
from gmorph.cli.main import cli
from gmorph.graphs.packed import from_arcs, pack_pair
from gmorph.reductions.chance.rewiring import Rewirer
from gmorph.reductions.chance.trials import Significance
from tests.oracle import random_graph, reduces, to_networkx

ENZYMES = Path(__file__).parents[2] / "examples" / "enzymes"
PAIR = [str(ENZYMES / f"michaelis_menten{end}.xml") for end in ("", "_reduced")]


def arcs_of(graph):
    return frozenset(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


def degrees(labels, arcs):
    """Each vertex's arcs by direction, by the far label, and as loop, two-cycle or neither."""
    return Counter(
        (near, direction, labels[far], u == v, (v, u) in arcs)
        for u, v in arcs
        for direction, (near, far) in enumerate(((u, v), (v, u)))
    )


def all_with_the_degrees_of(graph):
    labels, wanted = graph.labels, degrees(graph.labels, arcs_of(graph))
    places = itertools.product(set(graph.tails.tolist()), set(graph.heads.tolist()))
    places = [(u, v) for u, v in places if labels[u] != labels[v] or not labels.any()]
    subsets = map(frozenset, itertools.combinations(places, len(graph.tails)))
    return [arcs for arcs in subsets if degrees(labels, arcs) == wanted]


SMALL = from_arcs([0, 0, 0, 0, 1, 1, 1], [(0, 4), (1, 5), (2, 6), (4, 1), (5, 3)])


def test_rewiring_keeps_every_degree_and_two_cycle():
    moved = 0
    for seed in range(120):
        kind = [{"labels": 1}, {"labels": 3}, {"bipartite": True}][seed % 3]
        graph = random_graph(random.Random(seed), seed % 15, density=0.25, **kind)
        rewirer = Rewirer(graph)
        other = rewirer.rewired(seed)
        assert other.labels.tolist() == graph.labels.tolist()
        assert degrees(other.labels, arcs_of(other)) == degrees(graph.labels, arcs_of(graph))
        assert arcs_of(rewirer.rewired(seed)) == arcs_of(other)
        moved += arcs_of(other) != arcs_of(graph)
    assert moved > 40


@pytest.mark.parametrize("graph", [SMALL, from_arcs([0] * 4, [(0, 1), (1, 0), (2, 3), (3, 2)])])
def test_rewiring_is_uniform(graph):
    rewirer = Rewirer(graph)
    seen = Counter(arcs_of(rewirer.rewired(seed)) for seed in range(1500))
    assert seen.keys() == set(all_with_the_degrees_of(graph))
    assert chisquare(list(seen.values())).pvalue > 0.001


def test_the_interval_holds_the_chance_that_brute_force_gives():
    source = to_networkx(SMALL)
    target = source.subgraph([0, 1, 3, 4, 5])
    packed = pack_pair(source, target)
    every = [
        from_arcs(packed[0].labels, sorted(arcs)) for arcs in all_with_the_degrees_of(packed[0])
    ]
    exact = sum(reduces(graph, packed[1], "siso") for graph in every) / len(every)
    found = gmorph.significance(source, target, "siso", trials=300)
    assert 0.05 < found.lower < exact < found.upper < 0.95
    assert (found.trials, found.unknown) == (300, 0)


def test_unknown_trials_widen_the_interval_both_ways():
    found = Significance(yes=7, no=80, unknown=13)
    assert found.lower == pytest.approx(binomtest(7, 100).proportion_ci().low)
    assert found.upper == pytest.approx(binomtest(20, 100).proportion_ci().high)
    assert Significance(0, 100, 0).rounded() == (0, 0.037)
    assert Significance(0, 72, 0).upper <= 0.05 < Significance(0, 71, 0).upper


def test_no_time_says_nothing():
    found = gmorph.significance(*map(gmorph.read_model, PAIR), timeout=0)
    assert (found.unknown, found.lower, found.upper) == (100, 0, 1)


def test_constraints_bind_the_trials():
    source, target = nx.DiGraph(["ab", "cd"]), nx.DiGraph(["xy"])
    assert gmorph.significance(source, target).no == 0
    pins = gmorph.Constraints(pin={"a": "x", "b": "y"})
    assert 30 < gmorph.significance(source, target, "siso", constraints=pins).yes < 70


@pytest.mark.parametrize("trials", [0, 2.5, "many"])
def test_bad_numbers_of_trials(trials):
    with pytest.raises(gmorph.SettingError, match="trials"):
        gmorph.significance(nx.DiGraph(), nx.DiGraph(), trials=trials)


def test_the_command():
    def reduce(*arguments):
        return CliRunner().invoke(cli, ["reduce", *arguments], catch_exceptions=False)

    assert "100 of 100 rewired sources" in reduce(*PAIR, "--significance").stdout
    record = json.loads(reduce(*PAIR, "--trials", "9", "--all", "--json").stdout)["significance"]
    assert (record["trials"], record["yes"], record["upper"]) == (9, 9, 1)
    refused = reduce(*PAIR[::-1], "--significance", "--json")
    assert (refused.exit_code, json.loads(refused.stdout)["significance"]) == (1, None)
