"""An append-only store: a folder of segment files, each written by one process only.

A segment is a header line and then frames. A frame that a kill or a full disk cut short is
ignored, and all frames before it stand.
"""

import os
import secrets
import struct
import time
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, Self

from gmorph.errors import InputError

_SIGNATURE = b"gmorph segment "
_HEADER = _SIGNATURE + b"1\n"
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
        self.damaged: set[Path] = set()  # segments with a whole frame that fails its checksum

    def new_payloads(self) -> Iterator[bytes]:
        """The payloads that no earlier call gave."""
        return (payload for _, _, payload in self.new_frames())

    def new_frames(self) -> Iterator[tuple[Path, int, bytes]]:
        """As `new_payloads`, with the segment and offset of each."""
        for path in sorted(self._folder.glob("*.segment")):
            if path.name in self.ignored:
                continue
            with path.open("rb") as file:
                if path in self._offsets or self._has_header(path, file):
                    file.seek(self._offsets.setdefault(path, len(_HEADER)))
                    yield from self._frames(path, file)

    def payload_at(self, path: Path, offset: int) -> bytes | None:
        """None if that frame is no longer whole."""
        with suppress(FileNotFoundError), path.open("rb") as file:
            file.seek(offset)
            _, found, payload = next(self._frames(path, file), (path, -1, None))
            return payload if found == offset else None
        return None

    def _has_header(self, path: Path, file: BinaryIO) -> bool:
        start = file.read(len(_HEADER))
        if not _HEADER.startswith(start):
            if start.startswith(_SIGNATURE):
                raise InputError(path, "a newer gmorph wrote this store; upgrade gmorph")
            self.damaged.add(path)
        return start == _HEADER

    def _frames(self, path: Path, file: BinaryIO) -> Iterator[tuple[Path, int, bytes]]:
        size = os.fstat(file.fileno()).st_size
        while len(head := file.read(_FRAME.size)) == _FRAME.size:
            length, checksum = _FRAME.unpack(head)
            # After a power cut a file may end in zeros, which read as a frame of no length.
            if not 0 < length <= size - file.tell():
                return
            payload = file.read(length)
            if zlib.crc32(payload) == checksum:
                self._offsets[path] = file.tell()
                yield path, file.tell() - length - _FRAME.size, payload
            else:
                self.damaged.add(path)


def read_segments(folder: Path) -> Iterator[bytes]:
    return SegmentReader(folder).new_payloads()
