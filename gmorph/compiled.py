"""How kernels are compiled and cached.

Numba notices a change only in the file of the function that it cached, not in the files of the
functions that it calls. So each subpackage's kernels are cached under a digest of their sources.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event, types

Function = TypeVar("Function", bound=Callable[..., Any])

_READ_BY_ALL_KERNELS = ("compiled.py", "graphs/packed.py", "search/bits.py", "search/prepared.py")


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It may not allocate arrays."""
    return _cached(function, _nrt=False)


def step(function: Function) -> Function:
    """Compile a function that only kernels call. It may not allocate arrays.

    Without Numba's runtime, passing a tuple of arrays costs no reference counting.
    """
    return _inner(function)


def inline(function: Function) -> Function:
    """Like `step`, for a small function in a hot loop."""
    return _inner(function, forceinline=True)


_COMMON: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def _inner(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(function, _nrt=False, no_cpython_wrapper=True, **_COMMON, **options)
    specialise = dispatcher.get_call_template

    # Left alone, Numba compiles a function again for each constant and each width of integer.
    def specialise_once(arguments: tuple[Any, ...], keywords: Any) -> Any:
        plain = map(types.unliteral, arguments)
        wide = (types.int64 if isinstance(kind, types.Integer) else kind for kind in plain)
        return specialise(tuple(wide), keywords)

    dispatcher.get_call_template = specialise_once
    return cast(Function, dispatcher)


def _cached(function: Function, **options: Any) -> Function:
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    # Numba reads this setting when it decorates; other libraries' kernels keep their own.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return cast(Function, numba.njit(function, cache=True, **_COMMON, **options))
    finally:
        numba.config.CACHE_DIR = previous


@cache
def _cache_folder(sources: Path) -> Path:
    digest = hashlib.sha256()
    for path in sorted(sources.glob("*.py")):
        if b"gmorph.compiled" in (text := path.read_bytes()):
            digest.update(text)
    for name in _READ_BY_ALL_KERNELS:
        digest.update((Path(__file__).parent / name).read_bytes())
    return _cache_root() / f"{sources.name}-{digest.hexdigest()[:16]}"


@cache
def _cache_root() -> Path:
    """The first folder that can be written; never the install, which may be read-only."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for place in (os.environ.get("NUMBA_CACHE_DIR"), user_cache):
        if place and _is_writable(root := Path(place, "gmorph")):
            return root
    return Path(tempfile.mkdtemp(prefix="gmorph-"))


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


class _Announcer(event.Listener):
    """Says once why the first call is slow."""

    announced = False

    def on_start(self, compiling: event.Event) -> None:
        ours = compiling.data["dispatcher"].py_func.__module__.startswith("gmorph.")
        if ours and not self.announced:
            self.announced = True
            print("gmorph: compiling search kernels (once; under a minute)", file=sys.stderr)

    def on_end(self, compiling: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())
