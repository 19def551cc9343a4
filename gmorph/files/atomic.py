"""Writing a file so that a reader, or a run that is killed, never sees half of it."""

import errno
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_TEMPORARY = re.compile(r"\.partial-[0-9a-f]{12}(?P<suffix>\.[^.]+)?")
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path, with the same suffix, that replaces `path` if the block succeeds."""
    path = Path(path)
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    with _beside(path, path.suffix) as temporary:
        yield temporary
        _sync(temporary)
        temporary.replace(path)


@contextmanager
def replacing_folder(path: Path) -> Iterator[Path]:
    """As `replacing`, for a folder. Of several writers at once, the last one's folder stays."""
    with _beside(path) as temporary:
        temporary.mkdir()
        yield temporary
        for file in temporary.iterdir():
            _sync(file)
        # No rename replaces a folder that has files. Deleting that in place would show half of it.
        while not _renamed(temporary, path):
            with _beside(path) as old:
                with suppress(FileNotFoundError):  # another writer has moved it
                    path.rename(old)
                if _renamed(temporary, path):
                    break


def _renamed(folder: Path, path: Path) -> bool:
    """False if another folder is in the way."""
    try:
        folder.rename(path)
    except OSError as error:
        if error.errno in (errno.ENOTEMPTY, errno.EEXIST):
            return False
        raise
    return True


@contextmanager
def _beside(path: Path, suffix: str = "") -> Iterator[Path]:
    """A fresh name that no error shows. Whatever has it at the end is removed."""
    temporary = path.parent / f".partial-{secrets.token_hex(6)}{suffix}"
    try:
        # If a file is in the way, writing gives the clearer error.
        with suppress(FileExistsError):
            path.parent.mkdir(parents=True)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    try:
        yield temporary
    except Exception as error:
        if renamed := _as_error_of(path, temporary.name, error):
            raise renamed from error
        raise
    finally:
        _remove(temporary)


def _as_error_of(path: Path, temporary: str, error: Exception) -> OSError | None:
    """None if the error is not about the temporary file. Libraries quote its name in many ways."""
    # A library may trip over its own tidying after the disk has filled.
    cause: BaseException | None = error
    while cause and getattr(cause, "errno", None) not in _NO_ROOM:
        cause = cause.__context__
    if isinstance(cause, OSError) and not isinstance(error, OSError):
        error = cause
    number, filename = (error.errno, error.filename) if isinstance(error, OSError) else (None, None)
    # A full disk names no file, and NumPy gives it no number either.
    is_nameless = filename is None and (number or type(error) is OSError)
    if not is_nameless and temporary not in f"{filename} {error}":
        return None
    reason = os.strerror(number) if number else str(error).replace(temporary, path.name)
    inside = str(filename).partition(f"{temporary}{os.sep}")[2]
    return OSError(number or errno.EIO, reason, str(path / inside))


def _sync(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def _remove(path: Path) -> None:
    """Failing to tidy up must not hide why the writing failed."""
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()


def remove_leftovers(folder: Path) -> None:
    """Remove the temporary files and folders of writers that were killed."""
    for path in folder.glob(".partial-*"):
        name = _TEMPORARY.fullmatch(path.name)
        if name and not path.is_symlink() and not (name["suffix"] and path.is_dir()):
            _remove(path)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def write_json(path: str | os.PathLike[str], data: Any) -> None:
    write_text(path, json.dumps(data, indent=2, ensure_ascii=False) + "\n")
