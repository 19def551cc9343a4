import numpy as np
import pytest

from gmorph.repository.pairs import schedule


@pytest.mark.parametrize(("count", "shards"), [(1, 1), (7, 7), (100, 3), (123_457, 32)])
def test_shards_split_the_pairs_evenly(count, shards):
    hands = schedule.shards_of(0, count, count, shards)
    assert np.array_equal(schedule.shards_of(count // 2, 1, count, shards), [hands[count // 2]])
    assert np.ptp(np.bincount(hands, minlength=shards)) <= 1 + count / shards / 100


@pytest.mark.parametrize("affordable", [0.001, 0.1, 3, 500])
def test_each_limit_is_worth_a_retry(affordable):
    limit = schedule.next_limit(0, affordable, "native")
    assert 0 < limit <= 1
    for _ in range(schedule.MAX_ROUNDS):
        previous, limit = limit, schedule.next_limit(limit, affordable, "native")
        assert limit > previous * schedule.LEAST_GROWTH
    assert limit >= affordable


def test_relatives_get_more_but_leave_the_strangers_three_quarters():
    scores = np.linspace(0, 1, 500)
    weights = schedule.weights(scores, 3000)
    assert weights[0] == 1 and (np.diff(weights) > 0).all()
    assert (weights - 1).sum() == pytest.approx(1000)


def test_a_round_that_falls_behind_lowers_its_limit_until_it_has_caught_up():
    def after(saved, limit=0.01):
        return schedule.paced(limit, 0.005, 0.1, saved, 10)

    assert 0.005 == after(-1000) < after(-0.1) < 0.01 < after(0.1) < after(5, limit=0.09) == 0.1


def test_pairs_that_batches_have_sifted_get_a_short_budget_in_one_round():
    assert schedule.next_limit(0, 0.7, "native") == pytest.approx(0.1)
    assert schedule.next_limit(0, 0.7, "native", sifted=True) == 0.7
    assert schedule.next_limit(0, 70, "native", sifted=True) == 1
