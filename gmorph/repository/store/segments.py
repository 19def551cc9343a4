"""An append-only store: a folder of segment files, each written by one process only.

A segment is a header line and then frames. A frame that a kill or a full disk cut short is
ignored, and all frames before it stand. A damaged frame costs only itself.
"""

import mmap
import os
import re
import secrets
import struct
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, Self

from gmorph.errors import InputError

_HEADER = b"gmorph segment 1\n"
_ARCHIVE_START = b"PK\x03\x04"  # of a payload, by which the next frame is found after damage
_NAME = re.compile(r"[0-9a-f]{16}-[0-9a-f]{12}\.segment$")  # `store` may hold a user's files too
_FRAME = struct.Struct("<II")  # the payload's length and CRC-32
_SECONDS_BETWEEN_SYNCS = 10


class SegmentWriter:
    """Appends to a new segment, which is created with its first payload."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / f"{time.time_ns():x}-{secrets.token_hex(6)}.segment"
        self._file: BinaryIO | None = None
        self._synced = time.monotonic()

    def append(self, payload: bytes) -> None:
        frame = _FRAME.pack(len(payload), zlib.crc32(payload)) + payload
        try:
            if self._file is None:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                self._file = self.path.open("xb", buffering=0)
                frame = _HEADER + frame
            while frame:
                frame = frame[self._file.write(frame) :]
            if time.monotonic() - self._synced > _SECONDS_BETWEEN_SYNCS:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.path)) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._file is not None:
            with self._file:
                os.fsync(self._file.fileno())


class SegmentReader:
    """Reads a folder's segments, which may still be growing."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._offsets: dict[Path, int] = {}
        self.ignored: set[str] = set()
        self.damaged: set[Path] = set()

    def segments(self) -> list[Path]:
        return sorted(self._folder.glob("*.segment"))

    def new_frames(self) -> Iterator[tuple[Path, int, bytes]]:
        """The segment, offset and payload of each frame that no earlier call gave."""
        for path in self.segments():
            if path.name not in self.ignored:
                yield from ((path, offset, payload) for offset, payload in self.frames_of(path))

    def frames_of(self, path: Path) -> Iterator[tuple[int, bytes]]:
        with path.open("rb") as file:
            if path not in self._offsets and not self._has_header(path, file):
                return
            at: int | None = self._offsets.setdefault(path, len(_HEADER))
            while at is not None:
                if payload := _payload_at(file, at):
                    self._offsets[path] = end = at + _FRAME.size + len(payload)
                    yield at, payload
                    at = end
                elif (at := _after_damage(file, at)) is not None:
                    self.damaged.add(path)

    def payload_at(self, segment: str, offset: int) -> bytes | None:
        """None if that frame is no longer whole."""
        with suppress(FileNotFoundError), (self._folder / segment).open("rb") as file:
            return _payload_at(file, offset)
        return None

    def _has_header(self, path: Path, file: BinaryIO) -> bool:
        start = file.read(len(_HEADER))
        # No single flipped bit makes a 2 of the 1.
        if start == b"gmorph segment 2\n":
            raise InputError(path, "a newer gmorph wrote this store; upgrade gmorph")
        if not _HEADER.startswith(start):
            self.damaged.add(path)
        return len(start) == len(_HEADER)


def _payload_at(file: BinaryIO, offset: int, length: int | None = None) -> bytes | None:
    """None unless the frame is whole. `length` stands in for its own."""
    file.seek(offset)
    if len(head := file.read(_FRAME.size)) == _FRAME.size:
        stated, checksum = _FRAME.unpack(head)
        # After a power cut a file may end in zeros, which read as a frame of no length.
        if 0 < (length := length or stated) <= os.fstat(file.fileno()).st_size - file.tell():
            payload = file.read(length)
            return payload if zlib.crc32(payload) == checksum else None
    return None


def _after_damage(file: BinaryIO, offset: int) -> int | None:
    """Where to read on after a frame that is not whole. None if it is only the file's loose end."""
    size, start = os.fstat(file.fileno()).st_size, offset + _FRAME.size
    # Its writer may have finished it just now.
    if start >= size or _payload_at(file, offset):
        return None
    file.seek(offset)
    length, _ = _FRAME.unpack(file.read(_FRAME.size))
    for true_length in (*(length ^ 1 << bit for bit in range(32)), size - start):
        if true_length not in (0, length) and _payload_at(file, offset, true_length):
            return start + true_length
    if 0 < length < size - start and _payload_at(file, start + length):
        return start + length
    if start + length == size:
        return size
    with mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ) as content:
        found = start
        while (found := content.find(_ARCHIVE_START, found + 1)) > 0:
            if _payload_at(file, found - _FRAME.size):
                return found - _FRAME.size
    return size if 0 < length <= size - start else None


def damaged_segments(store: Path) -> list[Path]:
    reader = SegmentReader(store)
    for path in filter(lambda path: _NAME.search(path.name), store.rglob("*.segment")):
        for _ in reader.frames_of(path):
            pass
    return sorted(reader.damaged)


def salvage(segment: Path) -> Path:
    """Copy its whole frames to a new segment. Returns where the damaged one was set aside."""
    with SegmentWriter(segment.parent) as writer:
        for _, payload in SegmentReader(segment.parent).frames_of(segment):
            writer.append(payload)
    return segment.replace(segment.with_suffix(".damaged"))
