"""Reactions inferred from differential equations."""

import random
import warnings
from collections import Counter

import libsbml
import pytest

from gmorph import InputError, read_model
from gmorph.files import limits
from tests.files.sbml_text import reaction, reactions, save, sbml, species


def math(formula):
    return libsbml.writeMathMLToString(libsbml.parseL3Formula(formula)).partition("?>")[2]


def listing(kind, items):
    return f"<listOf{kind}>{''.join(items)}</listOf{kind}>" if items else ""


def equations(text, parameters="", others="", declared=""):
    """`text` has x' = rate, x = value and f := lambda(...), between semicolons.

    A variable is a species unless it is among `parameters`. `others` are further species.
    """
    values = dict(item.partition("=")[::2] for item in parameters.split())
    functions, rules, variables = [], [], []
    for left, _, right in (part.partition("=") for part in text.split(";")):
        name = left.strip(" \n':")
        if ":" in left:
            functions.append(f'<functionDefinition id="{name}">{math(right)}</functionDefinition>')
            continue
        kind = "rateRule" if "'" in left else "assignmentRule"
        rules.append(f'<{kind} variable="{name}">{math(right)}</{kind}>')
        if kind == "rateRule" and name not in values:
            variables.append(name)
    listed = [
        f'<parameter id="{name}" constant="false" value="{value or 1}"/>'
        for name, value in values.items()
    ]
    places = '<compartment id="V1" constant="true"/><compartment id="V2" constant="true"/>'
    return sbml(
        listing("FunctionDefinitions", functions)
        + species(*variables, *others.split()).replace("</listOfC", f"{places}</listOfC")
        + listing("Parameters", listed)
        + listing("Rules", rules)
        + declared
    )


@pytest.fixture
def read(tmp_path):
    def reading(text, parameters="", others="", declared="", **options):
        document = equations(text, parameters, others, declared)
        return read_model(save(tmp_path / "m.xml", document), **options)

    return reading


def spelled(graph):
    """Each reaction as "reactants > products | modifiers". A hidden species is z."""

    def side(vertices):
        return " ".join(sorted("z" if "~" in vertex else vertex for vertex in vertices))

    return sorted(
        f"{side(data['reactants'])} > {side(data['products'])} | {side(data['modifiers'])}".strip(
            " |"
        )
        for _, data in graph.nodes(data=True)
        if data["label"] == "reaction"
    )


