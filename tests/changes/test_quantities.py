"""What is a change to rate laws, rules, events and values, and what only looks like one."""

import json
import pickle

import libsbml
import pytest

import gmorph
from tests.changes.models import compared, document, written
from tests.files.sbml_text import math, package, reaction, reactions, save, sbml, species

MODEL = """
    parameter V 2
    parameter K 3
    parameter total 0
    parameter dose 5
    species S cell 10
    compartment cell 2
    convert: S -> P {E}; cell * V * E * S / (K + S)
    swap: P <-> Q; kf * P - kb * Q; kf=0.5, kb=0.25
    assignment total S + P + Q
    event feed time > 10; S=S + dose
"""


def edited(*replacements):
    text = MODEL
    for old, new in zip(replacements[::2], replacements[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


LAW = "cell * V * E * S / (K + S)"


@pytest.mark.parametrize(
    "edits",
    [
        (LAW, "S / (S + K) * E * V * cell"),
        (LAW, "(cell * V * E * S / K) / (1 + S / K)"),
        (LAW, "cell * V * S^2 * E * (K * S + S * S)^-1"),
        ("kf * P - kb * Q", "-(Q * kb) + P * kf"),
        ("V", "Vmax", "K", "Km", "kf", "k1", "kb", "k2", "total", "sum", "dose", "d", "feed", "e"),
        ("kf", "other", "kb", "kf"),
        (LAW, "cell * mm(S, V * E, K)\nfunction mm lambda(K, S, x, S * K / (x + K))"),
        (LAW, f"{LAW}; V=2", "parameter V 2", ""),
        ("; kf=0.5, kb=0.25", "\nparameter kf 0.5\nparameter kb 0.25"),
        ("S cell 10", "S cell 20 amount"),
        ("parameter total 0", "parameter total 12"),
        ("time > 10", "10 < time"),
        ("parameter V", "function unused lambda(x, x)\nparameter V"),
    ],
)
def test_no_change(tmp_path, edits):
    assert compared(tmp_path, MODEL, edited(*edits)).changes == ()


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        (("V 2", "V 2.000000001"), "parameter V: 2 → 2.000000001"),
        (("kb=0.25", "kb=1"), "parameter kb of swap: 0.25 → 1"),
        (("kb=0.25", "kb=1", "kb", "k2"), "parameter kb of swap (now k2): 0.25 → 1"),
        (("K 3", "K 4", "K", "Km"), "parameter K (now Km): 3 → 4"),
        ((LAW, f"{LAW}; K=7"), "parameter K: 3 → 7"),
        (("cell 2", "cell 1"), "compartment cell: size 2 → 1"),
        (("S cell 10", "S cell 0"), "species S: initial concentration 10 → 0"),
        (
            ("S cell 10", "S cell 10 amount"),
            "species S: initial concentration 10 → initial amount 10",
        ),
        (("S cell 10", "S cell 10 boundary"), "species S: boundary condition no → yes"),
        (("S cell 10", "S cell 10 constant"), "species S: constant no → yes"),
        (("S cell 10", "S cell 10 substance"), "species S: only substance units no → yes"),
        (("S + P + Q", "S + P"), "rule total: total = S + P + Q → total = S + P"),
        (("assignment", "rate"), "rule total: total = S + P + Q → dtotal/dt = S + P + Q"),
        (("assignment total S + P + Q", ""), "rule total removed: total = S + P + Q"),
        (("event", "algebraic - S - P\nevent"), "rule added: 0 = S - P"),
        (("event", "constraint - S > 0\nevent"), "constraint added: S > 0"),
        (("event", "initial S 2 * K\nevent"), "initial assignment S added: S = 2 * K"),
        (("event", "species X cell 1\nevent"), "species X added: in no reaction"),
        (("parameter dose 5", ""), "parameter dose removed: 5"),
        (("event", "parameter spare 1\nevent"), "parameter spare added: 1"),
        (
            ("time > 10", "time >= 10"),
            "event feed: when time > 10: S := S + dose → when time >= 10: S := S + dose",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*changes by a rate rule")
def test_one_change(tmp_path, edits, expected):
    assert str(compared(tmp_path, MODEL, edited(*edits))) == expected


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (LAW, "cell * V * E * S / (K - S)"),
        (LAW, "V * E * S / (K + S)"),
        (LAW, "cell * V * E * S / (K + P)"),
        (LAW, "cell * K * E * S / (V + S)"),
        (LAW, "cell * V * E * S / (dose + S)"),
        (LAW, "cell * V * E * S^1.0000001 / (K + S)"),
        (LAW, "cell * f(S, V * E, K)\nfunction f lambda(s, v, k, v * s / (k + s + 1e-30))"),
        (LAW, "cell * f(S)\nfunction f lambda(s, f(s) + f(s))"),
        ("kf * P - kb * Q", "kb * P - kf * Q"),
        ("kf * P - kb * Q", "kb * Q - kf * P"),
        ("kf * P - kb * Q", "kf * P - total * Q"),
    ],
)
def test_another_rate_law(tmp_path, old, new):
    changes = compared(tmp_path, MODEL, edited(old, new)).changes
    assert [change.kind for change in changes] == ["rate law"]


def test_parameters_of_equal_value_are_not_exchanged(tmp_path):
    old = "parameter j 1\nparameter k 1\nr: A -> B; j * A\ns: B -> C; k * B"
    assert str(compared(tmp_path, old, old.replace("k * B", "j * B"))) == (
        "reaction s: rate law k * B → j * B"
    )


def test_factors_are_told_apart_by_their_rules(tmp_path):
    def model(g, h):
        rules = f"assignment {g} 2 * A\nassignment {h} 3 * B"
        return f"parameter {g} 0\nparameter {h} 0\n{rules}\nr: A -> B; {g} * {h}"

    result = compared(tmp_path, model("g", "h"), model("y", "x"))
    assert (result.changes, result.renamed_parameters) == ((), (("g", "y"), ("h", "x")))


def test_a_species_that_leaves_the_network_is_still_followed(tmp_path):
    old = "species E cell 2\nr: A -> B {E}; A * E"
    changes = compared(tmp_path, old, "species E cell 3\nr: A -> B; A * E").changes
    assert list(map(str, changes)) == [
        "species E removed: now in no reaction",
        "reaction r: lost modifier E",
        "species E: initial concentration 2 → 3",
    ]
    changes = compared(tmp_path, old, "parameter E 2\nr: A -> B; A * E").changes
    assert str(changes[-1]) == "parameter E: was a species, is now a parameter"


def test_a_parameter_that_nothing_uses_may_be_renamed_or_moved(tmp_path):
    new = "parameter idle 4\nr: A -> B; k * A; k=1"
    assert compared(tmp_path, "r: A -> B; k * A; k=1, spare=4", new).changes == ()


def test_a_law_follows_renamed_species_and_compartments(tmp_path):
    old = "species A c 1\nspecies B c 2\nr: A -> B; c * k * (A / K)^n; k=1, K=1, n=1"
    new = "species X d 1\nspecies B d 2\nr: X -> B; X^p / q^p * d * s; p=1, q=1, s=1"
    changes = compared(tmp_path, old, new, pins=[("A", "X")]).changes
    assert list(map(str, changes)) == ["compartment c: renamed to d", "species A: renamed to X"]


def test_a_reaction_written_backwards_keeps_its_law(tmp_path):
    new = edited("P <-> Q; kf * P - kb * Q", "Q <-> P; kb * Q - kf * P")
    assert str(compared(tmp_path, MODEL, new)) == "reaction swap: is written the other way round"
    new = edited("P <-> Q", "Q <-> P")
    assert len(compared(tmp_path, MODEL, new).changes) > 1


def test_parameters_live_on_in_a_changed_law(tmp_path):
    old = "r: A -> B; V * A / (K + A); V=2, K=3"
    new = "r: A -> B; Vm * A / (Km + A + B / Ki); Vm=2, Km=3, Ki=4"
    law, added = compared(tmp_path, old, new).changes
    assert law.translated == "Vm * A / (Km + A)"
    assert str(added) == "parameter Ki of r added: 4"


def test_what_is_excluded_is_not_compared(tmp_path):
    old = "species ATP cell 1\nr: A + ATP -> B; 2 * A * ATP"
    new = old.replace("cell 1", "cell 9")
    assert compared(tmp_path, old, new, exclude=["ATP"]).changes == ()


def test_levels_and_units(tmp_path):
    def with_substance(scale):
        whole = document(MODEL)
        definition = whole.getModel().createUnitDefinition()
        definition.setId("substance")
        unit = definition.createUnit()
        unit.setKind(libsbml.UNIT_KIND_MOLE)
        unit.setScale(scale)
        return whole

    later = with_substance(-3)
    assert later.setLevelAndVersion(3, 1, False)
    assert compared(tmp_path, with_substance(-3), later).changes == ()
    changes = compared(tmp_path, with_substance(-3), with_substance(-6)).changes
    assert "model: substance units 0.001 mole → 1e-06 mole" in map(str, changes)


def test_variable_stoichiometry(tmp_path):
    def with_amount(formula):
        whole = document(MODEL)
        product = whole.getModel().getReaction("convert").getProduct(0)
        product.createStoichiometryMath().setMath(libsbml.parseL3Formula(formula))
        return whole

    assert compared(tmp_path, with_amount("2 * K"), with_amount("K + K")).changes == ()
    (change,) = compared(tmp_path, with_amount("2 * K"), with_amount("3 * K")).changes
    assert (change.kind, change.after) == ("stoichiometry formula", "product P: 3 * K")


def flux_model(path, upper, genes, joint="or"):
    refs = "".join(f'<fbc:geneProductRef fbc:geneProduct="{gene}"/>' for gene in genes)
    rule = f"<fbc:{joint}>{refs}</fbc:{joint}>"
    rule = f"<fbc:geneProductAssociation>{rule}</fbc:geneProductAssociation>"
    step = reaction("r", "a", "b", attributes='fbc:upperFluxBound="ub"')
    bound = f'<listOfParameters><parameter id="ub" value="{upper}" constant="true"/>'
    body = species("a", "b") + bound + "</listOfParameters>"
    body += reactions(step.replace("</reaction>", f"{rule}</reaction>"))
    text = sbml(body, package("fbc", 2)).replace('id="m"', 'id="m" fbc:strict="false"')
    return gmorph.read_model(save(path / "flux.xml", text))


def test_flux_bounds_and_gene_rules(tmp_path):
    old = flux_model(tmp_path, "INF", "xy")
    json.dumps(old.graph["quantities"], allow_nan=False)
    assert gmorph.diff(old, flux_model(tmp_path, "INF", "yx")).changes == ()
    assert str(gmorph.diff(old, flux_model(tmp_path, 10, "xy", "and"))).splitlines() == [
        "reaction r: gene rule ( x or y ) → ( x and y )",
        "reaction r: upper flux bound inf → 10",
    ]


def test_a_very_deep_formula(tmp_path):
    def nested(last):
        law = math("<apply><minus/>" * 900 + f"<cn>{last}</cn>" + "<ci>a</ci></apply>" * 900)
        text = sbml(species("a") + reactions(reaction("r", "a", law=law)))
        return pickle.loads(pickle.dumps(gmorph.read_model(save(tmp_path / "deep.xml", text))))

    assert gmorph.diff(nested(1), nested(1)).changes == ()
    assert [change.kind for change in gmorph.diff(nested(1), nested(2)).changes] == ["rate law"]


def test_quantities_survive_json(tmp_path):
    graph = gmorph.read_model(written(tmp_path / "m.xml", MODEL))
    assert json.loads(json.dumps(graph.graph["quantities"])) == graph.graph["quantities"]
