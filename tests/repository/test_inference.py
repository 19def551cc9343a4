import itertools

import numpy as np
import pytest

from gmorph.errors import SoundnessError
from gmorph.kernels.bits import as_flags, as_words
from gmorph.repository.matrices import bits as bit_matrices
from gmorph.repository.matrices.hierarchy import hasse_diagram
from gmorph.repository.matrices.statuses import NO, UNKNOWN, YES
from gmorph.repository.pairs.inference import infer

NAMES = "abcdefghijklmnop"


def hidden_order(seed, size=12):
    """The subset order on random sets, and a copy with most answers unknown."""
    rng = np.random.default_rng(seed)
    sets = rng.choice(32, size, replace=False)
    truth = np.where(sets[:, None] & sets == sets, YES, NO).astype(np.uint8)
    known = np.where(rng.random(truth.shape) < 0.35, truth, UNKNOWN).astype(np.uint8)
    np.fill_diagonal(known, YES)
    return truth, known


def inferred(status):
    """The sizes are in no helpful order, which may cost time but no answer."""
    bits = infer(as_words(status == YES), as_words(status == NO), np.zeros(len(status)), NAMES)
    yes, no = (as_flags(matrix, len(status)) for matrix in bits)
    return YES * yes + NO * no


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
    found = inferred(known)
    assert np.array_equal(found, by_the_rules(known))
    assert ((found == truth) | (found == UNKNOWN)).all()


def test_threads_share_wide_matrices(monkeypatch):
    monkeypatch.setattr(bit_matrices, "_LEAST_WORDS_PER_THREAD", 1)
    monkeypatch.setattr(bit_matrices, "cores", lambda: 3)
    first, second = np.random.default_rng(0).random((2, 200, 200)) < 0.02
    assert np.array_equal(bit_matrices.transposed(as_words(first)), as_words(first.T))
    assert np.array_equal(
        bit_matrices.product(as_words(first), as_words(second)), as_words(first @ second)
    )
    assert np.array_equal(bit_matrices.pairs_in(as_words(first)), np.argwhere(first))


def test_a_contradiction_names_its_chain():
    status = np.array([[YES, YES, NO], [NO, YES, YES], [NO, NO, YES]], np.uint8)
    with pytest.raises(SoundnessError, match="a -> b -> c"):
        inferred(status)


def test_an_arrow_stays_while_the_way_round_it_is_undecided():
    hasse = hasse_diagram(np.array([[YES, YES, YES], [NO, YES, UNKNOWN], [NO, NO, YES]], np.uint8))
    assert (hasse.edges.tolist(), hasse.undecided.tolist()) == ([[0, 1], [0, 2]], [[1, 2]])


def test_classes_that_reduce_to_each_other_keep_their_arrows():
    hasse = hasse_diagram(np.array([[YES, YES, YES], [YES, YES, YES], [NO, NO, YES]], np.uint8))
    assert hasse.edges.tolist() == [[0, 1], [0, 2], [1, 0], [1, 2]]
