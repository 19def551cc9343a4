"""Alignments as a modeller would make them."""

import networkx as nx
import pytest

import gmorph
from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network, Reaction
from gmorph.errors import SettingError
from tests.alignment.networks import model, species_pairs

PATHWAY = """
    hk: Glucose + ATP -> G6P + ADP; pgi: G6P <-> F6P; pfk: F6P + ATP -> FBP + ADP
    ald: FBP <-> DHAP + GAP; tpi: DHAP <-> GAP; gpd: DHAP -> Glycerol; lower: GAP + ADP -> Pyr + ATP
"""


def changed_pairs(a, b, **options):
    return {(v, x) for v, x in align(a, b, **options).pairs if v != x}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("G6P", "glucose 6-phosphate"),
        ("Fru16P2", "fructose-1,6-bisphosphate"),
        ("PEP", "Phosphoenolpyruvate"),
        ("3PG", "3-phospho-D-glycerate"),
        ("ppERK", "Erk_P_P"),
        ("Ras:Raf", "Raf_Ras"),
        ("IκBβ", "IkappaB-beta"),
        ("Ca_super_2_plus__endsuper_", "Ca2+"),
        ("NADH (cytosol)", "nadh_c"),
    ],
)
def test_spellings_of_one_species_meet(ours, theirs):
    place = {"s1": "cytosol"}
    a = model("r1: Alanine + s1 -> Valine + Serine", name={"s1": ours}, compartment=place)
    b = model(
        "r2: Alanine + s1 + Zinc -> Valine; r3: Serine -> Iron",
        name={"s1": theirs},
        compartment=place,
    )
    b = nx.relabel_nodes(b, {"s1": "s2"})
    assert ("s1", "s2") in align(a, b).pairs


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("NAD", "NADH"),
        ("ERK", "ppERK"),
        ("MEK1", "MEK2"),
        ("G6P", "glucose 1-phosphate"),
        ("MAPK", "MAPKK"),
    ],
)
def test_like_names_of_different_species_do_not_meet(ours, theirs):
    common = "r1: Alanine -> Valine; r2: Valine -> Serine;"
    a = model(common + "r3: s1 -> Alanine", name={"s1": ours})
    b = model(common + "r4: Serine -> s2", name={"s2": theirs})
    assert "s1" in align(a, b).only_a


def test_unrelated_models_share_nothing_even_with_equal_serial_ids():
    a = model(
        "r1: s1 -> s2; r2: s2 -> s3 {X}; r3: -> s1; r4: s3 ->; r5: -> X",
        name={"s1": "cyclin", "s2": "MPF", "s3": "active MPF", "X": "protease"},
    )
    b = model(
        "r1: s1 -> s2 {s3}; r2: s2 -> X; r3: X + s3 -> s1",
        name={"s1": "susceptible", "s2": "infected", "s3": "virus", "X": "recovered"},
    )
    found = align(a, b)
    assert (found.pairs, found.similarity) == ((), 0)


def test_an_annotation_pairs_species_whose_names_differ():
    a = model("r: Cdc2 -> Other", annotations={"Cdc2": ["urn:miriam:uniprot:P06493"]})
    b = model(
        "q: -> Cdk1; p: -> Wee1", annotations={"Cdk1": ["https://identifiers.org/uniprot/P06493"]}
    )
    found = align(a, b)
    assert found.evidence == {("Cdc2", "Cdk1"): ("same annotation",)}


def test_a_renamed_species_is_known_by_its_reactions():
    a, b = model(PATHWAY), model(PATHWAY.replace("Glycerol", "Waste") + "; use: ATP -> ADP")
    found = align(a, b)
    assert found.evidence["Glycerol", "Waste"] == ("same reactions",)
    assert (found.only_a, found.only_b) == ((), ("use",))


