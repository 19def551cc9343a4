"""The memory and time that a job asks a cluster for."""

import math
from pathlib import Path

from gmorph.repository.pairs.rounds import read_plan
from gmorph.repository.runs.settings import seconds_for
from gmorph.repository.runs.start import Run

# Starting Python and compiling the kernels on a node that has never run them.
_START_UP_MINUTES = 5
_BASE_MEGABYTES = 1000
_MEGABYTES_PER_FILE = 0.5
_BYTES_PER_PAIR = 300
_PARSED_BYTES_PER_BYTE = 50
_SECONDS_PER_FILE = 1
_SECONDS_PER_PAIR = 0.0005
_MARGIN = 1.2


def megabytes(run: Run) -> int:
    for_pairs = run.files**2 * _BYTES_PER_PAIR / 1e6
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
    return _minutes(min(plan.seconds, plan.limit * math.ceil(plan.pairs / max(plan.shards, 1))))


def _minutes(seconds: float) -> int:
    return _START_UP_MINUTES + math.ceil(seconds * _MARGIN / 60)
