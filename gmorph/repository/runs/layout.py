"""The folders and work files of a run's output directory."""

from functools import cache
from pathlib import Path

import yaml

from gmorph.errors import InputError
from gmorph.repository.bundled import WORKFLOW

FORMAT_VERSION = 1  # of the result files
WORK_FORMAT = 2
SUMMARY = "run.json"
RUN_LOG = "logs/run.log"
_FILES_OF_FORMAT_1 = {"answers": "answers.npz", "distances": "distances.npz"}


@cache
def work_files(format: int = WORK_FORMAT) -> dict[str, str]:
    """The name of each file in a work folder, as the workflow's rules have it."""
    files = yaml.safe_load((WORKFLOW / "work-files.yaml").read_bytes())
    return files | _FILES_OF_FORMAT_1 if format == 1 else files


def work_root(outdir: Path) -> Path:
    return outdir / "work"


def work_folder(outdir: Path, key: str) -> Path:
    """The scratch folder of the run whose inputs and settings have this key."""
    return work_root(outdir) / f"run-{key}"


def current_pointer(outdir: Path) -> Path:
    return work_root(outdir) / "current"


def current_work(outdir: Path) -> Path:
    try:
        return work_folder(outdir, current_pointer(outdir).read_text().strip())
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(outdir, "this is not the output folder of a `gmorph run`") from None
