import itertools
import json
import random
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

import gmorph
from gmorph.alignment.network import Network
from gmorph.cli.main import cli
from gmorph.distances.common import RELATION_OF
from gmorph.distances.local.start import same_vertices
from gmorph.files.sbml.writer import sbml_text
from tests.distances.mappings import assert_reduces
from tests.oracle import random_graph, to_networkx
from tests.reductions.networks import network

MECHANISM = network(
    bind="Ras Gef > RasGef",
    unbind="RasGef > Ras Gef",
    load="RasGef > RasGtp Gef",
    dock="RasGtp Gap > RasGap",
    undock="RasGap > RasGtp Gap",
    cleave="RasGap > Ras Gap",
)
LUMPED = network(on="Ras Gef > RasGtp Gef", off="RasGtp Gap > Ras Gap")
BEFORE = network(first="Glc Hk > G6p Hk", second="G6p > F6p")
AFTER = network(first="Glc Hk > G6p Hk", second="G6p Hk > F6p Hk")


def meeting(result):
    ours, theirs = result.mappings
    return {v for v in ours if ours[v] == theirs.get(v)}


@pytest.mark.parametrize("seed", range(3))
def test_an_enzyme_is_kept_rather_than_its_complex(seed):
    result = gmorph.distance(MECHANISM, LUMPED, seed=seed)
    assert (result.lower, result.upper) == (6, 6)
    assert meeting(result) == {"Ras", "RasGtp", "Gef", "Gap"}
    assert {"delete RasGef", "delete RasGap"} <= set(map(str, result.edits))


@pytest.mark.parametrize("pair", [(MECHANISM, LUMPED), (LUMPED, MECHANISM), (BEFORE, AFTER)])
def test_intersection_and_union_keep_identities(pair):
    shared = {v for v in pair[0] if v in pair[1] and pair[0].nodes[v]["label"] == "species"}
    assert meeting(gmorph.intersect(*pair)) >= shared
    ours, theirs = gmorph.union(*pair).mappings
    assert {ours[v] for v in ours if ours[v] == theirs.get(v)} >= shared


def test_a_changed_reaction_goes_rather_than_its_species():
    result = gmorph.distance(BEFORE, AFTER)
    assert list(map(str, result.edits)) == ["delete second", "insert second"]
    assert list(map(str, result.changes)) == ["reaction second: gained modifier Hk"]
    assert [change.kind for change in gmorph.distance(AFTER, BEFORE).changes] == ["lost"]
    assert gmorph.distance(BEFORE, BEFORE).changes == []


def test_the_command_names_the_reactions_that_change(tmp_path):
    files = [str(tmp_path / name) for name in ("before.xml", "after.xml")]
    after = network(first="Glc Hk > G6p Hk", second="G6p Atp > F6p")
    for graph, file in zip((BEFORE, after), files, strict=True):
        Path(file).write_text(sbml_text(graph))
    shown = CliRunner().invoke(cli, ["distance", *files]).stdout
    assert shown.endswith("  insert Atp\n\nreactions that change:\n  second gained reactant Atp\n")
    (change,) = json.loads(CliRunner().invoke(cli, ["distance", *files, "--json"]).stdout)[
        "changes"
    ]
    assert (change["kind"], change["a"], change["b"]) == ("gained", ["second"], ["second"])


def named_at_random(rng, order):
    graph = to_networkx(random_graph(rng, order, labels=1))
    names = rng.sample(["Akt", "Erk", "Myc", "Rho", "Src"], order)
    return nx.relabel_nodes(graph, dict(zip(graph, names, strict=True)))


def most_that_can_meet(a, b, size):
    """Over all pairs of equal induced subgraphs."""
    return max(
        sum(v == x for v, x in zip(ours, theirs, strict=True))
        for ours in itertools.combinations(a, size)
        for theirs in itertools.permutations(b, size)
        if all(
            a.has_edge(u, v) == b.has_edge(x, y)
            for (u, x), (v, y) in itertools.product(zip(ours, theirs, strict=True), repeat=2)
        )
    )


def test_as_many_names_meet_as_brute_force_allows():
    for seed in range(60):
        rng = random.Random(seed)
        a, b = named_at_random(rng, 5), named_at_random(rng, 5)
        result = gmorph.distance(a, b, "d", timeout=None)
        assert len(meeting(result)) == most_that_can_meet(a, b, len(result.common)), seed
        for graph, mapping in zip((a, b), result.mappings, strict=True):
            assert_reduces(graph, result.common, mapping, RELATION_OF["d"])


@pytest.mark.parametrize("number", [26, 28, 30])
def test_markevich(biomodels, number):
    a, b = (gmorph.read_model(biomodels[f"BIOMD{n:010}"]) for n in (number, number + 1))
    result = gmorph.distance(a, b, timeout=None)
    shared = {v for v in a if v in b and a.nodes[v]["label"] == "species"}
    assert shared and shared <= meeting(result)


def test_the_matrix_starts_from_species_that_are_spelled_differently():
    ours = network(on="ERK MEK > ERK_P MEK", again="ERK_P MEK > ERK_PP MEK")
    theirs = network(v1="Erk Mek > pERK Mek", v2="pERK Mek > ppERK Mek", v3="ppERK > Erk")
    same = same_vertices(Network(ours), Network(theirs), 10)
    assert {("ERK_PP", "ppERK"), ("again", "v2")} <= set(same)
