"""The disk, memory and time that a run and its jobs need."""

import json
import math
import shutil
import sys
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import psutil

from gmorph.errors import InputError
from gmorph.files.discovery.inputs import InputFile
from gmorph.repository.pairs.plan import read_plan
from gmorph.repository.runs.settings import FILES_OF_A_LARGE_RUN, Settings, seconds_for

# Starting Python and compiling the kernels on a node that has never run them.
_START_UP_MINUTES = 5
_BASE_MEGABYTES = 1000 + 2 * 175  # a cluster job also holds two processes of Snakemake's
_MEGABYTES_PER_FILE = 0.02
# A search holds a few bits for each pair; clustering and the report hold whole numbers.
_BYTES_PER_PAIR = {"search": 1.5, "results": 8}
# For each byte of the largest file, in a job that parses it or aligns two such graphs.
_BYTES_PER_BYTE = {"search": 10, "results": 50}
_SECONDS_PER_FILE = 0.2
_SECONDS_PER_MEGABYTE = 2
_SECONDS_PER_PAIR = 0.00001
_MARGIN = 1.2

# On disk, for each pair: the matrices, the store and the Parquet files; then the text tables.
_DISK_PER_PAIR, _TEXT_PER_PAIR = 28, 60
_NAMES_PER_PAIR = 2.5
_DISK_PER_FILE = 60_000
# Of the jobs that work on whole matrices. Each thread holds some rows.
_THREADS_IN_A_LARGE_RUN = 4


class Needs:
    def __init__(self, settings: Settings, inputs: Sequence[InputFile]) -> None:
        self._settings, self._files = settings, len(inputs)
        self._largest = max((file.size for file in inputs), default=0)
        self._total = sum(file.size for file in inputs)
        self._name_bytes = sum(len(file.name) for file in inputs)

    def megabytes(self, kind: str = "results") -> int:
        grown = self._files**2 * _BYTES_PER_PAIR[kind] + self._largest * _BYTES_PER_BYTE[kind]
        return math.ceil(_BASE_MEGABYTES + self._files * _MEGABYTES_PER_FILE + grown / 1e6)

    def minutes(self, *stages: str) -> int:
        """For a job that may visit every file and pair, and then search for these stages' time."""
        seconds = self._files * _SECONDS_PER_FILE + self._total / 1e6 * _SECONDS_PER_MEGABYTE
        seconds += self._files**2 * _SECONDS_PER_PAIR
        return _minutes(seconds + sum(seconds_for(self._settings, stage) for stage in stages))

    def matrix_threads(self) -> int:
        return _THREADS_IN_A_LARGE_RUN if self._files >= FILES_OF_A_LARGE_RUN else 1

    def check_room(self, held: int) -> None:
        """Refuse a run that the disk will not hold, and say what a large one needs."""
        files, outdir = self._files, self._settings["outdir"]
        text = files * (files * _TEXT_PER_PAIR + _NAMES_PER_PAIR * self._name_bytes)
        text *= self._settings["text_tables"]
        needed = files * _DISK_PER_FILE + files**2 * _DISK_PER_PAIR + text
        advice = f"; --no-text-tables (text_tables: false) saves {_shown(text)}"
        if (room := shutil.disk_usage(outdir).free + held) < needed:
            shortage = f"{files:,} models need about {_shown(needed)} of disk, and it has "
            would_help = needed - text <= room
            raise InputError(Path(outdir).absolute(), shortage + _shown(room) + advice * would_help)
        memory = self.megabytes() * 1e6
        if files >= FILES_OF_A_LARGE_RUN:
            needs = f"about {_shown(needed)} of disk, and up to {_shown(memory)} of memory a job"
            print(f"note: {files:,} models need {needs}{advice * bool(text)}", file=sys.stderr)
        if memory > (total := psutil.virtual_memory().total):
            print(f"warning: this machine has only {_shown(total)} of memory", file=sys.stderr)


def needs_of(settings: Settings, manifest: Path) -> Needs:
    """Snakemake asks again before it submits a job, and by then the run has listed its inputs."""
    written = manifest.stat().st_mtime_ns if manifest.exists() else None
    return Needs(settings, _inputs(manifest.absolute(), written) if written else [])


def shard_minutes(plan_file: Path) -> int:
    try:
        plan = read_plan(plan_file)
    except FileNotFoundError:  # in a dry run
        return _START_UP_MINUTES
    limits = plan.limit * plan.pairs + sum(limit for *_, limit in plan.related)
    return _minutes(min(plan.seconds, limits / max(plan.shards, 1) + plan.timeout))


@lru_cache(1)
def _inputs(manifest: Path, _written: int) -> list[InputFile]:
    return [InputFile(**file) for file in json.loads(manifest.read_bytes())["inputs"]]


def _minutes(seconds: float) -> int:
    return _START_UP_MINUTES + math.ceil(seconds * _MARGIN / 60)


def _shown(size: float) -> str:
    unit, scale = ("GB", 1e9) if size >= 1e9 else ("MB", 1e6) if size >= 1e6 else ("kB", 1e3)
    return f"{size / scale:,.1f} {unit}"
