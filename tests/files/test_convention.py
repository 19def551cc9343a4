import pytest

from gmorph import read_model
from gmorph.errors import InputError, SettingError
from tests.files.sbml_text import EXAMPLES, math, package, reaction, reactions, save, sbml, species

CATALYSED = species("a", "b", "e", "idle") + reactions(
    reaction("r", "a a", "b", "e", reversible=True), reaction("empty")
)


@pytest.fixture
def read(tmp_path):
    return lambda body, root="", **options: read_model(
        save(tmp_path / "m.xml", sbml(body, root)), **options
    )


def arcs(graph):
    return {f"{tail}>{head}" for tail, head in graph.edges}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "a>r r>b e>r r>e b>r~rev r~rev>a e>r~rev r~rev>e"),
        ({"reversible": "forward"}, "a>r r>b e>r r>e"),
        ({"modifiers": "input"}, "a>r r>b e>r b>r~rev r~rev>a e>r~rev"),
        ({"modifiers": "ignore"}, "a>r r>b b>r~rev r~rev>a"),
        ({"reversible": "flux-bounds", "exclude": ["a", "e"]}, "r>b b>r~rev"),
    ],
)
def test_options_decide_the_arcs(read, options, expected):
    graph = read(CATALYSED, **options)
    assert arcs(graph) == set(expected.split())
    assert all(degree for _, degree in graph.degree)


def test_a_reaction_lists_the_roles_of_the_species_that_it_has_arcs_with(read):
    def roles(vertex, **options):
        data = read(CATALYSED, **options).nodes[vertex]
        return [data[key] for key in ("reaction", "reactants", "products", "modifiers")]

    assert roles("r") == ["r", ("a",), ("b",), ("e",)]
    assert roles("r~rev") == ["r", ("b",), ("a",), ("e",)]
    assert roles("r", modifiers="ignore", exclude="a") == ["r", (), ("b",), ()]


def test_stoichiometry_is_summed_and_none_when_it_varies(read):
    assert read(CATALYSED).edges["r~rev", "a"] == {"stoichiometry": 2}
    varying = reaction("r", "a").replace('species="a"', 'id="n" species="a"')
    rule = f'<assignmentRule variable="n">{math("<cn>2</cn>")}</assignmentRule>'
    graph = read(f"{species('a')}<listOfRules>{rule}</listOfRules>{reactions(varying)}")
    assert graph.edges["a", "r"] == {"stoichiometry": None}


def test_inferred_modifiers_follow_rules_but_not_local_parameters(read):
    rules = "".join(
        f'<assignmentRule variable="{variable}">{math(f"<ci>{value}</ci>")}</assignmentRule>'
        for variable, value in (("k", "total"), ("total", "far"))
    )
    law = math("<apply><times/><ci>a</ci><ci>near</ci><ci>k</ci><ci>hidden</ci></apply>")
    law += '<listOfLocalParameters><localParameter id="hidden"/></listOfLocalParameters>'
    body = species("a", "near", "far", "hidden") + f"<listOfRules>{rules}</listOfRules>"
    body += reactions(reaction("r", "a", law=law))
    assert arcs(read(body)) == {"a>r"}
    assert arcs(read(body, modifiers="inferred")) == {"a>r", "near>r", "r>near", "far>r", "r>far"}


def test_placeholders_are_dropped_by_name_term_or_class(read):
    degraded = '><annotation><cd:class xmlns:cd="urn:cd">DEGRADED</cd:class></annotation>'
    marked = {"s1": 'name="Sink"', "s2": 'sboTerm="SBO:0000291"', "s3": degraded}
    body = species("EmptySet", "carbon_source", **marked)
    body += reactions(reaction("r", "EmptySet carbon_source", "s1 s2 s3"), reaction("q", "s1"))
    assert len(read(body)) == 7
    assert list(read(body, placeholders="drop")) == ["carbon_source", "r"]


def test_exclude_takes_species_names_and_reaction_ids(read):
    body = species("a", s7='name="ATP"') + reactions(reaction("r", "a s7"), reaction("q", "a"))
    assert arcs(read(body, exclude="ATP")) == {"a>r", "a>q"}
    assert arcs(read(body, exclude=["q"])) == {"a>r", "s7>r"}
    with pytest.raises(InputError, match="under the chosen convention"):
        read(body, exclude=["a", "ATP"])


@pytest.mark.filterwarnings("ignore:.*SBML error")
@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("lower", "upper", "reversible", "expected"),
    [
        ("-INF", 9, False, ["r", "r~rev"]),
        (0, 9, True, ["r"]),
        (-9, 0, True, ["r~rev"]),
        (0, 0, True, []),
        (None, 9, True, ["r", "r~rev"]),
    ],
)
def test_flux_bounds_decide_the_directions(read, version, lower, upper, reversible, expected):
    given = {side: v for side, v in (("lower", lower), ("upper", upper)) if v is not None}
    attributes = ""
    if version == 1:
        operations = {"lower": "greaterEqual", "upper": "lessEqual"}
        item = '<fbc:fluxBound fbc:reaction="r" fbc:operation="{}" fbc:value="{}"/>'
        items = "".join(item.format(operations[side], value) for side, value in given.items())
        bounds = f"<fbc:listOfFluxBounds>{items}</fbc:listOfFluxBounds>"
    else:
        items = "".join(f'<parameter id="{s}" value="{v}"/>' for s, v in given.items())
        bounds = f"<listOfParameters>{items}</listOfParameters>"
        attributes = " ".join(f'fbc:{side}FluxBound="{side}"' for side in given)
    bounded = reaction("r", "a", reversible=reversible, attributes=attributes)
    body = species("a") + bounds + reactions(reaction("q", "a"), bounded)
    graph = read(body, package("fbc", version), reversible="flux-bounds")
    assert list(graph) == ["a", "q", *expected]


def test_names_and_identity_annotations_are_kept():
    graph = read_model(EXAMPLES / "phosphorylation" / "cycle.xml")
    assert graph.nodes["ERKP"] == {
        "label": "species",
        "name": "ERK-P",
        "annotations": ("https://identifiers.org/uniprot:P28482",),
        "parts": (),
        "compartment": "cell",
        "compartment_name": "cell",
    }
    assert "https://identifiers.org/uniprot:P28482" in graph.nodes["MEKPP_ERK"]["parts"]
    assert graph.nodes["MEKPP_ERK"]["annotations"] == (), "a complex is not its parts"
    assert graph.graph["annotations"] == ("https://identifiers.org/GO:0006468",)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reversible": True}, "one of split, forward, flux-bounds"),
        ({"modifier": "both"}, "unknown option 'modifier'"),
        ({"exclude": [3]}, "ids or names"),
    ],
)
def test_bad_options_are_explained(read, options, message):
    with pytest.raises(SettingError, match=message):
        read(CATALYSED, **options)