CASES = {
    "mass action": (
        "S' = -k1*E*S + k2*C; E' = -k1*S*E + (k2 + k3)*C; C' = S*(E*k1) - C*(k3 + k2); P' = k3*C",
        "E S > C, C > E S, C > E P",
    ),
    "saturation": ("S' = -v*S/(K + S); P' = v*(S/K)/(1 + S/K)", "S > P"),
    "scaled denominator": ("S' = -v*S/(2*K + 2*S); P' = 0.5*v*S*(S + K)^-1", "S > P"),
    "split denominator": (
        "S' = -v*S/((K + S)*(J + P)); P' = v*S/(P + J)/(K + S)",
        "S > P | P",
    ),
    "squared denominator": ("S' = -S/(K + S)^2; P' = S/((K + S)*(S + K))", "S > P"),
    "Hill": ("S' = -v*S^n/(K^n + S^n); P' = v/(1 + (K/S)^n)", "S > P"),
    "roots": ("S' = -k*sqrt(S); P' = k*S^0.5", "S > P"),
    "repression": ("M' = v/(1 + P^2) - d*M; P' = k*M - e*P", "> M | P, M >, > P | M, P >"),
    "infection": ("S' = -b*S*Y; Y' = Y*(b*S - g); R' = g*Y", "S Y > Y, Y > R"),
    "predation": ("x' = x*(a - y); y' = y*(x - d)", "x > x, x y > y, y >"),
    "logistic growth": ("x' = r*x*(1 - x/K)", "x > x, x >"),
    "exchange": ("x' = D*(y - x); y' = -D*(y - x)", "x > y, y > x"),
    "decimals": ("x' = -0.1*x - 0.2*x + 0.3*x - k*x", "x >"),
    "named fluxes": (
        "A' = -J; B' = J - out; J = f - k2*B; f = k1*A; out = d*B",
        "A > B, B > A, B >",
    ),
    "named constant": ("A' = -k*A; k = a + b", "A >"),
    "named constant in parts": ("A' = -k*A; B' = a*A; k = a + b", "A > B, A >"),
    "functions": (
        "mm := lambda(S, P, S*P/(1 + S)); twice := lambda(x, 2*mm(x, 3)); "
        "P' = -twice(P); S' = 6*P/(P + 1)",
        "P > S",
    ),
    "volumes": ("A' = -Q*A/V1; B' = (Q*A - k*V2*B)/V2", "A > B, B >"),
    "a volume does not cancel": ("A' = k*A*V1 - k*A*V2", "A > A"),
    "no difference for a volume": ("A' = (k - A)/V1", "> A, A >"),
    "switches": ("A' = piecewise(k - d*A, time < 5, 0)", "> A, A >"),
    "a switched rate": ("A' = piecewise(-k*A, B < 5, -d*A); B' = 0", "A >  | B"),
    "delay": ("A' = k*delay(B, 2); B' = -d*B", "> A | B, B >"),
    "rate of another": ("B' = -a; a = rateOf(A); A' = -J; J = k*A", "A > B"),
    "hidden": ("X' = k1*(1 - X)*Y - k2*X; Y' = k3 - k2*Y", "z > X | Y, X > z, > Y, Y >"),
    "hidden and saturating": ("M' = v*(-M + 1)/(K + 1 - M) - w*M/(J + M)", "z > M, M > z"),
    "hidden in a function": (
        "mm := lambda(s, K, s/(K + s)); M' = v*mm(T - M, 0.1) - w*mm(M, 0.1)",
        "z > M, M > z",
    ),
    "hidden with two parts": (
        "A' = k*(T - A - B) - j*A; B' = j*A - h*B",
        "z > A, A > B, B > z",
    ),
    "hidden enzyme": (
        "S' = -a*S*(T - C) + d*C; C' = a*(T - C)*S - (d + k)*C; P' = k*C",
        "S z > C, C > S z, C > P z",
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_equations_give_their_reactions(read, text, expected):
    assert spelled(read(text)) == sorted(expected.split(", "))


def test_inferred_vertices_are_marked_and_have_their_stoichiometry(read):
    graph = read("M' = -2*k*M^2 + j*(T - M - 2*D); D' = k*M*M")
    assert set(graph.nodes["M_to_D~inferred"]["rate"].split("*")) == {"k", "M^2"}
    assert graph.edges["M", "M_to_D~inferred"]["stoichiometry"] == 2
    assert graph.nodes["rest_of_D_M~inferred"]["name"] == "T - 2*D - M"
    assert {v for v, flag in graph.nodes(data="inferred") if not flag} == {"M", "D"}


def test_parameters_can_be_variables_and_signs_and_species_can_be_constants(read):
    graph = read("x' = a*x*E; y' = -a*x*E", parameters="x y a=-2", others="E")
    assert spelled(graph) == ["x > y | E"]
    assert graph.nodes["x"]["label"] == "species"


def test_a_hidden_species_keeps_the_id_that_a_rule_gives_it(read):
    graph = read("free = T - C; C' = k*free - d*C", others="free")
    assert spelled(graph) == ["C > free", "free > C"]


def test_the_convention_applies_to_inferred_reactions(read):
    text = "A' = -k*A*E; B' = k*A*E; sink' = d*B"
    assert spelled(read(text, others="E", modifiers="ignore", placeholders="drop")) == ["A > B"]


def test_rules_beside_reactions_are_read_only_on_request(read):
    model = {"text": "S' = -k*S*D; y' = k*S*D", "parameters": "y", "others": "D"}
    model["declared"] = reactions(reaction("r", "D"))
    with pytest.warns(
        UserWarning, match=r"1 species \(S\) and 1 other variable \(y\).*rules infer"
    ):
        assert spelled(read(**model)) == ["D >"]
    with warnings.catch_warnings(action="error"):
        assert spelled(read(**model, rules="ignore")) == ["D >"]
        assert spelled(read(**model, rules="infer")) == ["D >", "S > y | D"]


def test_a_reaction_id_stands_for_its_rate(read):
    law = math("k * D") + '<listOfLocalParameters><localParameter id="k"/></listOfLocalParameters>'
    declared = reactions(reaction("r", "D", law=law))
    graph = read("A' = r; B' = k*D", others="D", declared=declared, rules="infer")
    assert spelled(graph) == ["> A | D", "> B | D", "D >"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("A' = -A", {"rules": "ignore"}, "rules only, which `--rules ignore`"),
        ("A' = k - k", {}, "rate rules are all zero"),
        ("A' = u; u = v + 1; v = u", {}, "go round in a circle"),
        ("A' = 1; A' = 2", {"parameters": "A", "others": "B"}, "more than one rate rule for 'A'"),
    ],
)
def test_unusable_equations_are_explained(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


BLOWING_UP = {
    "product": "J = A*" + "*".join(f"(a{n} + b{n}*A)" for n in range(40)),
    "power": "J = (A + a + b)^1000000",
    "numbers": "J = A*u40; u0 = A + 3; " + "; ".join(f"u{n + 1} = u{n}^2" for n in range(40)),
    "functions": "J = f40(A); f0 := lambda(x, exp(x)); "
    + "; ".join(f"f{n + 1} := lambda(x, exp(f{n}(2*x) + f{n}(x + 1)))" for n in range(40)),
    "recursion": "J = f(A); f := lambda(x, exp(f(x)))",
    "depth": "J = " + "exp(" * 400 + "A" + ")" * 400,
}


@pytest.mark.parametrize("flux", BLOWING_UP.values(), ids=BLOWING_UP)
def test_what_would_blow_up_is_kept_as_one_term(read, monkeypatch, flux):
    monkeypatch.setattr(limits, "FUNCTION_STEPS", 500)
    monkeypatch.setattr(limits, "EXPANDED_TERMS", 4)
    with pytest.warns(UserWarning, match="kept as one term"):
        assert set(spelled(read(f"A' = -J; B' = J; {flux}"))) == {"A > B"}


@pytest.mark.parametrize("odd", ["1/0", "0^-1", "(-2)^0.5", "10^10^10", "INF", "NaN", "1e300^5"])
def test_odd_numbers_are_only_factors(read, odd):
    assert spelled(read(f"A' = -A*({odd}); B' = ({odd})*A")) == ["A > B"]


@pytest.mark.parametrize("seed", range(25))
def test_a_network_comes_back_from_its_equations(read, seed):
    chance, names = random.Random(seed), list("ABCDEF")
    rates, expected = {name: ["0"] for name in names}, Counter()
    for number in range(8):
        a, b, c, d = chance.sample(names, 4)
        reactants, products = [a, b][: chance.randint(0, 2)], [c][: chance.randint(0, 1)]
        products = products if reactants else [c]
        modifiers = [d][: chance.randint(0, 1)]
        shapes = ("{0}", f"{{0}}/(K{number} + {{0}})", "{0}^n/(1 + {0}^n)")
        factors = [f"k{number}", *(chance.choice(shapes).format(x) for x in reactants + modifiers)]
        for name in reactants + products:
            chance.shuffle(factors)
            sign = -1 if name in reactants else 1
            rates[name].append(f"{sign * chance.randint(1, 2)}*{'*'.join(factors)}")
        sides = (" ".join(sorted(side)) for side in (reactants, products, modifiers))
        expected["{} > {} | {}".format(*sides).strip(" |")] += 1
    text = "; ".join(
        f"{name}' = ({' + '.join(chance.sample(terms, len(terms)))})/{chance.choice(['V1', 'V2'])}"
        for name, terms in rates.items()
    )
    assert Counter(spelled(read(text))) == expected
