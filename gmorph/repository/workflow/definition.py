"""Which run a config asks for: the folder's last one, or a new one.

A new run has a new key, which names its work folder. So Snakemake finds all its intermediate files
missing, wherever its own metadata is kept, and no job of an earlier run can write among them.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from gmorph.errors import InputError
from gmorph.files.discovery.inputs import InputFile, discover
from gmorph.repository.bundled import EXAMPLES
from gmorph.repository.results import Results
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import Settings, resolve
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.store.segments import damaged_segments

_MOST_DEFAULT_SHARDS = 64
_FILES_PER_BATCH = 50  # fewer are not worth a job
_UNREADABLE = (InputError, OSError, ValueError, KeyError)


class Run(NamedTuple):
    settings: Settings
    key: str
    shards: int = 1
    batches: int = 1

    @property
    def outdir(self) -> Path:
        return Path(self.settings["outdir"])

    @property
    def work(self) -> Path:
        return layout.work_folder(self.outdir, self.key)


def define_run(config: Mapping[str, Any], side_by_side: int) -> Run:
    """The last run goes on if nothing has changed and it has no fewer jobs than this would."""
    settings = resolve(config)
    listed, inputs, last = listed_models(settings), [], running_run(config)
    # Listed models may be missing, or in any state, until the user's own rules have run.
    with suppress(*[InputError] * bool(listed)):
        inputs = find_inputs(settings)
    shards = min(settings["shards"] or _MOST_DEFAULT_SHARDS, side_by_side)
    with suppress(*_UNREADABLE):
        manifest = (results := Results(last.outdir)).manifest
        if not inputs and manifest["settings"]["models"] == settings["models"]:
            # They were temporary. Snakemake knows whether their rules would make others.
            inputs = [InputFile(**file) for file in manifest["inputs"]]
        is_same = manifest["fingerprint"] == fingerprint(settings, inputs)
        if is_same and not _would_gain(results, shards):
            return last
    batches = min(shards, 1 + len(inputs or listed) // _FILES_PER_BATCH)
    return Run(
        settings, _digest([fingerprint(settings, inputs), shards, last.key]), shards, batches
    )


def running_run(config: Mapping[str, Any]) -> Run:
    """The run that a job is part of, found without reading every model again."""
    settings, key = resolve(config), ""
    with suppress(*_UNREADABLE):
        results = Results(settings["outdir"])
        key = layout.current_key(results.outdir)
        return Run(settings, key, results.shards, results.manifest["batches"])
    return Run(settings, key)


def listed_models(settings: Settings) -> list[str]:
    """Those that rules may make: not an archive's member, nor a folder that holds the run's."""
    listed = settings["models"] if isinstance(settings["models"], list) else []
    paths = [Path(path).expanduser() for path in listed]
    outdir = Path(settings["outdir"]).resolve()
    return [
        str(path)
        for path in paths
        if not (any(map(Path.is_file, path.parents)) or outdir.is_relative_to(path.resolve()))
    ]


def find_inputs(settings: Settings) -> list[InputFile]:
    return discover(settings["models"] or EXAMPLES, ignore=[settings["outdir"]])


def fingerprint(settings: Settings, inputs: list[InputFile]) -> str:
    """Of all that a run's results depend on."""
    chosen = {name: value for name, value in settings.items() if name not in ("models", "outdir")}
    return _digest([method_versions()["run"], chosen, inputs])


def has_braces(path: Path) -> bool:
    return "{" in str(path) or "}" in str(path)


def _would_gain(results: Results, shards: int) -> bool:
    """Whether to start again, though the models, the settings and the code are the same."""
    if damaged_segments(results.store):
        return True
    with suppress(InputError):  # the models have not been read yet
        if json.loads(results.file("models").read_bytes())["to_read_again"]:
            return True
    return shards > results.shards and not _has_left_nothing_open(results.outdir)


def _has_left_nothing_open(outdir: Path) -> bool:
    with suppress(FileNotFoundError):
        summary = json.loads((outdir / layout.SUMMARY).read_bytes())
        inexact = summary["distances"]["pairs"] - summary["distances"]["exact"]
        return not (summary["counts"]["unknown"] or inexact or summary["evidence"]["unfinished"])
    return False


def _digest(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:16]
