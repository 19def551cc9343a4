"""The source files that a module's results depend on. A version number misses a `git pull`."""

import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent

_IMPORT = re.compile(r"^( *)from gmorph\.([\w.]+) import (\([^)]*|.*)", re.MULTILINE)


def sources_of(*modules: Path, lazy: bool = False) -> set[Path]:
    """The files, and all of this package that they import. With `lazy`, inside functions too."""
    found = list(modules)
    for path in found:  # grows while it is read
        found += [file for file in _imported(path, lazy) if file not in found]
    return set(found)


@cache
def _imported(path: Path, lazy: bool) -> set[Path]:
    files = set()
    for indent, home, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        if lazy or not indent:
            place = PACKAGE.joinpath(*home.split("."))
            files |= {place, *(place / name for name in re.findall(r"\w+", names))}
    return {file for place in files if (file := place.with_suffix(".py")).is_file()}
