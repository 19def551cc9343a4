"""What gmorph may use of the machine: its cores, a cache, and more Python processes."""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

# The folder that holds the package may hold others, made for another Python. So it does not stay.
_START = (
    "import sys; sys.path.insert(0, sys.argv.pop(1)); import gmorph; del sys.path[0]; "
    "from {module} import {function}; {function}()"
)


def cores() -> int:
    """Those that this process may use, which on a cluster are the job's own."""
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return found or 1


def python_command(module: str, function: str, python: str = sys.executable) -> list[str]:
    """Calls a function of this very gmorph, and imports nothing from the current folder."""
    start = _START.format(module=module, function=function)
    return [python, "-P", "-c", start, str(Path(__file__).absolute().parents[1])]


def cache_home() -> Path:
    """The user's cache folder, or a temporary one that is as private if that cannot be written."""
    usual = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    if usual.is_absolute() and is_writable(usual):
        return usual
    if hasattr(os, "getuid"):
        spare = Path(tempfile.gettempdir(), f"gmorph-cache-{os.getuid()}")
        with suppress(OSError):
            spare.mkdir(0o700, exist_ok=True)
            # Kernels are code, so nobody else may be able to put one there.
            if (found := spare.lstat()).st_uid == os.getuid() and not found.st_mode & 0o022:
                return spare
    return Path(tempfile.mkdtemp(prefix="gmorph-"))


def is_writable(folder: Path) -> bool:
    """Makes the folder if it is missing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
