import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import networkx as nx
import pytest

import gmorph
from benchmarks.near import edit, reduced_copy
from benchmarks.random_edits import shuffled
from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Numbered
from gmorph.reductions.near.check import find_near_fault
from gmorph.reductions.near.find import near_reduction
from tests.conftest import ROOT
from tests.reductions.networks import network

PATHWAY = {
    "uptake": "> glucose",
    "hexokinase": "glucose ATP > G6P",
    "isomerase": "G6P > F6P",
    "isomerase~rev": "F6P > G6P",
    "kinase": "F6P ATP > FBP",
    "aldolase": "FBP > triose",
    "lower": "triose > pyruvate ATP",
    "export": "pyruvate >",
}


def example(name):
    return gmorph.read_model(next((ROOT / "examples").glob(f"*/{name}.xml")))


def said(source, target):
    return [(e.kind, str(e)) for e in gmorph.find_near_reduction(source, target).exceptions]


@pytest.mark.parametrize(
    ("changed", "kind", "text"),
    [
        (
            {"isomerase": "G6P FBP > F6P FBP", "isomerase~rev": "F6P FBP > G6P FBP"},
            "modifier added",
            "FBP added as a modifier of isomerase",
        ),
        (
            {"hexokinase": "glucose > G6P", "kinase": "F6P > FBP"},
            "participant dropped",
            "ATP dropped as a reactant of hexokinase and kinase",
        ),
        (
            {"hexokinase": "glucose ATP > G6P ADP", "kinase": "F6P ATP > FBP ADP"},
            "species added",
            "species ADP added, in hexokinase and kinase",
        ),
        (
            {"hexokinase": "glucose GTP > G6P", "kinase": "F6P GTP > FBP", "use": "ATP >"},
            "species replaced",
            "GTP replaces ATP in hexokinase and kinase",
        ),
        (
            {"leak": "G6P > triose", "leak~rev": "triose > G6P"},
            "reaction added",
            "reaction leak added: G6P ⇌ triose",
        ),
        (
            {"aldolase~rev": "triose > FBP"},
            "direction added",
            "reaction aldolase made reversible: FBP ⇌ triose",
        ),
    ],
)
def test_one_edit_is_one_exception(changed, kind, text):
    source = network(**PATHWAY, use="ATP >", supply="> ATP")
    assert said(source, network(**PATHWAY | changed | {"supply": "> ATP"})) == [(kind, text)]


def test_a_mechanism_is_merged_and_fakes_no_feedback():
    assert said(example("mapk"), example("mapk_reduced")) == []
    found = gmorph.find_near_reduction(example("mapk"), example("mapk_feedback"))
    (exception,) = found.exceptions
    assert found and exception.text == "ERKPP added as a modifier of phosphorylate_Raf"
    assert set(exception.target_arcs) == {
        ("ERKPP", "phosphorylate_Raf"),
        ("phosphorylate_Raf", "ERKPP"),
    }


def test_the_dead_are_not_merged_into_the_living():
    infection = "susceptible infected > infected"
    source = network(a=infection, b="infected > recovered", c="infected > dead")
    target = network(p=infection, q="infected > recovered", r="infected > susceptible")
    found = gmorph.find_near_reduction(source, target)
    assert "dead" not in found.mapping and len(found.exceptions) == 1


def test_some_equal_ids_do_not_make_a_version_in_which_anything_may_merge():
    recovery = "infected > recovered"
    source = network(catch="susceptible > exposed", onset="exposed > infected", recovery=recovery)
    target = network(infection="susceptible recovered > infected recovered", recovery=recovery)
    assert said(source, target) == [
        ("modifier added", "recovered added as a modifier of infection")
    ]


def test_participants_listed_as_modifiers_count_once():
    plain, listed = network(**PATHWAY), network(**PATHWAY)
    for r in ("hexokinase", "aldolase", "export"):
        ins, outs = tuple(plain.pred[r]), tuple(plain.succ[r])
        listed.nodes[r].update(reactants=ins, products=outs, modifiers=ins)
        listed.add_edges_from((r, species) for species in ins)
    for pair in (plain, listed), (listed, plain):
        assert [kind for kind, _ in said(*pair)] == ["modifiers listed"]


@pytest.mark.parametrize("shared", [("X", "Y"), ("ATP", "ADP")])
def test_symbols_and_cofactors_alone_are_a_coincidence(shared):
    cycle = {"there": "{} > {}".format(*shared), "back": "{1} > {0}".format(*shared)}
    found = gmorph.find_near_reduction(network(**PATHWAY, **cycle), network(**cycle))
    assert not found.exceptions and not found.near and "coincidence" in found.reason


def test_a_short_chain_of_other_species_is_a_coincidence():
    def chain(*names):
        return network(**{f"from_{a}": f"{a} > {b}" for a, b in pairwise(names)})

    cell = chain("golgi", "membrane", "endosome", "lysosome")
    assert not gmorph.find_near_reduction(cell, chain("healthy", "adenoma", "cancer", "dead"))
    assert gmorph.find_near_reduction(chain(*"ABCDE"), chain(*"ABCD"))


