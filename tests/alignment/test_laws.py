"""What holds for the alignment of any two graphs."""

import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.random_edits import edit_cost, edited_copy, shuffled
from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Numbered
from gmorph.alignment.structure.edit_cost import Grouping
from tests.alignment.networks import model, models, plain_graphs

graphs = models() | plain_graphs()
efforts = st.sampled_from(["full", "quick"])
rngs = st.integers(0, 1000).map(random.Random)


def assert_well_formed(a, b, found):
    ours, theirs = Counter(v for v, _ in found.pairs), Counter(x for _, x in found.pairs)
    assert Counter([*ours, *found.only_a]) == Counter(list(a))
    assert Counter([*theirs, *found.only_b]) == Counter(list(b))
    assert len(set(found.pairs)) == len(found.pairs)
    assert 0 <= found.similarity <= 1
    for v, x in found.pairs:
        assert a.nodes[v].get("label") == b.nodes[x].get("label")
        assert 1 in (ours[v], theirs[x])
        assert found.evidence[v, x]


@settings(max_examples=50)
@given(graphs, graphs, efforts, rngs)
def test_the_other_way_round_is_the_mirror_image(a, b, effort, rng):
    found = align(a, b, effort=effort)
    assert_well_formed(a, b, found)
    assert align(Network(b), Network(a), effort=effort) == found.mirrored()
    assert align(shuffled(a, rng), shuffled(b, rng), effort=effort).pairs == found.pairs


@settings(max_examples=30)
@given(graphs, rngs)
def test_in_a_shuffled_copy_every_vertex_meets_itself(graph, rng):
    assert set(align(graph, shuffled(graph, rng)).pairs) == {(v, v) for v in graph}


@settings(max_examples=40)
@given(graphs, efforts, st.sampled_from(["s", "n", "species_"]), rngs)
def test_a_copy_without_names_shows_no_change(graph, effort, prefix, rng):
    numbers = rng.sample(range(len(graph)), len(graph))
    copy = nx.relabel_nodes(graph, {v: f"{prefix}{n}" for v, n in zip(graph, numbers, strict=True)})
    for _, data in copy.nodes(data=True):
        data.pop("name", None)
    found = align(graph, shuffled(copy, rng), effort=effort)
    assert edit_cost(graph, copy, found.pairs) == (0, 0)


@settings(max_examples=40)
@given(models(), models(), st.data())
def test_a_pin_is_kept(a, b, data):
    alike = [(v, x) for v in a for x in b if a.nodes[v]["label"] == b.nodes[x]["label"]]
    pins = [data.draw(st.sampled_from(alike))] if alike else []
    found = align(a, b, pins=pins)
    assert_well_formed(a, b, found)
    assert [pair for pair in found.pairs if "pinned" in found.evidence[pair]] == pins


@settings(max_examples=40)
@given(graphs, graphs, rngs)
def test_the_running_count_of_edits_is_the_true_one(a, b, rng):
    ours, theirs = Numbered(Network(a)), Numbered(Network(b))
    grouping = Grouping(ours, theirs, {})
    for _ in range(3):
        links = [(v, rng.randrange(len(b))) for v in range(len(a)) if b and rng.random() < 0.7]
        grouping.reset(links)
        pairs = [(ours.vertices[v], theirs.vertices[x]) for v, x in links]
        assert grouping.links() == links
        assert grouping.edits == edit_cost(a, b, pairs)[0]


@pytest.mark.parametrize("seed", range(8))
def test_an_edited_copy_without_names_costs_no_more_than_its_edits(seed):
    rng = random.Random(seed)
    names = [f"protein{letter}" for letter in "ABCDEFGHIJKLMN"]
    graph = model(
        ";".join("r{}: {} + {} -> {}".format(n, *rng.sample(names, 3)) for n in range(18))
    )
    copy, truth = edited_copy(graph, 1 + seed % 5, rng)
    found = align(graph, copy)
    assert_well_formed(graph, copy, found)
    assert edit_cost(graph, copy, found.pairs)[0] <= edit_cost(graph, copy, truth)[0]
