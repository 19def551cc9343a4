"""No change against a copy, mirror symmetry, and that the changes lead from a to b."""

import random
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gmorph
from gmorph.alignment.changes.api import diff_aligned
from gmorph.alignment.network import Network
from gmorph.alignment.result import Alignment
from tests.changes.models import assert_mirrored, document, written
from tests.files.sbml_text import EXAMPLES

SEEDS = st.integers(0, 2**32)
OPPOSITE = {"reactant": "product", "product": "reactant", "modifier": "modifier"}


def random_lines(rng):
    species = rng.sample("ABCDEFG", rng.randint(2, 6))
    lines = [
        f"species {s} {rng.choice(['cell', 'cell', 'out'])} {rng.randint(0, 1)}" for s in species
    ]
    lines += [f"parameter k{n} {rng.randint(1, 2)}" for n in range(3)]
    for number in rng.sample(range(7), rng.randint(1, 5)):
        left, right, modifiers = (rng.sample(species, rng.randint(n, 2 - m)) for n, m in SIZES)
        sides = (" + ".join(f"{rng.choice([1, 1, 2])} {s}" for s in x) for x in (left, right))
        law = " * ".join([*rng.sample(["k0", "k1", "k2", "j"], 2), *left, *modifiers])
        equation = rng.choice([" -> ", " -> ", " <-> "]).join(sides)
        lines.append(
            f"r{number}: {equation} {{{' '.join(modifiers)}}}; {law}; j={rng.randint(1, 2)}"
        )
    if rng.random() < 0.3:
        lines.append(f"assignment k2 k{rng.randint(0, 1)} * {rng.choice(species)}")
    if rng.random() < 0.3:
        lines.append(f"event e{rng.randint(0, 1)} time > k0; {rng.choice(species)}=k1")
    return lines


SIZES = (1, 0), (0, 0), (0, 1)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "model.xml"
    return lambda lines: gmorph.read_model(written(path, document("\n".join(lines))))


def relatives(rng):
    """Two models that share some lines."""
    ours, others = random_lines(rng), random_lines(rng)
    theirs = {
        " ".join(line.split()[: 1 if ":" in line else 2]): line for line in others + ours[::2]
    }
    return ours, list(theirs.values())


def random_alignment(rng, a, b):
    """Any stars will do: the changes must be right for a poor alignment too."""
    pairs = []
    for label in ("species", "reaction"):
        ours, theirs = ([v for v in g if g.nodes[v]["label"] == label] for g in (a, b))
        rng.shuffle(ours)
        rng.shuffle(theirs)
        while ours and theirs and rng.random() < 0.9:
            m, n = rng.choice([(1, 1), (1, 1), (1, 1), (2, 1), (1, 2)])
            pairs += [(v, x) for v in ours[:m] for x in theirs[:n]]
            del ours[:m], theirs[:n]
    only_a, only_b = (tuple(set(g) - {p[n] for p in pairs}) for n, g in enumerate((a, b)))
    return Alignment(tuple(pairs), only_a, only_b, {}, 0.5)


def described(graph):
    """Compartments by species, and (reversible, {(role, species): amount}) by reaction."""
    network = Network(graph)
    reactions = {}
    for r in network.reactions:
        roles = {"reactant": r.reactants, "product": r.products}
        roles["modifier"] = dict.fromkeys(r.modifiers, 1)
        reactions[r.vertex] = r.backward is not None, flat(roles)
    return {s: graph.nodes[s]["compartment"] for s in network.species}, reactions


def flat(roles):
    return {(role, s): n for role, amounts in (roles or {}).items() for s, n in amounts.items()}


