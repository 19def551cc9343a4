"""One run at a time in an output folder, and no job of a run that has lost it.

The system releases `flock` when its holder dies. But some file systems have none, and on others it
binds one machine only. So the holder also writes its name in the lock, and keeps touching it.
"""

import atexit
import errno
import os
import re
import socket
import threading
import time
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TextIO

from gmorph.errors import GmorphError, InputError
from gmorph.repository.runs import layout
from gmorph.repository.runs.ownership import claim, give_up_unused

# Jobs inherit the name of their run's process in this variable.
HOLDER_VARIABLE = "GMORPH_RUN_PROCESS"

_HOLDER = re.compile(r"process (\d+) on (.*), since ")
_SECONDS_BETWEEN_TOUCHES = 1.0
_TOUCHES_AWAITED = 6
_SURELY_DEAD_SECONDS = 3600  # more than two machines' clocks differ

_held: set[Path] = set()
_releasing = ExitStack()


def hold(outdir: Path, text_tables: bool) -> None:
    """Claim the folder and keep other runs out of it, until `release` or the process's end."""
    if (path := (outdir / layout.LOCK).resolve()) in _held:
        return
    claim(outdir, text_tables)
    with ExitStack() as opened:
        file = opened.enter_context(path.open("a+"))
        if _is_taken(file, path):
            holder = path.read_text(errors="replace")
            raise InputError(outdir, f"another run is using this folder ({holder}); let it finish")
        _releasing.push(opened.pop_all())
    if not _held:
        since = datetime.now(UTC).isoformat(timespec="milliseconds")
        name = f"process {os.getpid()} on {socket.gethostname()}, since {since}"
        os.environ[HOLDER_VARIABLE] = name
        _releasing.callback(os.environ.pop, HOLDER_VARIABLE, None)
    _held.add(path)
    file.truncate(0)
    print(os.environ[HOLDER_VARIABLE], end="", file=file, flush=True)
    released = threading.Event()
    threading.Thread(target=_keep_touching, args=(path, released), daemon=True).start()
    _releasing.callback(_sign_off, outdir.absolute(), released)


@atexit.register
def release() -> None:
    _held.clear()
    _releasing.close()


def is_superseded(outdir: Path) -> bool:
    """Whether this process works for a run that has ended, or whose folder another has taken."""
    if not (ours := os.environ.get(HOLDER_VARIABLE)):
        return False
    try:
        return (outdir / layout.LOCK).read_text(errors="replace") != ours
    except OSError as error:  # a network file system may fail for a moment
        return isinstance(error, FileNotFoundError)


def local_holder() -> int | None:
    """The process of this job's run, if that is on this machine."""
    found = _HOLDER.match(os.environ.get(HOLDER_VARIABLE, ""))
    return int(found[1]) if found and found[2] == socket.gethostname() else None


def _is_taken(file: TextIO, path: Path) -> bool:
    try:
        import fcntl
    except ImportError:
        raise GmorphError("a run needs Linux or macOS; on Windows, use WSL") from None
    holder = _HOLDER.match(path.read_text(errors="replace"))
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        if holder and holder[2] == socket.gethostname():
            return False
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return True
    return bool(holder) and _is_being_touched(path)


def _is_being_touched(path: Path) -> bool:
    def touched() -> float:
        with path.open() as file:  # opening it gets past a network file system's cache
            return os.fstat(file.fileno()).st_mtime

    if time.time() - (first := touched()) < _SURELY_DEAD_SECONDS:
        for _ in range(_TOUCHES_AWAITED):
            time.sleep(_SECONDS_BETWEEN_TOUCHES)
            if touched() != first:
                return True
    return False


def _keep_touching(path: Path, released: threading.Event) -> None:
    while not released.wait(_SECONDS_BETWEEN_TOUCHES):
        with suppress(OSError):
            os.utime(path)


def _sign_off(outdir: Path, released: threading.Event) -> None:
    released.set()
    if not is_superseded(outdir):
        give_up_unused(outdir)
        with suppress(OSError):
            os.truncate(outdir / layout.LOCK, 0)
