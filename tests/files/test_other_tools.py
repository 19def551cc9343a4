"""Files as rule-based, constraint-based and modular tools write them."""

import gc
import gzip
import warnings
from xml.etree import ElementTree

import igraph
import networkx as nx
import pytest
from click.testing import CliRunner

from gmorph import InputError, read_graph, read_model
from gmorph.cli.main import cli
from gmorph.files.discovery.inputs import discover
from gmorph.files.sbml.placeholders import names_nothing
from tests.files.sbml_text import (
    DECAY,
    ENZYME,
    importing,
    reaction,
    reactions,
    save,
    sbml,
    species,
    zipped,
)
from tests.files.test_rate_rules import equations, math


@pytest.fixture
def file(tmp_path):
    return lambda content, name="m.xml": save(tmp_path / name, content)


def local(**values):
    items = "".join(f'<localParameter id="{key}" value="{n}"/>' for key, n in values.items())
    return f"<listOfLocalParameters>{items}</listOfLocalParameters>"


@pytest.mark.parametrize(
    "name",
    [
        *("Trash()", "$Null()", "@cyt::Trash()", "@cyt:$Sink()", "$@cyt::Null()", "Trash()@cyt"),
        *("__source()", "__sink() ** cyt", "cyt.EmptySet", "cyt_sink", "Source [cytosol]", "∅"),
    ],
)
def test_placeholders_in_every_notation(name):
    assert names_nothing(name, "cyt")


@pytest.mark.parametrize("name", ["Sink(b!1).A(s!1)", "A().Trash()", "heat_sink", "Src()", "_"])
def test_what_only_resembles_a_placeholder(name):
    assert not names_nothing(name, "cyt")


def test_placeholders_of_rule_based_tools_are_dropped(file):
    body = species("a", S2='name="@c::$Trash()"') + reactions(reaction("r", "a", "S2"))
    assert list(read_model(file(sbml(body)), placeholders="drop")) == ["a", "r"]


def with_stoichiometry(amount, extra=""):
    odd = f'id="n" species="b" stoichiometry="{amount}"'
    step = reaction("r", "a", "b").replace('species="b" stoichiometry="1"', odd)
    return sbml(species("a", "b") + extra + reactions(step))


def test_a_negative_product_is_consumed(file):
    with pytest.warns(UserWarning, match="negative stoichiometry puts b in r"):
        graph = read_model(file(with_stoichiometry(-2)))
    assert list(graph.edges(data="stoichiometry")) == [("a", "r", 1), ("b", "r", 2)]
    assert graph.nodes["r"]["reactants"] == ("a", "b")


def test_so_is_one_that_a_formula_makes_negative(file):
    assignment = f'<initialAssignment symbol="n">{math("-3")}</initialAssignment>'
    extra = f"<listOfInitialAssignments>{assignment}</listOfInitialAssignments>"
    with pytest.warns(UserWarning, match="negative"):
        assert list(read_model(file(with_stoichiometry(1, extra))).pred["r"]) == ["a", "b"]


def test_stoichiometry_zero_keeps_its_arc(file):
    with pytest.warns(UserWarning, match="stoichiometry 0 is given to b in r"):
        assert read_model(file(with_stoichiometry(0))).has_edge("r", "b")


def test_a_denominator_of_zero_leaves_the_stoichiometry_unknown(file):
    text = (
        '<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="2"><model name="m">'
        '<listOfCompartments><compartment name="c"/></listOfCompartments><listOfSpecies>'
        '<species name="a" compartment="c" initialAmount="1"/></listOfSpecies><listOfReactions>'
        '<reaction name="r"><listOfReactants><speciesReference species="a" denominator="0"/>'
        "</listOfReactants></reaction></listOfReactions></model></sbml>"
    )
    with pytest.warns(UserWarning, match="a in r has the denominator 0"):
        assert read_model(file(text)).edges["a", "r"]["stoichiometry"] is None


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        ({"LOWER_BOUND": 0, "UPPER_BOUND": 9}, ["r"]),
        ({"lower_bound": -9, "upper_bound": 0}, ["r~rev"]),
        ({"LOWER_BOUND_r": "-INF"}, ["r", "r~rev"]),
    ],
)
def test_flux_bounds_in_a_rate_law(file, bounds, expected):
    step = reaction("r", "a", reversible=True, law=math("FLUX_VALUE") + local(**bounds))
    graph = read_model(file(sbml(species("a") + reactions(step))), reversible="flux-bounds")
    assert list(graph) == ["a", *expected]


