"""What does not make two species the same."""

import networkx as nx
import pytest

import gmorph
from gmorph.alignment.aligner import align
from tests.alignment.networks import model, species_pairs

EPIDEMIC = (
    "{0}1: Susceptible -> Exposed {{Infected}}; {0}2: Exposed -> Infected; {0}3: Infected -> "
)


def with_values(graph, *values):
    graph.graph["quantities"] = {"parameters": {f"k{v}": {"value": v} for v in values}}
    return graph


def test_a_term_that_most_species_carry_identifies_none():
    disease = ["doid:DOID:0080600"]
    a = model("r1: Susceptible -> Infected; r2: Infected -> Confirmed")
    nx.set_node_attributes(a, disease, "annotations")
    b = model(EPIDEMIC.format("v") + "; v4: Susceptible ->", annotations={"Exposed": disease})
    assert "Confirmed" in align(a, b).only_a


def test_the_forms_of_a_protein_still_meet_by_its_entry():
    a = model("r1: M -> Mp; r2: Mp -> Mpp; r3: Mpp -> M {Dusp}")
    b = model(
        "v1: Free -> Half; v2: Half -> Full; v3: Full -> Free {Dusp}; v4: Dusp ->; v5: -> Dusp"
    )
    for graph in (a, b):
        nx.set_node_attributes(graph, ["uniprot:P28482"], "annotations")
        graph.nodes["Dusp"]["annotations"] = []
    assert species_pairs(a, align(a, b)) > {("M", "Free"), ("Mp", "Half"), ("Mpp", "Full")}


@pytest.mark.parametrize(
    ("ours", "theirs", "meet"),
    [
        ("alpha-catenin", "β-catenin", False),
        ("D-lactate", "L-lactate", False),
        ("lac__D", "lac__L", False),
        ("Fe2+", "Fe3+", False),
        ("Fe2+", "Fe++", True),
        ("L-lactate", "lactate", True),
        ("beta-D-glucose", "D-glucose", True),
    ],
)
def test_descriptors_tell_species_apart_where_both_have_them(ours, theirs, meet):
    common = "r1: Alanine -> Valine; r2: Valine -> Serine;"
    a = model(common + "r3: s1 -> Alanine", name={"s1": ours})
    b = model(common + "r4: Serine -> s2", name={"s2": theirs})
    assert (("s1", "s2") in align(a, b).pairs) == meet


def test_the_evidence_says_what_speaks_against_a_pair():
    a, b = (
        model("r: Sugar -> lac", name={"lac": name}, annotations={"lac": [entry]})
        for name, entry in (("D-lactate", "chebi:CHEBI:16004"), ("L-lactate", "chebi:CHEBI:16651"))
    )
    objections = ("but conflicting names", "but conflicting annotations")
    assert align(a, b).evidence["lac", "lac"][-2:] == objections


@pytest.mark.parametrize("more", ["", "; birth: -> Susceptible"])
def test_unlike_names_meet_only_in_versions_of_one_model(more):
    a = with_values(model(EPIDEMIC.format("r") + "Deceased"), 0.3, 0.07)
    b = model(EPIDEMIC.format("v") + "Recovered" + more)
    assert "Deceased" in align(a, with_values(b, 0.4, 0.02)).only_a
    assert ("Deceased", "Recovered") in align(a, with_values(b, 0.3, 0.07)).pairs


def test_two_ceramides_with_different_entries_are_no_renaming(biomodels):
    a, b = (gmorph.read_model(biomodels[f"BIOMD{number:010}"]) for number in (471, 473))
    assert "s_0475" in align(a, b).only_a
