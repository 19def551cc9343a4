import itertools
import random

import numpy as np
import pytest

from gmorph.distances.common import METRICS
from gmorph.errors import SoundnessError
from gmorph.repository.distances.triangle import Bounds, tightened
from tests.distances.brute import brute_distance
from tests.oracle import random_graph


@pytest.mark.parametrize("metric", METRICS)
def test_tightened_bounds_hold_and_are_final(metric):
    for seed in range(20):
        rng = random.Random(seed)
        graphs = [random_graph(rng, rng.randint(1, 4), bipartite=True) for _ in range(8)]
        truth = np.array([[brute_distance(a, b, metric) for b in graphs] for a in graphs], float)
        lower, upper = truth.copy(), truth.copy()
        for pair in itertools.combinations(range(8), 2):
            lower[pair, pair[::-1]] = rng.choice([0, truth[pair]])
            upper[pair, pair[::-1]] = rng.choice([np.inf, truth[pair]])
        bounds = tightened(Bounds(lower, upper))
        assert (lower <= bounds.lower).all() and (bounds.lower <= truth).all()
        assert (truth <= bounds.upper).all() and (bounds.upper <= upper).all()
        assert np.array_equal(tightened(bounds), bounds)


def test_both_bounds_move():
    lower = np.array([[0, 5, 0], [5, 0, 1], [0, 1, 0]])
    upper = np.array([[0, 5, 9], [5, 0, 1], [9, 1, 0]])
    assert [bound[0, 2] for bound in tightened(Bounds(lower, upper))] == [4, 6]


def test_a_contradiction_is_an_error():
    impossible = np.array([[0, 1, 5], [1, 0, 1], [5, 1, 0]])
    with pytest.raises(SoundnessError):
        tightened(Bounds(impossible, impossible))
