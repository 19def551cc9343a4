import csv
import gc
import hashlib
import json
import os
import runpy
import sys
import tarfile
import warnings
from pathlib import Path
from types import SimpleNamespace

import pytest

MADE_IN = "/tmp/example"


def unpack(folder, release):
    with tarfile.open(Path(__file__).with_name(f"made-by-{release}.tar.xz")) as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def release():
    return "0.1.0"


@pytest.fixture
def released(tmp_path, monkeypatch, release):
    """The current folder, with the release's `models`, `results` and `catalog.json`."""
    monkeypatch.chdir(unpack(tmp_path, release))
    return tmp_path


@pytest.fixture
def released_in_place(released, release):
    """The same, as if the release had run here: its run key covers the models' paths."""
    results = released / "results"
    old_key = (results / "work" / "current").read_text()
    work = results / "work" / f"run-{old_key}"
    manifest = json.loads((work / "start.json").read_text().replace(MADE_IN, str(released)))
    settings = {k: v for k, v in manifest["settings"].items() if k not in ("models", "outdir")}
    inputs = [list(file.values()) for file in manifest["inputs"]]
    covered = json.dumps([release, settings, inputs], sort_keys=True)
    key = hashlib.sha256(covered.encode()).hexdigest()[:16]
    for path in (work / "start.json", work / "models.json", results / "work" / "current"):
        times = path.stat()
        path.write_text(path.read_text().replace(MADE_IN, str(released)).replace(old_key, key))
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    work.rename(work.with_name(f"run-{key}"))
    return released


@pytest.fixture(scope="session")
def pristine(tmp_path_factory):
    """A copy that no test changes."""
    return unpack(tmp_path_factory.mktemp("pristine"), "0.1.0")


@pytest.fixture
def shell(released, monkeypatch, capsys):
    """Run `gmorph ARGUMENTS` in this process, beside the release's files."""
    monkeypatch.setattr(warnings, "formatwarning", warnings.formatwarning)
    threshold = gc.get_threshold()

    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["gmorph", *arguments.split()])
        with pytest.raises(SystemExit) as stop:
            runpy.run_module("gmorph", run_name="__main__")
        out, err = capsys.readouterr()
        return SimpleNamespace(
            status=stop.value.code or 0, out=out, err=err, json=lambda: json.loads(out)
        )

    yield run
    gc.set_threshold(*threshold)


@pytest.fixture(scope="session")
def table():
    def read(path):
        with Path(path).open(newline="", encoding="utf-8") as lines:
            return list(csv.DictReader(lines, delimiter="\t"))

    return read
