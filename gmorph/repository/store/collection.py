"""The one form of stored records: a batch of named tuples is an .npz archive of their columns."""

import io
import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from gmorph.repository.store.segments import SegmentReader, SegmentWriter

Record = TypeVar("Record", bound=NamedTuple)
Columns = Mapping[str, np.ndarray]

# A field of arrays is stored end to end, and a column with this suffix has their lengths.
_LENGTHS = ".lengths"
SECONDS_BETWEEN_WRITES = 0.5


def encode(columns: Columns) -> bytes:
    buffer = io.BytesIO()
    np.savez_compressed(buffer, allow_pickle=False, **columns)
    return buffer.getvalue()


def decode(payload: bytes) -> Columns:
    """A column is unpacked each time it is asked for, and only then."""
    return np.load(io.BytesIO(payload))


def as_columns(records: Sequence[NamedTuple]) -> Columns:
    columns = {}
    for name, values in zip(records[0]._fields, zip(*records, strict=True), strict=True):
        if isinstance(values[0], np.ndarray):
            columns[name + _LENGTHS] = np.array([len(value) for value in values], np.int32)
            columns[name] = np.concatenate(values)
        else:
            columns[name] = np.array(values, "S" if isinstance(values[0], str) else None)
    return columns


def _values(columns: Columns, name: str) -> list[Any]:
    column = columns[name]
    if name + _LENGTHS in columns:
        return np.split(column, np.cumsum(columns[name + _LENGTHS])[:-1])
    return (column.astype(str) if column.dtype.kind == "S" else column).tolist()


class Place(NamedTuple):
    """Where a batch of records lies."""

    format: int
    segment: str
    offset: int


class Collection(Generic[Record]):
    """The records of one kind in a store. Those of format 1 are converted as they are read."""

    def __init__(
        self,
        kind: type[Record],
        folder: Path,
        old_folder: Path | None = None,
        converted: Callable[[bytes], Iterable[tuple]] | None = None,
    ) -> None:
        self.folder = folder
        self._kind, self._converted = kind, converted
        self._folders = {1: old_folder, 2: folder} if old_folder else {2: folder}
        self._readers = {form: SegmentReader(place) for form, place in self._folders.items()}

    def new_records(self) -> Iterator[Record]:
        """The records that no earlier call gave."""
        return (record for _, batch in self.new_batches() for record in batch)

    def new_batches(self) -> Iterator[tuple[Place, Iterator[Record]]]:
        for form, reader in self._readers.items():
            for path, offset, payload in reader.new_frames():
                yield Place(form, path.name, offset), self._records(form, payload)

    def batch_at(self, place: Place) -> Iterator[Record]:
        """No records if the batch is damaged or gone."""
        folder = self._folders[place.format]
        payload = SegmentReader(folder).payload_at(folder / place.segment, place.offset)
        return self._records(place.format, payload) if payload else iter(())

    def pass_over(self, segments: Iterable[str]) -> None:
        """From now on, read neither these segments nor any of format 1."""
        self._readers.pop(1, None)
        self._readers[2].ignored.update(segments)

    def _records(self, form: int, payload: bytes) -> Iterator[Record]:
        if form == 1 and self._converted:
            return map(self._kind._make, self._converted(payload))
        columns = decode(payload)
        fields = (_values(columns, name) for name in self._kind._fields)
        return map(self._kind._make, zip(*fields, strict=True))

    def writer(self) -> "RecordWriter[Record]":
        return RecordWriter(self.folder)

    def add(self, records: Iterable[Record]) -> None:
        with self.writer() as writer:
            for record in records:
                writer.add(record)


class RecordWriter(SegmentWriter, Generic[Record]):
    """Gathers records into batches. None waits in memory for much more than half a second."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._pending: list[Record] = []
        self._due = 0.0

    def add(self, record: Record) -> None:
        self._pending.append(record)
        self.prepare_for(0)

    def prepare_for(self, seconds: float) -> None:
        """Write now what would be overdue after a search of this length."""
        if self._pending and time.monotonic() + seconds >= self._due:
            pending, self._pending = self._pending, []
            self.append(encode(as_columns(pending)))
            self._due = time.monotonic() + SECONDS_BETWEEN_WRITES

    def __exit__(self, *failure: object) -> None:
        self.prepare_for(math.inf)
        super().__exit__(*failure)
