"""Compressed files and archives, recognised by content.

A member has a path through its archive, such as `models.zip/kinases/a.xml`. Nothing is unpacked
under a member's own name and links are not followed, so an archive cannot reach outside itself.
"""

import bz2
import contextlib
import functools
import gzip
import io
import lzma
import stat
import tarfile
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import IO, Any

from gmorph.errors import InputError
from gmorph.files import limits

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\0": lzma.open,
}
_CHUNK_BYTES = 2**16
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_UNSUPPORTED = {b"7z\xbc\xaf": "7-Zip", b"Rar!\x1a": "RAR", b"\x28\xb5\x2f\xfd": "Zstandard"}
_DAMAGE = (EOFError, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile, zlib.error, ValueError)


class Archive:
    """The regular files of a zip or tar archive. It owns the stream that it is given."""

    def __init__(self, path: Path, stream: IO[bytes], layers: int, is_zip: bool) -> None:
        weakref.finalize(self, stream.close)
        self.path = path
        self._layers = layers
        self._openers: dict[Path, Callable[[], Any]] = {}
        total = 0
        for count, (name, size, opener) in enumerate((_zip if is_zip else _tar)(stream), 1):
            total += size
            if count > limits.ARCHIVE_MEMBERS:
                raise InputError(path, f"has more members than the limit of {count - 1:,}")
            if total > limits.ARCHIVE_BYTES:
                raise _too_large(path, limits.ARCHIVE_BYTES)
            parts = [part for part in name.replace("\\", "/").split("/") if part.strip(".")]
            if opener and parts:
                self._openers[path.joinpath(*parts)] = opener

    @property
    def members(self) -> list[Path]:
        return sorted(self._openers)

    def load(self, path: Path) -> "bytes | Archive":
        """The content of a member, which may lie in a further archive."""
        member = next((p for p in (path, *path.parents) if p in self._openers), None)
        if member is None:
            raise InputError(path, f"no such file in the archive {self.path.name}")
        with _explained(member):
            content = _unpack(self._openers[member](), member, self._layers)
        return _descend(content, member, path)


def load(path: Path) -> bytes | Archive:
    """The decompressed content of a file or of an archive's member."""
    with _explained(path):
        file = next((p for p in (path, *path.parents) if p.exists()), None)
        if file is None or (file != path and file.is_dir()):
            raise InputError(path, "is a broken link" if path.is_symlink() else "no such file")
        if file.is_dir():
            raise InputError(path, "is a folder, not a file")
        if file == path:
            return _unpack(file.open("rb"), file, 0)
        status = file.stat()
        content = _load_cached(file, (status.st_ino, status.st_size, status.st_mtime_ns))
    return _descend(content, file, path)


def read_bytes(path: Path) -> bytes:
    content = load(path)
    if isinstance(content, Archive):
        raise InputError(path, "is an archive, not a single file")
    return content


@functools.lru_cache(maxsize=4)
def _load_cached(file: Path, _version: tuple[int, ...]) -> bytes | Archive:
    """Without this, each member of a compressed tar would cost a pass over all of it."""
    return _unpack(file.open("rb"), file, 0)


def _descend(content: bytes | Archive, found: Path, wanted: Path) -> bytes | Archive:
    if found == wanted:
        return content
    if isinstance(content, Archive):
        return content.load(wanted)
    raise InputError(wanted, f"no such file: {found.name} is neither a folder nor an archive")


