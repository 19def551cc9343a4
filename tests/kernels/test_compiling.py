"""Every use of Numba's internals, so that a new version of Numba can be let in with confidence."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

from gmorph.kernels import compiling
from gmorph.kernels.bits import lowest_bit, without_lowest
from gmorph.kernels.randomness import random_below, random_state

PACKAGE = Path(compiling.__file__).parents[1]
PROBE = """
from gmorph.kernels.compiling import kernel
from gmorph.other import (
    constants,
)

@kernel
def answer():
    return constants.VALUE
"""
# Whichever Numba is installed, it stamps by file time as version 0.62 does.
CALL = """
import os
from numba.core.caching import InTreeCacheLocator
InTreeCacheLocator.get_source_stamp = lambda self: os.stat(self._py_file).st_mtime
from gmorph.probe import answer
print(answer(), len(answer.stats.cache_hits))
"""


def test_a_kernel_is_cached_by_its_sources_and_cpu_and_announced_once(tmp_path):
    package = tmp_path / "gmorph"
    shutil.copytree(PACKAGE / "kernels", package / "kernels")
    for module in ("machine.py", "sources.py"):
        shutil.copy(PACKAGE / module, package)
    (package / "other").mkdir()
    (package / "__init__.py").touch()
    (package / "probe.py").write_text(PROBE)

    def call(value, **variables):
        (package / "other" / "constants.py").write_text(f"VALUE = {value}")
        done = subprocess.run(
            [sys.executable, "-B", "-c", CALL],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), **variables},
            capture_output=True,
            text=True,
            check=True,
        )
        folders = len(list(tmp_path.glob("cache/gmorph/probe-*")))
        return done.stdout.strip(), folders, done.stderr.count("compiling")

    assert call(1) == ("1 0", 1, 1)
    assert call(1) == ("1 1", 1, 0)
    os.utime(package / "probe.py", (0, 0))  # as in another install of the same sources
    assert call(1) == ("1 1", 1, 0)
    assert call(2) == ("2 0", 2, 0)
    os.utime(tmp_path / "cache" / "gmorph" / "announced", (0, 0))
    assert call(2, NUMBA_CPU_NAME="generic") == ("2 0", 3, 1)


@pytest.mark.parametrize(
    "module",
    [path for path in PACKAGE.rglob("*.py") if "\n@kernel" in path.read_text()],
    ids=lambda path: path.stem,
)
def test_no_import_of_a_kernel_escapes_its_digest(module):
    sources = compiling.sources_of(module)
    assert PACKAGE / "kernels" / "compiling.py" in sources
    for path in sources:
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"a relative import in {path}"
                home = getattr(node, "module", "")
                for name in (home, *(f"{home}.{alias.name}".strip(".") for alias in node.names)):
                    file = PACKAGE.parent / f"{name.replace('.', '/')}.py"
                    assert file in sources or not file.is_file()


def test_a_subroutine_is_compiled_once_for_all_integers():
    double = compiling.subroutine(lambda number: 2 * number)
    assert numba.njit(lambda short: double(1) + double(2) + double(short))(np.int32(3)) == 12
    assert double.signatures == [(numba.int64,)]


def test_walking_a_set_reaches_bit_63():
    @numba.njit
    def total(word):
        result = 0
        while word:
            result += lowest_bit(word)
            word = without_lowest(word)
        return result

    assert [total(word) for word in (0, -(2**63), -(2**63) + 6, -1)] == [0, 63, 66, 63 * 32]


def test_random_numbers_are_even_and_follow_the_seed():
    draw = numba.njit(lambda state: [random_below(state, 10) for _ in range(10_000)])
    numbers = draw(random_state(1))
    assert numbers == draw(random_state(1)) != draw(random_state(2))
    assert np.bincount(numbers) == pytest.approx([1000] * 10, rel=0.1)
