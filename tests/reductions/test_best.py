import random

import numpy as np
import pytest

from gmorph import find_reduction, read_model
from gmorph.alignment.identity import term
from gmorph.graphs.packed import pack_pair
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.sameness import UNLIKE, Sameness
from tests.oracle import brute_force
from tests.reductions.networks import annotated_pair, network, strangers


@pytest.mark.parametrize(
    "spellings",
    [
        (
            "urn:miriam:obo.chebi:CHEBI%3A15422",
            "urn:miriam:chebi:CHEBI:15422",
            "http://identifiers.org/chebi/CHEBI:15422",
            "http://identifiers.org/obo.chebi/CHEBI%3A15422",
            "https://identifiers.org/CHEBI:15422",
            "http://purl.obolibrary.org/obo/CHEBI_15422",
        ),
        (
            "urn:miriam:uniprot:P28482",
            "http://identifiers.org/uniprot/P28482",
            "https://identifiers.org/uniprot:P28482",
            "http://purl.uniprot.org/uniprot/P28482",
        ),
        ("urn:miriam:kegg.genes:eco%3Ab0001", "http://identifiers.org/kegg.genes/eco:b0001"),
    ],
)
def test_all_spellings_of_an_entry_are_one_term(spellings):
    (only,) = {term(uri) for uri in spellings}
    assert only is not None
    assert only != term(spellings[0] + "9")


def test_terms_for_a_kind_of_thing_identify_nothing():
    assert term("http://identifiers.org/biomodels.sbo/SBO:0000252") is None
    assert term("urn:miriam:obo.chebi:CHEBI%3A36080") is None


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("of_source", "of_target"),
    [
        ({"name": "Cyclin B"}, {"name": "cyclin_B"}),
        (
            {"annotations": ("urn:miriam:uniprot:P14635",)},
            {"annotations": ("https://identifiers.org/uniprot:P14635",)},
        ),
    ],
)
def test_a_name_or_annotation_picks_among_equal_shapes(seed, of_source, of_target):
    source = network(**{f"r{i}": f"in{i} > out{i}" for i in range(4)})
    target = network(step="start > end")
    source.nodes[f"in{seed}"].update(of_source)
    target.nodes["start"].update(of_target)
    mapping = find_reduction(source, target).mapping
    assert mapping == {f"in{seed}": "start", f"r{seed}": "step", f"out{seed}": "end"}


@pytest.mark.parametrize("relation", ["sepi", "epi", "siso"])
def test_no_mapping_keeps_more_identity_or_does_without_the_unlike(relation):
    rng, improved = random.Random(relation), 0
    for _ in range(500 if relation == "epi" else 150):
        pair = annotated_pair(rng)
        if not (first := find_reduction(*pair, relation, best=False)):
            continue
        source, target = map(NamedGraph, pair, pack_pair(*pair))
        sameness = Sameness.by_aligning(source, target, 60)

        def figures(image, sameness=sameness):
            points = dict.fromkeys(image, 0)
            for v, x in enumerate(image):
                points[x] = max(points[x], sameness.wanted.get((v, x), 0))
            return sum(points.values()), UNLIKE not in sameness.verdicts(np.array(image))

        def image_of(answer, source=source, target=target):
            return [target.number.get(answer.mapping.get(v), -1) for v in source.vertices]

        best = max(map(figures, brute_force(source.packed, target.packed, relation)))
        assert figures(image_of(find_reduction(*pair, relation))) == best
        improved += figures(image_of(first)) < best
    assert improved or relation == "epi"  # which leaves little choice


@pytest.mark.parametrize("seed", range(5))
def test_the_dead_are_deleted_and_not_merged_into_the_living(seed):
    steps = {"infect": "Susceptible > Infected", "recover": "Infected > Recovered"}
    source = network(**steps, die="Infected > Deceased", count="Susceptible > Cases")
    mapping = find_reduction(source, network(**steps), seed=seed).mapping
    assert mapping.keys().isdisjoint({"Deceased", "Cases"})


def test_species_are_the_same_as_the_aligner_has_them():
    source = network(a="Raf > Raf_P", b="MEK > MEK_PP", c="ERK > ERK_PP")
    assert find_reduction(source, network(step="Erk > ppERK")).mapping["ERK_PP"] == "ppERK"


@pytest.mark.parametrize("seed", range(5))
def test_neighbours_merge_rather_than_strangers(seed):
    chain = {"bind": "enzyme in > complex", "release": "complex > enzyme out"}
    source = network(**chain, **{f"r{i}": f"a{i} b{i} > c{i}" for i in range(4)})
    target = network(step="kinase from > kinase to")
    assert strangers(source, find_reduction(source, target, seed=seed).mapping) == 0


@pytest.mark.parametrize(
    ("source", "target", "shared"),
    [(26, 27, "M Mp Mpp MAPKK MKP3"), (28, 29, "M MpY MpT Mpp MEK MKP3")],
)
def test_markevich_models_keep_their_ids(biomodels, source, target, shared):
    graphs = [read_model(biomodels[f"BIOMD{number:010}"]) for number in (source, target)]
    for seed in range(5):
        mapping = find_reduction(*graphs, seed=seed).mapping
        assert [mapping.get(species) for species in shared.split()] == shared.split()
