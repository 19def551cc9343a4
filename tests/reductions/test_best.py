import random

import numpy as np
import pytest

from gmorph import find_reduction, read_model
from gmorph.alignment.identity import identify, likeness, term
from gmorph.graphs.packed import named_mapping, pack_pair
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


def test_a_serial_id_counts_only_where_there_is_nothing_else():
    assert likeness(identify("s1", {}), identify("s1", {})) > 0
    assert likeness(identify("s1", {"name": "ERK"}), identify("s1", {"name": "Cdc2"})) == 0
    assert likeness(identify("s1", {"name": "ERK-PP"}), identify("erk_pp", {})) > 0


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


def identity_points(source, target, mapping):
    best = dict.fromkeys(target, 0)
    for v, x in mapping.items():
        best[x] = max(best[x], likeness(identify(v, source.nodes[v]), identify(x, target.nodes[x])))
    return sum(best.values())


@pytest.mark.parametrize("relation", ["sepi", "epi", "siso"])
def test_no_mapping_keeps_more_identity(relation):
    rng, improved = random.Random(relation), 0
    for _ in range(900 if relation == "epi" else 100):
        pair = annotated_pair(rng)
        if not (first := find_reduction(*pair, relation, best=False)):
            continue
        images = brute_force(*pack_pair(*pair), relation)
        most = max(identity_points(*pair, named_mapping(np.array(i), *pair)) for i in images)
        assert identity_points(*pair, find_reduction(*pair, relation).mapping) == most
        improved += identity_points(*pair, first.mapping) < most
    assert improved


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
