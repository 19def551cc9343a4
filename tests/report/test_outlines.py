"""Which boxes and arrows a family shows at first, and how families are tied."""

from types import SimpleNamespace

import numpy as np

from gmorph.report.blocks import arrows
from gmorph.report.blocks.outlines import outlines_of
from gmorph.report.blocks.ties import regions_of, ties_between
from gmorph.repository.relatives.scoring import ROW


def relatives(pairs, score):
    table = np.zeros(len(pairs), ROW)
    table["model"], table["relative"] = np.reshape(pairs, (-1, 2)).T
    table["score"], table["similarity"], table["telling"] = score, score, True
    return table


def drawn(strong=(), near=()):
    rows = [(*pair, True, 0.8) for pair in strong] + [(*pair, False, 0.7) for pair in near]
    return SimpleNamespace(table=np.array(rows, arrows._ROW))


def outline(sizes, variants=(), **kinds):
    models = [SimpleNamespace(species=size, reactions=size) for size in sizes]
    results = SimpleNamespace(models=models, class_of=range(len(sizes)))
    family = list(range(len(sizes)))
    return outlines_of(results, [family], relatives(variants, 0.99), drawn(**kinds))[0]


def test_variants_share_a_box_and_an_arrow_but_do_not_chain():
    found = outline([100, 90, 81, 72], [(0, 1), (1, 2), (2, 3)], strong=[(0, 3), (1, 3), (0, 1)])
    assert found.boxes == [[0, 1, 2], [3]]
    assert len(found.arrows) == 1


def test_a_path_with_a_near_arrow_never_replaces_a_proof():
    assert (0, 2) in outline([9, 8, 7], strong=[(0, 1), (0, 2)], near=[(1, 2)]).arrows
    assert (0, 2) not in outline([9, 8, 7], strong=[(0, 1), (1, 2)], near=[(0, 2)]).arrows


def test_a_tiny_model_draws_few_arrows_and_the_rest_are_counted():
    found = outline([9, 8, 7, 6, 5, 2], strong=[(source, 5) for source in range(5)])
    assert (len(found.arrows), found.omitted) == (2, 3)


def test_one_pair_of_relatives_ties_no_families():
    family_of = np.array([0, 0, 1, 1, 2, 2, -1])
    pairs = relatives([(0, 2), (1, 3), (2, 1), (3, 4), (6, 4), (6, 5), (4, 6)], 0.3)
    ties = ties_between(family_of, pairs, drawn())
    assert list(ties.edges) == [(0, 1)]
    assert regions_of(ties) == [[0, 1]]
