import itertools

import numpy as np
import pytest

from gmorph.errors import SoundnessError
from gmorph.repository.pairs.hierarchy import hasse_diagram
from gmorph.repository.pairs.inference import Implications, chain, infer
from gmorph.repository.pairs.statuses import NO, UNKNOWN, YES

NAMES = "abcdefghijklmnop"


def hidden_order(seed, size=12):
    """The subset order on random sets, and a copy with most answers unknown."""
    rng = np.random.default_rng(seed)
    sets = rng.choice(32, size, replace=False)
    truth = np.where(sets[:, None] & sets == sets, YES, NO).astype(np.uint8)
    known = np.where(rng.random(truth.shape) < 0.35, truth, UNKNOWN).astype(np.uint8)
    np.fill_diagonal(known, YES)
    return truth, known


def by_the_rules(status):
    status, before = status.copy(), None
    while not np.array_equal(status, before):
        before = status.copy()
        for a, b, c in itertools.product(range(len(status)), repeat=3):
            if status[a, b] == YES and status[b, c] == YES:
                status[a, c] = YES
            if status[a, c] == NO and status[a, b] == YES:
                status[b, c] = NO
            if status[a, c] == NO and status[b, c] == YES:
                status[a, b] = NO
    return status


@pytest.mark.parametrize("seed", range(15))
def test_inference_is_sound_and_complete(seed):
    truth, known = hidden_order(seed)
    inferred = infer(known, NAMES)
    assert np.array_equal(inferred, by_the_rules(known))
    assert ((inferred == truth) | (inferred == UNKNOWN)).all()
    for source, target in np.argwhere(inferred == YES):
        route = chain(known == YES, source, target)
        assert (route[0], route[-1]) == (source, target)
        assert all(known[step] == YES for step in itertools.pairwise(route))


def test_quick_implications_are_sound_and_fire():
    implied = []
    for seed in range(40):
        truth, known = hidden_order(seed)
        implications = Implications(known)
        for pair in np.random.default_rng(seed).permutation(np.argwhere(known == UNKNOWN)).tolist():
            implied.append(implications.status(*pair))
            assert implied[-1] in (UNKNOWN, truth[tuple(pair)])
            implications.add(*pair, truth[tuple(pair)])
    assert {YES, NO} <= set(implied)


def test_a_contradiction_names_its_chain():
    status = np.array([[YES, YES, NO], [NO, YES, YES], [NO, NO, YES]], np.uint8)
    with pytest.raises(SoundnessError, match="a -> b -> c"):
        infer(status, NAMES)


def test_an_arrow_stays_while_the_way_round_it_is_undecided():
    hasse = hasse_diagram(np.array([[YES, YES, YES], [NO, YES, UNKNOWN], [NO, NO, YES]], np.uint8))
    assert (hasse.edges.tolist(), hasse.undecided.tolist()) == ([[0, 1], [0, 2]], [[1, 2]])


def test_classes_that_reduce_to_each_other_keep_their_arrows():
    hasse = hasse_diagram(np.array([[YES, YES, YES], [YES, YES, YES], [NO, NO, YES]], np.uint8))
    assert hasse.edges.tolist() == [[0, 1], [0, 2], [1, 0], [1, 2]]
