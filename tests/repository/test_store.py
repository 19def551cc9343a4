import errno
import os

import numpy as np
import pytest

from gmorph.errors import InputError, SoundnessError
from gmorph.repository.matrices.bits import pairs_in
from gmorph.repository.pairs.knowledge import Searched
from gmorph.repository.store.answers import SearchRow, StoredSearches
from gmorph.repository.store.collection import encode
from gmorph.repository.store.segments import SegmentReader, SegmentWriter, damaged_segments, salvage


def read_segments(folder, reader=None):
    return [payload for *_, payload in (reader or SegmentReader(folder)).new_frames()]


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
        assert list(read_segments(tmp_path, reader)) == [b"first"] * (b"first" in whole[:length])
        assert not reader.damaged


def test_a_damaged_frame_costs_only_itself(tmp_path):
    path = write(tmp_path, b"first", b"second", b"third")
    path.write_bytes(path.read_bytes().replace(b"second", b"sec0nd") + bytes(64))
    reader = SegmentReader(tmp_path)
    assert list(read_segments(tmp_path, reader)) == [b"first", b"third"]
    assert reader.damaged == {path}


def test_any_flipped_bit_is_reported_and_costs_one_frame_at_most(tmp_path):
    payloads = [b"first", b"second" * 9, b"third"]
    whole = (path := write(tmp_path, *payloads)).read_bytes()
    for bit in range(8 * len(whole)):
        content = bytearray(whole)
        content[bit // 8] ^= 1 << bit % 8
        path.write_bytes(content)
        found = read_segments(tmp_path, reader := SegmentReader(tmp_path))
        assert len(found) >= 2 and set(found) <= set(payloads) and reader.damaged == {path}


def test_batches_after_a_wiped_stretch_are_found_and_salvaged(tmp_path):
    payloads = [encode({"column": np.arange(size)}) for size in range(5)]
    whole = (path := write(tmp_path, *payloads)).read_bytes()
    start = whole.index(payloads[1]) - 20
    for filling in b"\0", b"\xff":
        path.write_bytes(whole[:start] + filling * 60 + whole[start + 60 :])
        assert (read_segments(tmp_path), damaged_segments(tmp_path)) == (payloads[2:], [path])
    assert salvage(path).exists()
    assert (read_segments(tmp_path), damaged_segments(tmp_path)) == (payloads[2:], [])


def test_a_reader_follows_several_writers(tmp_path):
    reader = SegmentReader(tmp_path)
    with SegmentWriter(tmp_path) as one, SegmentWriter(tmp_path) as other:
        one.append(b"a")
        assert list(read_segments(tmp_path, reader)) == [b"a"]
        other.append(b"b")
        one.append(b"c")
        assert sorted(read_segments(tmp_path, reader)) == [b"b", b"c"]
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


def row(searches, source, kind, target, image=(), limit=1):
    found = np.int32([target]), np.uint8([0]), np.float32([1]), limit, np.int32(image)
    return SearchRow(searches.key_list, source, kind, *found)


def test_answers_are_found_by_key(tmp_path):
    image = np.random.default_rng(0).integers(-1, 70_000, 5000, np.int32)
    written = StoredSearches(tmp_path, "sepi", ["a", "b", "c", "gone"])
    written.rows.add(
        [
            row(written, 0, "yes x", 3, image[::-1]),
            row(written, 3, "no x", 0),
            row(written, 1, "unknown cpsat", 2, limit=9),
            row(written, 0, "yes luck", 1, image),
        ]
    )
    searches = StoredSearches(tmp_path, "sepi", ["c", "b", "a"])
    searched = Searched(searches, list("cba"))
    assert (pairs_in(searched.yes).tolist(), searched.no.any()) == ([[2, 1]], False)
    assert {engine: tried[0][:3:2] for engine, tried in searched.attempts.items()} == {
        "cpsat": (1, 9)
    }
    place, last = list(StoredSearches(tmp_path, "sepi", ["c", "b", "a"]).new_rows())[-1]
    assert np.array_equal(searches.rows_at(place)[-1].mappings()[1], [image])
    assert last.methods == ["luck"]


def test_a_yes_and_a_no_for_one_pair_is_an_error(tmp_path):
    searches = StoredSearches(tmp_path, "sepi", ["a", "b"])
    searches.rows.add([row(searches, 0, "yes x", 1, [0]), row(searches, 0, "no x", 1)])
    with pytest.raises(SoundnessError, match="both a yes and a no for a to b"):
        Searched(searches, ["a", "b"])
