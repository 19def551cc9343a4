"""How kernels are compiled and cached.

Numba notices a change only in the file of the function that it cached, not in the files of the
functions that it calls or the constants that it reads. So a kernel is cached under a digest of its
module and of all that the module imports from this package, wherever those files lie.

All use of Numba's internals is here, so its version has an upper bound, and a test covers each use.
"""

import hashlib
import os
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
from numba.core import event, types
from numba.core.caching import InTreeCacheLocator
from numba.core.codegen import get_host_cpu_features

from gmorph.machine import cache_home, is_writable
from gmorph.sources import sources_of

Function = TypeVar("Function", bound=Callable[..., Any])

_COMMON: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# The processes of one run share a cache, and through it an announcement.
_SECONDS_BETWEEN_ANNOUNCEMENTS = 3600


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It may not allocate arrays.

    Other threads run meanwhile.
    """
    # Numba reads this setting when it decorates; other libraries' kernels keep their own.
    previous = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{CacheLocator.__name__}"
    try:
        return cast(Function, numba.njit(function, cache=True, nogil=True, **_COMMON))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = previous


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It may not allocate arrays.

    Without Numba's runtime, passing a tuple of arrays costs no reference counting.
    """
    return _inner(function)


def vectorised(function: Function) -> Function:
    """Like `subroutine`, for loops over floats that may be added in any order."""
    return _inner(function, fastmath=True)


def inline(function: Function) -> Function:
    """Like `subroutine`, for a small function in a hot loop."""
    return _inner(function, forceinline=True)


def _inner(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(function, no_cpython_wrapper=True, **_COMMON, **options)
    specialise = dispatcher.get_call_template

    # Left alone, Numba compiles a function again for each constant and each width of integer.
    def specialise_once(arguments: tuple[Any, ...], keywords: Any) -> Any:
        plain = map(types.unliteral, arguments)
        wide = (types.int64 if isinstance(kind, types.Integer) else kind for kind in plain)
        return specialise(tuple(wide), keywords)

    dispatcher.get_call_template = specialise_once
    return cast(Function, dispatcher)


class CacheLocator(InTreeCacheLocator):
    """Goes by a kernel's sources and not by their place, so that equal installs share a cache."""

    def get_cache_path(self) -> str:
        return str(_cache_folder(Path(self._py_file)))

    def get_source_stamp(self) -> str:
        """Numba 0.62 would use the file's time, and equal installs would evict each other."""
        return _cache_folder(Path(self._py_file)).name


@cache
def _cache_folder(module: Path) -> Path:
    """Each kind of CPU has its own folder, since Numba does not lock a folder's index.

    Two machines that compiled at once could be given one file, and load each other's code.
    """
    chosen = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    host = llvm.get_process_triple(), llvm.get_host_cpu_name(), get_host_cpu_features()
    sources = [path.read_bytes() for path in sorted(sources_of(module))]
    digest = hashlib.sha256(repr((numba.__version__, chosen, host, sources)).encode())
    return _cache_root() / f"{module.stem}-{digest.hexdigest()[:16]}"


@cache
def _cache_root() -> Path:
    """Never the install, which may be read-only."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    root = Path(
        chosen if chosen and is_writable(Path(chosen, "gmorph")) else cache_home(), "gmorph"
    )
    return root if is_writable(root) else Path(tempfile.mkdtemp(prefix="gmorph-"))


class _Announcer(event.Listener):
    """Says why the first call is slow, unless another process has just said so."""

    def on_start(self, compiling: event.Event) -> None:
        if compiling.data["dispatcher"].py_func.__module__.startswith("gmorph."):
            marker = _cache_root() / "announced"
            with suppress(OSError):
                if time.time() - marker.stat().st_mtime > _SECONDS_BETWEEN_ANNOUNCEMENTS:
                    marker.unlink()
            with suppress(OSError):
                marker.touch(exist_ok=False)
                print("gmorph: compiling search kernels (once; a minute or two)", file=sys.stderr)

    def on_end(self, compiling: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())
