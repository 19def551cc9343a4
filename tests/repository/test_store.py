import errno
import os

import numpy as np
import pytest

from gmorph.errors import InputError, SoundnessError
from gmorph.repository.pairs.statuses import NO, UNKNOWN, YES
from gmorph.repository.store.answers import SearchRecord, StoredAnswers, stored_searches
from gmorph.repository.store.segments import SegmentReader, SegmentWriter, read_segments


def write(folder, *payloads):
    with SegmentWriter(folder) as writer:
        for payload in payloads:
            writer.append(payload)
    return writer.path


def test_a_segment_cut_anywhere_gives_its_whole_frames(tmp_path):
    path = write(tmp_path, b"first", b"second")
    whole = path.read_bytes()
    for length in range(len(whole)):
        path.write_bytes(whole[:length])
        reader = SegmentReader(tmp_path)
        assert list(reader.new_payloads()) == [b"first"] * (b"first" in whole[:length])
        assert not reader.damaged


def test_a_damaged_frame_costs_only_itself(tmp_path):
    path = write(tmp_path, b"first", b"second", b"third")
    path.write_bytes(path.read_bytes().replace(b"second", b"sec0nd") + bytes(64))
    reader = SegmentReader(tmp_path)
    assert list(reader.new_payloads()) == [b"first", b"third"]
    assert reader.damaged == {path}


def test_a_reader_follows_several_writers(tmp_path):
    reader = SegmentReader(tmp_path)
    with SegmentWriter(tmp_path) as one, SegmentWriter(tmp_path) as other:
        one.append(b"a")
        assert list(reader.new_payloads()) == [b"a"]
        other.append(b"b")
        one.append(b"c")
        assert sorted(reader.new_payloads()) == [b"b", b"c"]
    assert one.path != other.path


def test_a_newer_format_is_refused(tmp_path):
    (tmp_path / "a.segment").write_bytes(b"gmorph segment 2\n")
    with pytest.raises(InputError, match="newer gmorph"):
        list(read_segments(tmp_path))


def test_a_full_disk_names_the_file_and_loses_nothing(tmp_path):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match=os.strerror(errno.EFBIG)) as failure:
            write(tmp_path, b"small", b"large" * 100)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert failure.value.filename.endswith(".segment")
    write(tmp_path, b"later")
    assert list(read_segments(tmp_path)) == [b"small", b"later"]


def test_answers_are_found_by_key(tmp_path):
    image = np.random.default_rng(0).integers(-1, 70_000, 5000, np.int32)
    stored_searches(tmp_path, "sepi").add(
        [
            SearchRecord("a", "gone", YES, "x", 1, 1, image[:3]),
            SearchRecord("a", "b", UNKNOWN, "native", 1, 1),
            SearchRecord("b", "c", UNKNOWN, "cpsat", 9, 9),
            SearchRecord("a", "b", YES, "luck", 2, 4, image),
        ]
    )
    stored = StoredAnswers(stored_searches(tmp_path, "sepi"), ["c", "b", "a"], "native")
    assert np.argwhere(stored.status).tolist() == np.argwhere(stored.tried).tolist() == [[2, 1]]
    assert (stored.seconds[2, 1], stored.method_names[stored.method[2, 1]]) == (3, "luck")
    assert np.array_equal(stored.images[2, 1], image)


def test_a_yes_and_a_no_for_one_pair_is_an_error(tmp_path):
    yes = SearchRecord("a", "b", YES, "x", 0, 0, np.zeros(1, np.int32))
    stored_searches(tmp_path, "sepi").add([yes, SearchRecord("a", "b", NO, "x", 0, 0)])
    with pytest.raises(SoundnessError, match="both a yes and a no"):
        StoredAnswers(stored_searches(tmp_path, "sepi"), ["a", "b"], "native")
