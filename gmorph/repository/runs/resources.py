"""The disk, memory and time that a run and its jobs need."""

import math
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

import psutil

from gmorph.errors import InputError
from gmorph.files.discovery.inputs import InputFile
from gmorph.repository.pairs.plan import read_plan
from gmorph.repository.runs.definition import Run
from gmorph.repository.runs.settings import seconds_for

# Starting Python and compiling the kernels on a node that has never run them.
_START_UP_MINUTES = 5
_BASE_MEGABYTES = 1000
_MEGABYTES_PER_FILE = 0.02
# A search holds a few bits for each pair; clustering and the report hold whole numbers.
_BYTES_PER_PAIR = {"search": 1.5, "results": 8}
_PARSED_BYTES_PER_BYTE = 50
_SECONDS_PER_FILE = 0.2
_SECONDS_PER_PAIR = 0.00001
_MARGIN = 1.2

# On disk, for each pair: the matrices, the store and the Parquet files; then the text tables.
_DISK_PER_PAIR, _TEXT_PER_PAIR = 28, 60
_NAMES_PER_PAIR = 2.5
_DISK_PER_FILE = 60_000
FILES_OF_A_LARGE_RUN = 2000


def megabytes(run: Run, kind: str = "results") -> int:
    for_pairs = run.files**2 * _BYTES_PER_PAIR[kind] / 1e6
    return math.ceil(_BASE_MEGABYTES + run.files * _MEGABYTES_PER_FILE + for_pairs)


def reading_megabytes(run: Run) -> int:
    return math.ceil(_BASE_MEGABYTES + run.largest_file * _PARSED_BYTES_PER_BYTE / 1e6)


def minutes(run: Run, stage: str | None = None) -> int:
    """For a job that may visit every file and pair, and then search for `stage`'s time."""
    searching = seconds_for(run.settings, stage) if stage else 0
    return _minutes(searching + run.files * _SECONDS_PER_FILE + run.files**2 * _SECONDS_PER_PAIR)


def shard_minutes(plan_file: Path) -> int:
    try:
        plan = read_plan(plan_file)
    except FileNotFoundError:  # in a dry run
        return _START_UP_MINUTES
    limits = plan.limit * plan.pairs + sum(limit for *_, limit in plan.related)
    return _minutes(min(plan.seconds, limits / max(plan.shards, 1) + plan.timeout))


def _minutes(seconds: float) -> int:
    return _START_UP_MINUTES + math.ceil(seconds * _MARGIN / 60)


def check_room(run: Run, inputs: Sequence[InputFile]) -> None:
    """Refuse a run that the disk will not hold, and tell the user of a large one what it needs."""
    name_length = sum(len(file.name) for file in inputs) / len(inputs)
    text = run.files**2 * (_TEXT_PER_PAIR + _NAMES_PER_PAIR * name_length)
    text *= run.settings["text_tables"]
    needed = run.files * _DISK_PER_FILE + run.files**2 * _DISK_PER_PAIR + text
    advice = f"; --no-text-tables (text_tables: false) saves {_shown(text)}" if text else ""
    # What is in the folder now is either used again or removed.
    held = sum(path.stat().st_size for path in _own_files(run.outdir))
    if (room := shutil.disk_usage(run.outdir).free + held) < needed:
        shortage = (
            f"{run.files:,} models need about {_shown(needed)} of disk, and it has {_shown(room)}"
        )
        raise InputError(run.outdir, shortage + advice)
    memory = megabytes(run) * 1e6
    if run.files >= FILES_OF_A_LARGE_RUN:
        needs = f"about {_shown(needed)} of disk, and up to {_shown(memory)} of memory a job"
        print(f"note: {run.files:,} models need {needs}{advice}", file=sys.stderr)
    if memory > (total := psutil.virtual_memory().total):
        print(f"warning: this machine has only {_shown(total)} of memory", file=sys.stderr)


def _own_files(outdir: Path) -> list[Path]:
    patterns = ("store/**/*.segment", "work/run-*/**/*.*", "*.tsv", "*.parquet")
    return [path for pattern in patterns for path in outdir.glob(pattern)]


def _shown(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:,.0f} MB"