@pytest.mark.parametrize(
    ("law", "hinted"),
    [
        (math("k * a / (1 + a^2)"), True),
        (math("k * exp(-a)"), True),
        (math("k * a - b"), False),
        (math("k * ln(a / b)"), False),
        (math("k * a") + local(k=-1), False),
        (math("FLUX_VALUE") + local(LOWER_BOUND=-1), False),
    ],
)
def test_graph_hints_at_a_rate_law_that_runs_one_way(file, law, hinted):
    path = file(sbml(species("a", "b") + reactions(reaction("r", "a", "b", "", True, law=law))))
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert "2 reactions" in CliRunner().invoke(cli, ["graph", str(path)]).stdout
    assert any("rate law of r runs one way only" in str(w.message) for w in caught) == hinted


def test_an_exclusion_that_matches_nothing_draws_the_nearest_names(file):
    body = species("a", "idle", s1='name="ATP [cytosol]"') + reactions(reaction("r", "a s1"))
    with pytest.warns(UserWarning, match=r'"atp" matches no .* mean "ATP \[cytosol\]"') as caught:
        read_model(file(sbml(body)), exclude=["atp", "a", "idle"])
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="exclude does not apply"):
        read_graph(file("a b", "g.edges"), exclude="a")


def test_bionetgen_xml_is_not_taken_for_sbml(file):
    with pytest.raises(InputError, match=r"BioNetGen XML.*writeSBML"):
        read_model(file(sbml("<ListOfMoleculeTypes/><ListOfSpecies/>")))


def test_comments_before_the_declaration_hide_neither_the_model_nor_its_encoding(file):
    text = DECAY.replace("UTF-8", "koi8-r").replace('id="a"', 'id="a" name="белок"')
    graph = read_model(file(f"<!-- one -->\n<!-- <two> -->\n{text}".encode("koi8-r")))
    assert graph.nodes["a"]["name"] == "белок"


def test_the_master_of_an_omex_archive_is_its_model(file):
    entry = '<content location="./{}.xml" format="combine.specifications/sbml" master="{}"/>'
    manifest = (
        f"<omexManifest>{entry.format('a', 'false')}{entry.format('b', 'true')}</omexManifest>"
    )
    path = file(zipped({"manifest.xml": manifest, "a.xml": ENZYME, "b.xml": DECAY}), "m.omex")
    assert list(read_model(path)) == ["a", "r"]
    assert [found.name for found in discover(path)] == ["a", "b"]


def test_a_submodel_may_be_of_another_version(file):
    second = DECAY.replace("version1/core", "version2/core").replace(' fast="false"', "")
    file(second.replace('version="1" ', 'version="2" '), "part.xml")
    assert list(read_model(file(importing("part.xml")))) == ["p0__a", "p0__r"]


def test_an_error_in_flattening_names_the_users_file(file, monkeypatch):
    monkeypatch.setattr("gmorph.files.sbml.flattening._convert", lambda *_: None)
    second = DECAY.replace("version1/core", "version2/core").replace(' fast="false"', "")
    file(second.replace('version="1" ', 'version="2" '), "part.xml")
    with pytest.raises(InputError, match=r"'part\.xml'"):
        read_model(file(importing("part.xml")))


def test_an_input_has_its_unpacked_size(file, tmp_path):
    file(gzip.compress(ENZYME.encode()), "a.xml.gz")
    file(zipped({"b.xml": DECAY}), "b.zip")
    assert [found.size for found in discover(tmp_path)] == [len(ENZYME.encode()), len(DECAY)]


@pytest.mark.parametrize("enabled", [False, True])
def test_reading_leaves_the_collector_as_it_was(file, enabled):
    (gc.enable if enabled else gc.disable)()
    read_model(file(DECAY))
    after = gc.isenabled()
    gc.enable()
    assert after == enabled


def test_written_graphs_mark_inferred_reactions(file, tmp_path):
    path = str(file(equations("A' = -k*A")))
    outputs = [tmp_path / f"common.{suffix}" for suffix in ("graphml", "xml", "svg")]
    options = [word for output in outputs for word in ("-o", str(output))]
    assert CliRunner().invoke(cli, ["intersect", path, path, *options]).exit_code == 0
    graphml, *others = outputs
    assert nx.read_graphml(graphml).nodes["A_loss~inferred"]["inferred"] is True
    assert sum(igraph.Graph.Read_GraphML(str(graphml)).vs["inferred"]) == 1
    assert "true" in {element.text for element in ElementTree.parse(graphml).iter()}
    assert all("nferred from rate rules" in other.read_text() for other in others)
    assert "Reactions inferred from rate rules" in CliRunner().invoke(cli, ["graph", path]).stdout