def _unpack(stream: IO[bytes], path: Path, layers: int) -> bytes | Archive:
    """Take off any compression, and close the stream unless an archive takes it over."""
    with contextlib.ExitStack() as cleanup:
        cleanup.enter_context(stream)
        if not stream.seekable():
            stream = io.BytesIO(_read_whole(stream, path))
        on_disk = layers == 0
        while True:
            if layers > limits.PACKING_LAYERS:
                raise InputError(path, f"is packed more than {limits.PACKING_LAYERS} times over")
            start = stream.read(tarfile.BLOCKSIZE)
            stream.seek(0)
            if not (decompress := _by_mark(_DECOMPRESSORS, start)):
                break
            stream = cleanup.enter_context(decompress(stream))
            layers, on_disk = layers + 1, False
        if kind := _by_mark(_UNSUPPORTED, start):
            raise InputError(path, f"is a {kind} file, which gmorph does not read; unpack it first")
        is_zip = start.startswith(_ZIP_MARKS)
        if not is_zip and start[257:263] not in (b"ustar\0", b"ustar "):
            return _read_whole(stream, path)
        if not on_disk:
            return Archive(path, _spool(stream, path, is_zip), layers + 1, is_zip)
        cleanup.pop_all()
        return Archive(path, stream, layers + 1, is_zip)


def _by_mark(table: dict[bytes, Any], start: bytes) -> Any:
    return next((value for mark, value in table.items() if start.startswith(mark)), None)


def _chunks(stream: IO[bytes], path: Path, limit: int) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        if size > limit:
            raise _too_large(path, limit)
        yield chunk


def _read_whole(stream: IO[bytes], path: Path) -> bytes:
    return b"".join(_chunks(stream, path, limits.FILE_BYTES))


def _spool(stream: IO[bytes], path: Path, is_zip: bool) -> IO[bytes]:
    """A nameless copy in which seeking is cheap."""
    with contextlib.ExitStack() as cleanup:
        copy = cleanup.enter_context(tempfile.TemporaryFile())
        chunks = _chunks(stream, path, limits.ARCHIVE_BYTES)

        def copy_chunk(_size: int) -> bytes:
            copy.write(chunk := next(chunks, b""))
            return chunk

        if not is_zip:
            # Headers announce sizes, so a huge member is refused before it is unpacked.
            passing: Any = SimpleNamespace(read=copy_chunk)
            with tarfile.open(fileobj=passing, mode="r|") as archive:
                if any(entry.offset_data + entry.size > limits.ARCHIVE_BYTES for entry in archive):
                    raise _too_large(path, limits.ARCHIVE_BYTES)
        copy.writelines(chunks)
        copy.seek(0)
        cleanup.pop_all()
    return copy


# The name and size of an entry and, if it is a regular file, a way to open it.
_Entry = tuple[str, int, Callable[[], Any] | None]


def _zip(stream: IO[bytes]) -> Iterator[_Entry]:
    archive = zipfile.ZipFile(stream)
    for entry in archive.infolist():
        regular = not entry.filename.endswith("/") and not stat.S_ISLNK(entry.external_attr >> 16)
        opener = functools.partial(archive.open, entry) if regular else None
        yield entry.filename, entry.file_size, opener


def _tar(stream: IO[bytes]) -> Iterator[_Entry]:
    archive = tarfile.TarFile(fileobj=stream)
    for entry in archive:
        # A hard link is how tar stores a second name of a member.
        regular = entry.isfile() or entry.islnk()
        opener = functools.partial(_open_tar_member, archive, entry) if regular else None
        yield entry.name, entry.size, opener


def _open_tar_member(archive: tarfile.TarFile, entry: tarfile.TarInfo) -> IO[bytes]:
    with contextlib.suppress(KeyError):
        if stream := archive.extractfile(entry):
            return stream
    raise tarfile.TarError("it links to no file of the archive")


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(path, f"is larger than the limit of {limit / limits.MIB:,g} MiB, unpacked")


@contextlib.contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = f"cannot be read: {error.strerror}" if error.errno else f"is damaged: {error}"
        raise InputError(path, reason) from None
    except _DAMAGE as error:
        raise InputError(path, f"is damaged or cut short: {error}") from None
    except RuntimeError as error:
        # This is how zipfile reports a password or an unknown compression method.
        cause = "it needs a password" if "encrypted" in str(error) else error
        raise InputError(path, f"cannot be unpacked: {cause}") from None
