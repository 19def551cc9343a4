import random
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

import gmorph
from gmorph.alignment.network import Network
from gmorph.repository.bundled import EXAMPLES
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.grouping import LARGEST_FAMILY, group
from gmorph.repository.relatives.index import Index
from gmorph.repository.relatives.naming import Namer, shared_species
from gmorph.repository.relatives.retrieval import Retriever
from gmorph.repository.relatives.scoring import compare, ranked
from gmorph.repository.relatives.titles import read_titles
from tests.alignment.networks import model


@pytest.fixture(scope="module")
def examples():
    return {path.stem: gmorph.read_model(path) for path in sorted(EXAMPLES.rglob("*.xml"))}


def rebuilt(graph, rename=None):
    """The graph in another order. With `rename`, nothing is left but its shape."""
    vertices = random.Random(0).sample(list(graph), len(graph))
    name = {v: rename(i) if rename else v for i, v in enumerate(vertices)}
    copy = nx.DiGraph() if rename else nx.DiGraph(**graph.graph)
    for v in vertices:
        copy.add_node(name[v], **({"label": graph.nodes[v]["label"]} if rename else graph.nodes[v]))
    copy.add_edges_from((name[u], name[v], data) for u, v, data in graph.edges(data=True))
    return copy


def nearest(graph, models):
    retriever, _ = Retriever.build([features_of(model) for model in models.values()], 0)
    rows, graphs = retriever.candidates(features_of(graph), 3), list(models.values())
    shared = [compare(Network(graph), Network(graphs[other]))[1] for other in rows["relative"]]
    best = ranked(rows, shared, np.full(len(rows), len(graph)), 1)
    return list(models)[best["relative"][0]]


def test_features_ignore_the_order_and_what_the_model_says_of_itself(examples):
    for graph in examples.values():
        copy = rebuilt(graph)
        copy.graph.update(id="other", name="Derived from X", annotations=("urn:miriam:pubmed:1",))
        assert np.array_equal(features_of(copy), features_of(graph))


@pytest.mark.parametrize("rename", ["s{}".format, "gene{}x".format])
@pytest.mark.parametrize("name", ["mapk", "mapk_feedback", "dual_distributive", "seirs"])
def test_a_copy_without_its_names_finds_its_original(examples, name, rename):
    assert nearest(rebuilt(examples[name], rename), examples) == name


def test_a_renamed_and_edited_copy_is_aligned(examples):
    edited = examples["mapk"].copy()
    edited.remove_node(next(v for v, label in edited.nodes(data="label") if label == "reaction"))
    renamed = Network(rebuilt(edited, "s{}".format))
    assert nearest(renamed.graph, examples) == "mapk"
    assert compare(renamed, Network(examples["mapk"]))[1].species == len(renamed.species)


def test_constants_tell_models_with_equal_networks_apart(examples):
    def with_constants(*values):
        graph = examples["sir"].copy()
        parameters = {f"k{i}": {"value": value} for i, value in enumerate(values)}
        graph.graph["quantities"] = {"parameters": parameters}
        return graph

    models = {"first": with_constants(0.317, 12.5), "second": with_constants(0.882, 41.7)}
    assert nearest(with_constants(0.882, 3.3), models) == "second"
    # The same digits in other units.
    assert nearest(with_constants(317.0, 12500.0), models) == "first"


def test_likeness_is_symmetric_and_greatest_with_itself(examples):
    features = [features_of(graph) for graph in examples.values()]
    index = Index.build(features)
    likeness = np.array([index.likeness(own)[0] for own in features])
    assert np.allclose(likeness, likeness.T)
    assert (likeness.argmax(axis=1) == np.arange(len(features))).all()
    assert likeness.min() >= 0 and likeness.max() <= 1


def test_one_link_does_not_join_two_large_groups():
    cliques = [*combinations(range(10), 2), *combinations(range(10, 20), 2)]
    assert group(dict.fromkeys([*cliques, (0, 10)], 0.6)) == [[*range(10)], [*range(10, 20)]]


@pytest.mark.parametrize("pairs", [pairwise(range(200)), combinations(range(150), 2)])
def test_no_family_outgrows_the_limit(pairs):
    links = dict.fromkeys(pairs, 1.0)
    groups = group(links)
    assert max(map(len, groups)) <= LARGEST_FAMILY
    assert sorted(m for members in groups for m in members) == sorted({*np.ravel([*links])})


@pytest.mark.parametrize(
    ("titles", "name"),
    [
        (["Ab2001_CellCycle", "Cd2002 - A minimal model of the cell cycle"], "Cell cycle"),
        (["Ab2001 - Iron uptake (rich diet)", "Ab2001 - Iron uptake, poor diet"], "Iron uptake"),
        (["Ab2001 - Measles", "Cd2002 - Whooping cough"], "Whooping cough and Measles"),
        (["Ab2001_Model1", "MODEL0123456789"], ""),
        (["", ""], ""),
    ],
)
def test_a_family_is_named_by_its_subject(titles, name):
    assert Namer(read_titles(titles)).subject([0, 1]) == name


def test_without_titles_a_family_has_its_species(examples):
    assert shared_species([examples["sir"], examples["seir"]]).startswith("infectious, ")


def test_serial_reaction_ids_are_no_features():
    graphs = (
        model(f"{a}: Ras -> Raf; {b}: Raf ->") for a, b in (("v1_v_0", "v2_v_1"), ("r1", "r2"))
    )
    assert np.array_equal(*map(features_of, graphs))
