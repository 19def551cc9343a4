import numpy as np
import pytest

from gmorph.repository.pairs import schedule


@pytest.mark.parametrize(("count", "shards"), [(1, 1), (7, 7), (100, 3), (123_457, 32)])
def test_shards_split_the_pairs_evenly(count, shards):
    hands = schedule.hands(0, count, count, shards)
    assert np.array_equal(schedule.hands(count // 2, 1, count, shards), [hands[count // 2]])
    assert np.ptp(np.bincount(hands, minlength=shards)) <= 1 + count / shards / 100


@pytest.mark.parametrize("affordable", [0.001, 0.1, 3, 500])
def test_each_limit_is_worth_a_retry(affordable):
    limit = schedule.next_limit(0, affordable, "native")
    assert 0 < limit <= 1
    for _ in range(schedule.MAX_ROUNDS):
        previous, limit = limit, schedule.next_limit(limit, affordable, "native")
        assert limit > previous * schedule.LEAST_GROWTH
    assert limit >= affordable


def test_relatives_get_more_but_leave_the_strangers_half():
    scores = np.linspace(0, 1, 500)
    weights = schedule.weights(scores, 1000)
    assert weights[0] == 1 and (np.diff(weights) > 0).all()
    assert (weights - 1).sum() == pytest.approx(1000)


def test_a_batch_that_falls_behind_lowers_its_limit_until_it_has_caught_up():
    assert 0 < schedule.paced(0.01, 0.1, -1000, 10) < schedule.paced(0.01, 0.1, -0.1, 10) < 0.01
    assert 0.01 < schedule.paced(0.01, 0.1, 0.1, 10) < schedule.paced(0.09, 0.1, 5, 10) == 0.1
