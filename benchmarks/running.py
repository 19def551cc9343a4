"""Running `gmorph run` as a user does, and reading what it stored."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import IO, NamedTuple

from gmorph.files.tables import read_tsv
from gmorph.repository.store.answers import SearchRecord, stored_questions, stored_searches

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


def searches(outdir: Path) -> list[SearchRecord]:
    """Every search in the store, with its image as a tuple so that answers can be compared."""
    return [
        answer._replace(image=tuple(answer.image))
        for question in stored_questions(outdir / "store")
        for answer in stored_searches(outdir / "store", question).new_records()
    ]