def test_copies_in_two_compartments_stay_two():
    text = "t: {0} -> {1}; use: {1} -> Pyruvate; eat: Food -> {0}"
    a = model(
        text.format("s1", "s2"),
        name={"s1": "glucose", "s2": "glucose"},
        compartment={"s1": "medium", "s2": "cell"},
    )
    b = model(
        text.format("s2", "s1") + "; loss: Food ->",
        name={"s1": "glucose", "s2": "glucose"},
        compartment={"s2": "medium", "s1": "cell"},
    )
    assert changed_pairs(a, b) == {("s1", "s2"), ("s2", "s1")}
    inside = model("use: s9 -> Pyruvate", name={"s9": "glucose"}, compartment={"s9": "cell"})
    assert species_pairs(a, align(a, inside)) == {("s2", "s9"), ("Pyruvate", "Pyruvate")}


def test_a_reaction_written_the_other_way_round_is_the_same():
    flipped = model(PATHWAY.replace("G6P <-> F6P", "F6P <-> G6P"))
    assert changed_pairs(model(PATHWAY), flipped) == {("pgi", "pgi~rev"), ("pgi~rev", "pgi")}


def test_a_reversible_reaction_meets_its_two_directions():
    apart = model(PATHWAY.replace("pgi: G6P <-> F6P", "on: G6P -> F6P; off: F6P -> G6P"))
    assert changed_pairs(model(PATHWAY), apart) == {("pgi", "on"), ("pgi~rev", "off")}


def test_renumbered_reactions_go_by_their_participants():
    steps = ["Ras -> Raf", "Raf -> Mek", "Mek -> Erk", "Erk -> Fos", "Fos -> Myc", "Myc -> Rb"]
    a, b = (
        model(";".join(f"r{n}: {step}" for n, step in enumerate(chosen)))
        for chosen in (steps, [*steps[:5], "Fos -> Jun", steps[5]])
    )
    assert (changed_pairs(a, b), align(a, b).only_b) == ({("r5", "r6")}, ("Jun", "r5"))


def test_a_mechanism_merges_into_its_lumped_reaction():
    a = model("bind: Sugar + Enzyme <-> Complex; cat: Complex -> Acid + Enzyme")
    found = align(a, model("step: Sugar -> Acid {Enzyme}"))
    assert {(v, x) for v, x in found.pairs if v != x} == {("bind", "step"), ("cat", "step")}
    assert set(found.only_a) == {"Complex", "bind~rev"}


def test_a_mechanism_without_names_finds_its_lumped_form():
    a = model("r1: s1 + s2 <-> s3; r2: s3 -> s4 + s2")
    found = align(a, model("v1: x1 -> x2 {x3}"))
    assert {("s1", "x1"), ("s4", "x2"), ("s2", "x3")} <= set(found.pairs)


def test_species_in_equilibrium_merge_into_their_pool():
    pooled = PATHWAY.replace("tpi: DHAP <-> GAP;", "").replace("DHAP + GAP", "GAP")
    b = model(pooled.replace("DHAP", "Triose").replace("GAP", "Triose"))
    assert changed_pairs(model(PATHWAY), b) == {("DHAP", "Triose"), ("GAP", "Triose")}


def test_isoforms_merge_into_one_protein():
    a = model("r1: Elk -> pElk {ERK1}; r2: Elk -> pElk {ERK2}; r3: pElk -> Elk {Dusp}")
    b = model("on: Elk -> pElk {ERK}; off: pElk -> Elk {Dusp}")
    merged = {("ERK1", "ERK"), ("ERK2", "ERK"), ("r1", "on"), ("r2", "on")}
    assert changed_pairs(a, b) == {*merged, ("r3", "off")}


def test_a_paired_phospho_form_brings_its_protein_along():
    a = model("r1: Mos -> MosP; r2: Mek -> MekP {MosP}", annotations={"MosP": ["uniprot:P04049"]})
    b = model(
        "bind: Raf + Ras -> Bound; cat: Bound -> RafP + Ras; v: Mek -> MekP {RafP}",
        annotations={"RafP": ["uniprot:P04049"]},
    )
    assert ("Mos", "Raf") in align(a, b).pairs


