"""What a run is made of.

A run's key covers all that its results depend on, and names its scratch folder. So after any
change Snakemake finds every intermediate file missing, wherever its own metadata is kept.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gmorph.errors import InputError
from gmorph.files.discovery.inputs import InputFile, discover
from gmorph.repository.bundled import EXAMPLES
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import Settings, resolve
from gmorph.version import __version__

_MOST_DEFAULT_SHARDS = 64
_FILES_PER_BATCH = 50  # fewer are not worth a job


class Run(NamedTuple):
    settings: Settings
    key: str
    files: int
    largest_file: int  # in bytes, unpacked
    shards: int
    batches: int

    @property
    def outdir(self) -> Path:
        return Path(self.settings["outdir"])

    @property
    def work(self) -> Path:
        return layout.work_folder(self.outdir, self.key)


def define_run(config: Mapping[str, Any], cores: int | None, cluster_jobs: int | None) -> Run:
    """The run that `config` asks for. One that was begun before keeps its number of jobs."""
    settings = resolve(config)
    inputs = find_inputs(settings)
    key = run_key(settings, inputs)
    manifest = layout.work_folder(Path(settings["outdir"]), key) / layout.work_files()["manifest"]
    if manifest.exists():
        return _begun(manifest)._replace(settings=settings)
    side_by_side = cluster_jobs or cores or 1
    shards = min(settings["shards"] or _MOST_DEFAULT_SHARDS, side_by_side)
    batches = min(shards, 1 + len(inputs) // _FILES_PER_BATCH)
    largest = max(file.size for file in inputs)
    return Run(settings, key, len(inputs), largest, shards, batches)


def running_run(config: Mapping[str, Any]) -> Run:
    """The run that a cluster job is part of, found without reading every model again."""
    settings = resolve(config)
    manifest = layout.current_work(Path(settings["outdir"])) / layout.work_files()["manifest"]
    return _begun(manifest)._replace(settings=settings)


def has_braces(path: Path) -> bool:
    return "{" in str(path) or "}" in str(path)


def check_fit_for_snakemake(outdir: Path) -> None:
    if has_braces(outdir):
        raise InputError(outdir, "Snakemake takes braces for wildcards; choose another name")


def _begun(manifest: Path) -> Run:
    recorded = json.loads(manifest.read_bytes())
    return Run(*(recorded[field] for field in Run._fields))


def find_inputs(settings: Settings) -> list[InputFile]:
    return discover(settings["models"] or EXAMPLES, ignore=[settings["outdir"]])


def run_key(settings: Settings, inputs: list[InputFile]) -> str:
    chosen = {name: value for name, value in settings.items() if name not in ("models", "outdir")}
    everything = json.dumps([__version__, chosen, inputs], sort_keys=True)
    return hashlib.sha256(everything.encode()).hexdigest()[:16]
