"""gmorph installed outside the checkout. Its dependencies come from the tests' environment."""

import os
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(
    not os.environ.get("GMORPH_TEST_INSTALL"),
    reason="slow, and downloads the build backend; set GMORPH_TEST_INSTALL=1",
)


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *map(str, arguments)], check=True)


def install(requirement, folder):
    """Returns the folder of the installed package."""
    venv.create(folder, symlinks=True)
    packages = next(folder.glob("lib/python*/site-packages"))
    pip("--python", folder / "bin" / "python", "install", "--quiet", "--no-deps", requirement)
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return packages / "gmorph"


def snapshot(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def run_example(folder, **variables):
    command = [folder / "venv" / "bin" / "gmorph", "run", "--example", "--cores", "2"]
    environment = os.environ | variables
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert " 0 skipped" in done.stdout
    assert (folder / "results" / "report.html").exists()
    assert str(ROOT) not in (folder / "results" / "models.tsv").read_text()
    return done


def test_a_read_only_wheel_compiles_into_the_users_cache(tmp_path):
    pip("wheel", "--quiet", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    package = install(next(tmp_path.glob("*.whl")), tmp_path / "venv")
    before = snapshot(package)
    subprocess.run(["chmod", "-R", "a-w", package], check=True)
    try:
        done = run_example(tmp_path, NUMBA_CACHE_DIR=str(tmp_path / "cache"))
    finally:
        subprocess.run(["chmod", "-R", "u+w", package], check=True)
    assert "compiling" in done.stderr
    # Permissions do not stop root, so look as well.
    assert snapshot(package) == before


def test_a_git_url(tmp_path):
    install(f"git+{ROOT.as_uri()}", tmp_path / "venv")
    run_example(tmp_path)