def test_amounts_tell_twins_apart_when_nothing_else_does():
    a, b = model("r1: s1 -> s3; r2: s2 -> s3"), model("v1: x1 -> x3; v2: x2 -> x3")
    a.graph["quantities"] = {"species": {"s1": {"initial amount": 5.0}}}
    for twin in ("x1", "x2"):
        b.graph["quantities"] = {"species": {twin: {"initial amount": 5.0}}}
        assert ("s1", twin) in align(a, b).pairs


def test_a_rule_tells_twins_apart():
    a, b = model("r1: s1 -> s3; r2: s2 -> s3"), model("v1: x1 -> x3; v2: x2 -> x3")
    a.graph["quantities"] = {"rules": [["assignment rule", "total", ["times", 2.0, "s1"]]]}
    for twin in ("x1", "x2"):
        b.graph["quantities"] = {"rules": [["assignment rule", "sum", ["times", twin, 2.0]]]}
        assert ("s1", twin) in align(a, b).pairs


def test_pins_overrule_names_and_may_merge():
    a = model(PATHWAY, name={"Pyr": "pyruvate"})
    found = align(a, a, pins={"pyruvate": "Glycerol", "G6P": "F6P", "F6P": "F6P"})
    assert {("Pyr", "Glycerol"), ("G6P", "F6P"), ("F6P", "F6P")} <= set(found.pairs)
    assert ("Pyr", "Pyr") not in found.pairs


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pins": {"NADH": "ATP"}}, "first model has no such id or name"),
        ({"pins": {"ATP": "triose"}}, "it names DHAP, GAP; give an id"),
        ({"pins": {"ATP": "hk"}}, "not of one kind"),
        ({"pins": [("ATP", "ATP"), ("ATP", "ADP"), ("ADP", "ADP")]}, "each has another pin"),
        ({"pins": ["ATP"]}, "pins must map"),
        ({"pins": {"ATP": ["ADP"]}}, "no such id or name"),
        ({"effort": "some"}, "effort must be one of"),
        ({"timeout": -1}, "time limit must be"),
    ],
)
def test_a_bad_argument_is_named(options, message):
    graph = model(PATHWAY, name={"DHAP": "triose", "GAP": "triose"})
    with pytest.raises(SettingError, match=message):
        align(graph, graph, **options)


def test_with_no_time_only_equal_ids_are_paired():
    a, b = model(PATHWAY), model(PATHWAY.replace("G6P", "Glc6P"))
    hurried, full = align(a, b, timeout=0), align(a, b)
    assert (hurried.timed_out, full.timed_out) == (True, False)
    assert ("ATP", "ATP") in hurried.pairs
    assert set(hurried.pairs) < set(full.pairs)


def test_a_network_has_a_reversible_reaction_once():
    reactions = Network(model("r: A <-> B {E}")).reactions
    assert reactions == [Reaction("r", "r~rev", {"A": 1}, {"B": 1}, ("E",))]


@pytest.fixture
def aligned(biomodels):
    def read(*numbers):
        a, b = (gmorph.read_model(biomodels[f"BIOMD{number:010}"]) for number in numbers)
        return a, b, align(a, b)

    return read


@pytest.mark.parametrize(
    ("detailed", "others"),
    [
        (26, set()),
        (28, set()),
        (
            30,
            {
                ("MpY", "Mp"),
                ("MpT", "Mp"),
                ("MKP", "MKP3"),
                ("MAPKK", "MAPKK1"),
                ("MAPKK", "MAPKK2"),
            },
        ),
    ],
)
def test_markevich_mechanisms_meet_their_lumped_forms(aligned, detailed, others):
    a, b, found = aligned(detailed, detailed + 1)
    assert species_pairs(a, found) == {(v, v) for v in Network(a).species if v in b} | others
    assert found.only_b == ()


def test_teusinks_triose_pool_splits_in_its_descendant(aligned):
    *_, found = aligned(64, 172)
    assert {("TRIO", "DHAP"), ("TRIO", "GAP"), ("vADH", "ADH~rev")} <= set(found.pairs)
    assert set(found.only_a) == {"P", "vATP", "vATP~rev"}
