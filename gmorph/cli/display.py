"""The one progress display of `gmorph run`. It follows the jobs' logs, and joins them in one.

Only this process writes that log, since appends from several machines can corrupt a file on NFS.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from gmorph.files.wording import legible
from gmorph.repository.runs.messages import FOR_THE_USER, PROGRESS, STAGE

_SECONDS_BETWEEN_LOOKS = 0.2


class Follower:
    def __init__(self, run_log: BinaryIO, display: Progress) -> None:
        self._run_log, self._display = run_log, display
        self._stage = "reading the models"
        self._task = display.add_task(self._stage)
        self._offsets: dict[Path, int] = {}
        self._reading = threading.RLock()

    def add(self, logs: list[Path]) -> None:
        """Of a job about to start. What they hold now is an earlier job's."""
        with self._reading:
            for log in logs:
                log.unlink(missing_ok=True)
            self._offsets |= dict.fromkeys(logs, 0)

    def remove(self, logs: list[Path]) -> None:
        with self._reading:
            self.look()
            self._offsets = {log: at for log, at in self._offsets.items() if log not in logs}

    def look(self) -> None:
        with self._reading:
            for log, at in self._offsets.items():
                with suppress(OSError), log.open("rb") as file:
                    file.seek(at)
                    lines, end, _ = file.read().rpartition(b"\n")
                    self._offsets[log] += len(lines + end)
                    for line in (lines + end).decode(errors="replace").split("\n")[:-1]:
                        self.log(line)
                        self._show(line)

    def log(self, line: str) -> None:
        with suppress(OSError):
            self._run_log.write(f"{line}\n".encode(errors="backslashreplace"))

    def _show(self, line: str) -> None:
        display, task = self._display, self._task
        if line.startswith(FOR_THE_USER):
            print(legible(line), file=sys.stderr)
        elif line.startswith(PROGRESS):
            display.update(task, description=f"{self._stage} ({line.removeprefix(PROGRESS)})")
        elif line.startswith(STAGE) and line != STAGE + self._stage:
            self._stage = line.removeprefix(STAGE)
            display.update(task, description=self._stage)
            if display.disable:
                print(self._stage, file=sys.stderr)


@contextmanager
def following(run_log: Path) -> Iterator[Follower]:
    """On a terminal, one line that changes. Elsewhere, a line for each stage."""
    console, stop = Console(stderr=True), threading.Event()
    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    display = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)

    def follow() -> None:
        while not stop.wait(_SECONDS_BETWEEN_LOOKS):
            follower.look()

    run_log.parent.mkdir(parents=True, exist_ok=True)
    with run_log.open("ab", buffering=0) as lines:
        follower, thread = Follower(lines, display), threading.Thread(target=follow, daemon=True)
        if console.is_terminal:
            display.start()
        thread.start()
        try:
            yield follower
        finally:
            stop.set()
            thread.join()
            follower.look()
            if console.is_terminal:
                display.stop()
