import json

import pytest

from gmorph.repository.runs.shards import Shard, seconds_spent


def test_a_job_that_is_tried_again_has_only_the_rest_of_its_time(tmp_path):
    spent = tmp_path / "shard-0.json"
    with pytest.raises(KeyboardInterrupt), Shard(spent, 100):
        raise KeyboardInterrupt
    assert not spent.exists()
    (note,) = tmp_path.iterdir()
    note.write_text(json.dumps({"seconds": 90}))
    with Shard(spent, 100) as job:
        assert 0 < job.clock.seconds_left() <= 10
    assert seconds_spent(spent) >= 90
    assert list(tmp_path.iterdir()) == [spent]


@pytest.mark.parametrize(("seconds", "done"), [(0, []), (100, [1, 2])])
def test_items_are_given_only_while_there_is_time(tmp_path, seconds, done):
    with Shard(tmp_path / "shard-0.json", seconds) as job:
        assert list(job.each([1, 2], "counting")) == done
