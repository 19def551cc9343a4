"""Running `gmorph run` as a user does, and reading what it stored."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import IO, NamedTuple

from gmorph.files.tables import read_tsv
from gmorph.repository.store.answers import StoredSearches, stored_questions
from gmorph.repository.store.graphs import read_graphs

# Snakemake arguments that stop once pairs.tsv is written.
ONLY_PAIRS = ("--", "conclude")


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float  # the peak of the largest process


def gmorph_command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "gmorph", *map(str, arguments)]


def measure(command: list[str], output: IO | None = None, expected: tuple[int, ...] = (0,)) -> Cost:
    started = time.monotonic()
    process = subprocess.Popen(command, stdout=output or sys.stderr)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in expected:
        sys.exit(f"failed: {' '.join(command)}")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.monotonic() - started, usage.ru_utime + usage.ru_stime, peak)


def write_list(path: Path, models: Iterable[Path]) -> Path:
    path.write_text("".join(f"{model}\n" for model in models))
    return path


def statuses(outdir: Path) -> dict[tuple[str, str], str]:
    return {(row["source"], row["target"]): row["status"] for row in read_tsv(outdir / "pairs.tsv")}


class Search(NamedTuple):
    source: str
    target: str
    status: int
    decided_by: str
    seconds: float
    limit: float
    image: tuple[int, ...]


def searches(outdir: Path) -> list[Search]:
    """Every search in the store, one by one, with its graphs' keys."""
    store, found = outdir / "store", []
    keys = list(read_graphs(store))
    for question in stored_questions(store):
        for _, row in StoredSearches(store, question, keys).new_rows():
            images = dict(zip(*(part.tolist() for part in row.mappings()), strict=True))
            columns = row.targets, row.statuses, row.outcomes, row.seconds
            for target, status, outcome, seconds in zip(
                *(c.tolist() for c in columns), strict=True
            ):
                facts = status, row.methods[outcome], seconds, row.limit
                found.append(
                    Search(keys[row.source], keys[target], *facts, tuple(images.get(target, ())))
                )
    return found