def patched(graph, changes):
    """What the changes alone make of a graph."""
    species, reactions = described(graph)

    def of(subject, *kinds):
        return [c for c in changes if c.subject == subject and c.kind in kinds]

    places, ids, steps = (
        {c.a[0]: c.b[0] for c in of(subject, "renamed")}
        for subject in ("compartment", "species", "reaction")
    )
    wholesale = ("added", "removed", "merged", "split", "regrouped")
    regrouped = of("species", *wholesale)
    moved = {c.a[0]: c.after for c in of("species", "compartment")}
    gone = {s for c in regrouped for s in c.a}
    new_species = {
        ids.get(s, s): moved.get(s, places.get(place, place))
        for s, place in species.items()
        if s not in gone
    }
    new_species |= {s["id"]: s["compartment"] for c in regrouped for s in c.after or ()}

    new_reactions = {}
    for change in of("reaction", *wholesale):
        for key in change.a:
            del reactions[key]
        for r in change.after or ():
            new_reactions[r["id"]] = r["reversible"], flat(r["participants"])
    for key, (reversible, roles) in reactions.items():
        own = {c.kind: c for c in of("reaction", "direction", "reversibility") if c.a == (key,)}
        edits = of("reaction", "gained", "lost", "role", "replaced", "stoichiometry")
        edits = [c for c in edits if c.a == (key,)]
        for place in (place for c in edits for place in flat(c.before)):
            del roles[place]
        roles = {
            (OPPOSITE[role] if "direction" in own else role, ids.get(s, s)): n
            for (role, s), n in roles.items()
        }
        for change in edits:
            roles |= flat(change.after)
        reversible = own["reversibility"].after if "reversibility" in own else reversible
        new_reactions[steps.get(key, key)] = reversible, roles
    return new_species, new_reactions


@settings(max_examples=40)
@given(SEEDS)
def test_a_shuffled_copy_shows_no_change(read, seed):
    rng = random.Random(seed)
    lines = random_lines(rng)
    a, b = read(lines), read(rng.sample(lines, len(lines)))
    assert gmorph.diff(a, a).changes == ()
    result = gmorph.diff(a, b)
    assert result.changes == ()
    assert result.compared_quantities
    assert set(result.pairs) == {(v, v) for v in a}


@settings(max_examples=40)
@given(SEEDS)
def test_the_diff_is_mirrored_and_leads_from_a_to_b(read, seed):
    a, b = map(read, relatives(random.Random(seed)))
    assert_mirrored(gmorph.diff(a, b), gmorph.diff(b, a))
    assert patched(a, gmorph.diff(a, b, quantities=False).changes) == described(b)


@settings(max_examples=100)
@given(SEEDS)
def test_so_do_the_changes_of_any_alignment(read, seed):
    rng = random.Random(seed)
    a, b = map(read, relatives(rng))
    alignment, networks = random_alignment(rng, a, b), (Network(a), Network(b))
    back = diff_aligned(*networks[::-1], alignment.mirrored())
    assert_mirrored(diff_aligned(*networks, alignment), back)
    assert patched(a, diff_aligned(*networks, alignment, quantities=False).changes) == described(b)


def test_real_models():
    models = [gmorph.read_model(path) for path in sorted(EXAMPLES.glob("*/*.xml"))]
    for a, b in pairwise(models):
        assert gmorph.diff(a, a).changes == ()
        assert_mirrored(gmorph.diff(a, b), gmorph.diff(b, a))
        assert patched(a, gmorph.diff(a, b, quantities=False).changes) == described(b)


def test_a_graph_that_was_relabelled_after_reading_is_compared_as_a_network():
    a = gmorph.read_model(EXAMPLES / "enzymes" / "michaelis_menten.xml")
    result = gmorph.diff(a, nx.relabel_nodes(a, {"S": "substrate"}))
    assert not result.compared_quantities
    assert [(c.kind, c.a, c.b) for c in result.changes] == [("renamed", ("S",), ("substrate",))]


def test_a_copy_that_does_not_declare_roles_shows_no_change(read):
    a = read(["r: S + E -> P + E {M}", "grow: P -> 2 P {P}"])
    bare = nx.DiGraph(a.edges(data=True))
    nx.set_node_attributes(bare, dict(a.nodes(data="label")), "label")
    assert gmorph.diff(a, bare).changes == ()


def test_graphs_that_are_no_models():
    a = nx.DiGraph([("x", "y"), ("y", "z"), ("z", "x")])
    result = gmorph.diff(a, nx.DiGraph([*a.edges, ("x", "z")]), pins={v: v for v in a})
    assert [str(change) for change in result.changes] == ["arc x → z added"]
