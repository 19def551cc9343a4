"""Every search's answer in the store, in batches, keyed by the two graphs that it is about."""

import struct
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SoundnessError
from gmorph.graphs.packed import Ints
from gmorph.repository.pairs.statuses import UNKNOWN, YES
from gmorph.repository.store.segments import read_segments

ROW = np.dtype(
    [
        ("source", "S32"),
        ("target", "S32"),
        ("status", "u1"),
        ("decided_by", "S48"),
        ("seconds", "<f4"),
        ("limit", "<f4"),
        ("image_size", "<u4"),
    ]
)
_SIZE = struct.Struct("<I")


class SearchRecord(NamedTuple):
    """One search. If it gave up, `decided_by` names the engine that tried."""

    source: str
    target: str
    status: int
    decided_by: str
    seconds: float
    limit: float
    image: Ints | None = None


class Batch(NamedTuple):
    """Answers as an array of ROW, and their images, compressed one by one, end to end."""

    rows: NDArray[np.void]
    images: bytes

    def answers(self) -> Iterator[SearchRecord]:
        start = 0
        for source, target, status, decided_by, seconds, limit, size in self.rows.tolist():
            image = _image(self.images[start : start + size]) if status == YES else None
            start += size
            yield SearchRecord(
                source.decode(), target.decode(), status, decided_by.decode(), seconds, limit, image
            )


def encode(answers: Sequence[SearchRecord]) -> bytes:
    images = [
        b"" if answer.image is None else zlib.compress(answer.image.astype("<i4").tobytes(), 1)
        for answer in answers
    ]
    rows = [(*answer[:-1], len(image)) for answer, image in zip(answers, images, strict=True)]
    table = zlib.compress(np.array(rows, ROW).tobytes())
    return b"".join([_SIZE.pack(len(table)), table, *images])


def decode(payload: bytes) -> Batch:
    end = _SIZE.size + _SIZE.unpack_from(payload)[0]
    return Batch(np.frombuffer(zlib.decompress(payload[_SIZE.size : end]), ROW), payload[end:])


def read_batches(folder: Path, prefix: str = "") -> Iterator[Batch]:
    return map(decode, read_segments(folder, prefix))


class KeyIndex:
    """Turns the keys in stored rows into positions in a list of keys."""

    def __init__(self, keys: Sequence[str]) -> None:
        stored = np.array(keys, ROW["source"])
        self._order = np.argsort(stored)
        self._sorted = stored[self._order]

    def positions(self, keys: NDArray[np.bytes_]) -> NDArray[np.intp]:
        """Each key's position, or -1."""
        at = np.searchsorted(self._sorted, keys).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[at] == keys, self._order[at], -1)


class StoredAnswers:
    """What a folder of the store says of the pairs among `keys`, as matrices."""

    def __init__(self, folder: Path, keys: Sequence[str], engine: str) -> None:
        shape = (len(keys), len(keys))
        self.status = np.zeros(shape, np.uint8)
        self.method = np.zeros(shape, np.uint8)
        self.method_names = [""]
        self.seconds = np.zeros(shape, np.float32)
        self.tried = np.zeros(shape, np.float32)  # the longest limit at which `engine` gave up
        self._engine = engine.encode()
        self._index = KeyIndex(keys)
        self._images = bytearray()
        self._image_start = np.zeros(shape, np.int64)
        for batch in read_batches(folder):
            self._add(batch)

    def image(self, source: int, target: int) -> Ints:
        return _image(memoryview(self._images)[self._image_start[source, target] :])

    def _add(self, batch: Batch) -> None:
        sources, targets = (self._index.positions(batch.rows[end]) for end in ("source", "target"))
        sizes = batch.rows["image_size"].astype(np.int64)
        starts = len(self._images) + np.cumsum(sizes) - sizes
        self._images += batch.images
        ours = (sources >= 0) & (targets >= 0)
        self.seconds[sources[ours], targets[ours]] += batch.rows["seconds"][ours]

        gave_up = ours & (batch.rows["status"] == UNKNOWN)
        gave_up &= batch.rows["decided_by"] == self._engine
        np.maximum.at(
            self.tried, (sources[gave_up], targets[gave_up]), batch.rows["limit"][gave_up]
        )

        decided = ours & (batch.rows["status"] != UNKNOWN)
        rows, pairs = batch.rows[decided], (sources[decided], targets[decided])
        earlier = self.status[pairs]
        for row in rows[(earlier != UNKNOWN) & (earlier != rows["status"])][:1]:
            raise SoundnessError(
                f"the store has both a yes and a no for graph {row['source'].decode()} to "
                f"{row['target'].decode()}. This is a bug in gmorph, or the store was altered"
            )
        self.status[pairs] = rows["status"]
        self._image_start[pairs] = starts[decided]
        names, which = np.unique(rows["decided_by"], return_inverse=True)
        codes = [method_code(self.method_names, name.decode()) for name in names]
        self.method[pairs] = np.array(codes, np.uint8)[which]


def method_code(names: list[str], name: str) -> int:
    """The position of `name` in `names`, to which it is added if it is new."""
    if name not in names:
        names.append(name)
    return names.index(name)


def _image(data: bytes | memoryview) -> Ints:
    """The image whose compressed form `data` starts with."""
    stream, parts, chunk = zlib.decompressobj(), [], 1024
    for start in range(0, len(data), chunk):
        parts.append(stream.decompress(data[start : start + chunk]))
        if stream.eof:
            break
    return np.frombuffer(b"".join(parts), "<i4").astype(np.int32)
