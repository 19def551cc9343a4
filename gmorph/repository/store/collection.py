"""The one form of stored records: a batch of named tuples is an .npz archive of their columns."""

import io
import math
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import starmap, takewhile
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from gmorph.repository import format1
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
    """The records of one kind, in a folder of the store. A field that one lacks has its default."""

    def __init__(self, kind: type[Record], store: Path, folder: str) -> None:
        self.folder, self._kind = store / folder, kind
        self._sources: list[tuple[int, SegmentReader, format1.Converter]] = [
            *((1, SegmentReader(old), read) for old, read in format1.folders_behind(store, folder)),
            (2, SegmentReader(self.folder), self._rows),
        ]

    def new_records(self) -> Iterator[Record]:
        """The records that no earlier call gave."""
        return (record for _, batch in self.new_batches() for record in batch)

    def new_batches(self) -> Iterator[tuple[Place, Iterator[Record]]]:
        for form, reader, read in self._sources:
            for path, offset, payload in reader.new_frames():
                yield Place(form, path.name, offset), starmap(self._kind, read(payload))

    def batch_at(self, place: Place) -> Iterator[Record]:
        """No records if the batch is damaged or gone."""
        for form, reader, read in self._sources:
            if form == place.format and (payload := reader.payload_at(place.segment, place.offset)):
                yield from starmap(self._kind, read(payload))

    def segments(self) -> list[str]:
        return [path.name for _, reader, _ in self._sources for path in reader.segments()]

    def pass_over(self, segments: Iterable[str]) -> None:
        ignored = set(segments)
        for _, reader, _ in self._sources:
            reader.ignored |= ignored

    def _rows(self, payload: bytes) -> Iterator[tuple]:
        columns = decode(payload)
        stored = takewhile(columns.__contains__, self._kind._fields)
        return zip(*(_values(columns, name) for name in stored), strict=True)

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
