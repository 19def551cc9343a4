"""How kernels are compiled and cached.

Numba notices a change only in the file of the function that it cached, not in the files of the
functions that it calls or the constants that it reads. So a kernel is cached under a digest of its
module and of all that the module imports from this package, wherever those files lie.
"""

import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event, types
from numba.core.caching import InTreeCacheLocator

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^from gmorph\.([\w.]+) import (.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile and cache a function that Python calls. It may not allocate arrays."""
    return _cached(function, _nrt=False)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It may not allocate arrays.

    Without Numba's runtime, passing a tuple of arrays costs no reference counting.
    """
    return _inner(function)


def inline(function: Function) -> Function:
    """Like `subroutine`, for a small function in a hot loop."""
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
    # Numba reads this setting when it decorates; other libraries' kernels keep their own.
    previous = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{CacheLocator.__name__}"
    try:
        return cast(Function, numba.njit(function, cache=True, **_COMMON, **options))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = previous


class CacheLocator(InTreeCacheLocator):
    """Goes by a kernel's sources and not by their place, so that equal installs share a cache."""

    def get_cache_path(self) -> str:
        return str(_cache_folder(Path(self._py_file)))


@cache
def _cache_folder(module: Path) -> Path:
    sources = b"".join(path.read_bytes() for path in sorted(sources_of(module)))
    return _cache_root() / f"{module.stem}-{hashlib.sha256(sources).hexdigest()[:16]}"


def sources_of(module: Path) -> set[Path]:
    """The file, and every file of this package that it imports, directly or not."""
    found = [module]
    for path in found:  # grows while it is read
        for home, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
            place = _PACKAGE.joinpath(*home.split("."))
            for imported in (place, *(place / name for name in re.findall(r"\w+", names))):
                if (file := imported.with_suffix(".py")).is_file() and file not in found:
                    found.append(file)
    return set(found)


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