def test_bad_arguments_and_empty_graphs():
    model = network(**PATHWAY)
    for arguments in (model, nx.path_graph(3)), ("a.xml", model), (model, model, -1):
        with pytest.raises(gmorph.SettingError):
            gmorph.find_near_reduction(*arguments)
    assert not gmorph.find_near_reduction(model, nx.DiGraph())
    assert len(said(nx.DiGraph(), model)) == len(model) - 1
    assert gmorph.find_near_reduction(model, network(**PATHWAY, use="ATP >"), timeout=0).timed_out


def test_edited_copies_are_repeatable_and_keep_the_aligned_species():
    rng, within = random.Random(0), 0
    for k in [0, 1, 2, 3] * 10:
        source = example(rng.choice(["mapk", "mapk_reduced", "dual_distributive"]))
        target = reduced_copy(source, 3, rng)
        for _ in range(k):
            edit(target, rng)
        found = gmorph.find_near_reduction(source, target)
        within += len(found.exceptions) <= k
        assert gmorph.find_near_reduction(shuffled(source, rng), target).mapping == found.mapping
        pairs = [(v, x) for v, x in align(source, target).pairs if v in Network(source).species]
        assert all((v, found.mapping[v]) in pairs for v, _ in pairs)
    assert within >= 38


def tiny(rng, prefix, species, reactions):
    graph = nx.DiGraph()
    graph.add_nodes_from(names := [f"{prefix}{n}" for n in range(species)], label="species")
    graph.add_nodes_from(steps := [f"r{prefix}{n}" for n in range(reactions)], label="reaction")
    arcs = [*product(names, steps), *product(steps, names)]
    graph.add_edges_from(arc for arc in arcs if rng.random() < 0.35)
    return graph


def choices(source, target):
    labels = dict(target.nodes(data="label"))
    return [[None, *(x for x in target if labels[x] == its)] for _, its in source.nodes("label")]


def least_removed(source, target, ends):
    """The fewest vertices of the target without which a map is a SEPI, by the definition."""
    to = dict(zip(source, ends, strict=True))
    wrong = {(to[v], to[w]) for v, w in source.edges if to[v] and to[w]} ^ set(target.edges)
    wrong |= {(x,) for x in target if x not in ends}
    removals = (set(some) for n in range(len(target) + 1) for some in combinations(target, n))
    return next(len(gone) for gone in removals if not any(map(gone.isdisjoint, wrong)))


def described(source, target, ends):
    a, b = Network(source), Network(target)
    to, number = dict(zip(source, ends, strict=True)), b.derived(Numbered).number
    return near_reduction(a, b, [number.get(to[v], -1) for v in a.derived(Numbered).vertices])


def spoiled(exceptions):
    for at, exception in enumerate(exceptions):
        others = [*exceptions[:at], *exceptions[at + 1 :]]
        yield from (others, [*exceptions, exception])
        for field in ("added", "source_arcs", "target_arcs"):
            if items := getattr(exception, field):
                yield [*others, replace(exception, **{field: items[1:]})]


def test_any_map_gets_its_fewest_exceptions_and_the_checker_needs_each():
    rng = random.Random(1)
    for _ in range(300):
        source, target = tiny(rng, "s", 5, 5), tiny(rng, "x", 3, 4)
        ends = list(map(rng.choice, choices(source, target)))
        found = described(source, target, ends)
        replacements = sum(e.kind == "species replaced" for e in found.exceptions)
        assert 0 <= least_removed(source, target, ends) - len(found.exceptions) <= replacements
        for wrong in spoiled(found.exceptions):
            assert find_near_fault(source, target, found.mapping, wrong)


def test_the_checker_refuses_two_edits_as_one():
    source, target = network(**PATHWAY), network(**PATHWAY, a="G6P >", b="FBP >")
    found = gmorph.find_near_reduction(source, target)
    both = replace(found.exceptions[0], added=("a", "b"))
    assert find_near_fault(source, target, found.mapping, [both]) == "an exception is not one edit"


def test_the_search_comes_close_to_brute_force_on_nameless_graphs():
    rng, gaps = random.Random(2), []
    for _ in range(60):
        source, target = tiny(rng, "s", 3, 3), tiny(rng, "x", 2, 2)
        best = min(least_removed(source, target, e) for e in product(*choices(source, target)))
        found = gmorph.find_near_reduction(source, target)
        assert found.exceptions or best == 0
        gaps.append(len(found.exceptions) - best)
    assert sum(gap <= 0 for gap in gaps) >= 35, gaps


def test_a_reversible_reaction_may_have_a_number_for_its_id():
    source = nx.DiGraph([("A", 100), (100, "B")])
    target = nx.DiGraph([*source.edges, ("B", "100~rev"), ("100~rev", "A")])
    for graph in source, target:
        labels = {v: "species" if v in ("A", "B") else "reaction" for v in graph}
        nx.set_node_attributes(graph, labels, "label")
    (exception,) = gmorph.find_near_reduction(source, target).exceptions
    assert exception.kind == "direction added"


def test_asking_for_a_near_reduction_of_plain_graphs_changes_no_status(tmp_path, run_gmorph):
    (graph := tmp_path / "plain.graphml").write_text("".join(nx.generate_graphml(nx.path_graph(2))))
    done = run_gmorph("reduce", graph, graph, "--near", "--json")
    assert done.returncode == 0 and '"near": null' in done.stdout and "warning" in done.stderr
