import csv
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data is not at ../shared/data")
    return folder


@pytest.fixture(scope="session")
def shared_table(shared_data):
    def read(name):
        with (shared_data / name).open(newline="") as lines:
            return list(csv.DictReader(lines, delimiter="\t"))

    return read


@pytest.fixture(scope="session")
def biomodels(shared_data, tmp_path_factory):
    """The path of each curated model, by id."""
    folder = tmp_path_factory.mktemp("biomodels")
    with tarfile.open(shared_data / "biomodels.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return {path.stem: path for path in folder.rglob("*.xml")}


@pytest.fixture(scope="session")
def run_gmorph():
    """Run the command line as a user does."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "gmorph", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False, **options)

    return run
