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
LOCK, CURRENT = "work/lock", "work/current"
CONFIG, CLAIMS = "work/config.json", "work/gmorph-files.json"


@cache
def work_files() -> dict[str, str]:
    """The name of each file in a work folder, as the workflow's rules have it."""
    return yaml.safe_load((WORKFLOW / "work-files.yaml").read_bytes())


def store_folder(outdir: Path) -> Path:
    return outdir / "store"


def work_root(outdir: Path) -> Path:
    return outdir / "work"


def work_folder(outdir: Path, key: str) -> Path:
    """The scratch folder of the run with this key."""
    return work_root(outdir) / f"run-{key}"


def current_key(outdir: Path) -> str:
    try:
        return (outdir / CURRENT).read_text(errors="replace").strip()
    except (FileNotFoundError, NotADirectoryError):
        if (outdir / SUMMARY).is_file() and store_folder(outdir).is_dir():
            raise InputError(outdir, "has lost its work folder; repeat its `gmorph run`") from None
        raise InputError(outdir, "this is not the output folder of a `gmorph run`") from None


def current_work(outdir: Path) -> Path:
    return work_folder(outdir, current_key(outdir))
