"""One run at a time in an output folder. The system releases the lock when its holder dies."""

import errno
import os
import socket
from pathlib import Path
from typing import TextIO

from gmorph.errors import GmorphError, InputError
from gmorph.repository.runs.layout import work_root

_held: dict[Path, TextIO] = {}


def lock(outdir: Path) -> bool:
    """Hold the folder until this process ends. False if its file system has no locks."""
    try:
        import fcntl
    except ImportError:
        raise GmorphError("a run needs Linux or macOS; on Windows, use WSL") from None
    path = work_root(outdir).resolve() / "lock"
    if path in _held:
        return True
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("a+")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        with file:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                reason = f"another run is using this folder ({path.read_text()}); let it finish"
                raise InputError(outdir, reason) from None
        return False
    _held[path] = file
    file.truncate(0)
    print(f"process {os.getpid()} on {socket.gethostname()}", end="", file=file, flush=True)
    return True
