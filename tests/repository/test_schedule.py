import numpy as np
import pytest

from gmorph.repository.pairs import schedule


@pytest.mark.parametrize(("count", "shards"), [(1, 1), (7, 7), (100, 3), (123_457, 32)])
def test_shards_split_the_pairs_evenly(count, shards):
    pairs = np.arange(2 * count).reshape(-1, 2)
    hands = [schedule.deal(pairs, shard, shards) for shard in range(shards)]
    assert np.array_equal(np.sort(np.concatenate(hands), axis=0), pairs)
    assert max(map(len, hands)) - min(map(len, hands)) <= 1 + count / shards / 100


@pytest.mark.parametrize("affordable", [0.001, 0.1, 3, 500])
def test_each_limit_is_worth_a_retry(affordable):
    limit = schedule.next_limit(0, affordable, "native")
    assert 0 < limit <= 1
    for _ in range(schedule.MAX_ROUNDS):
        previous, limit = limit, schedule.next_limit(limit, affordable, "native")
        assert schedule.worth_retrying(np.float32(previous), limit)
    assert limit >= affordable


def test_pairs_that_were_tried_least_go_first():
    wanted = np.tri(3, k=-1, dtype=bool)
    tried = np.zeros((3, 3), np.float32)
    sizes = np.array([5, 10, 20])
    assert schedule.by_priority(wanted, tried, sizes).tolist() == [[1, 0], [2, 1], [2, 0]]
    tried[1, 0] = 1
    assert schedule.by_priority(wanted, tried, sizes).tolist()[-1] == [1, 0]
