"""The one progress display of `gmorph run`. It follows the log that all the run's jobs write to."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from rich.console import Console
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from gmorph.repository.runs.messages import FOR_THE_USER, PROGRESS, STAGE

_SECONDS_BETWEEN_LOOKS = 0.2


@contextmanager
def following(log: Path) -> Iterator[None]:
    """On a terminal, one line that changes. Elsewhere, a line for each stage."""
    console, stop = Console(stderr=True), threading.Event()
    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    display = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("a+b") as lines:
        follower = threading.Thread(target=_follow, args=(lines, display, stop), daemon=True)
        if console.is_terminal:
            display.start()
        follower.start()
        try:
            yield
        finally:
            stop.set()
            follower.join()
            if console.is_terminal:
                display.stop()


def _follow(log: BinaryIO, display: Progress, stop: threading.Event) -> None:
    stage, unfinished, over = "reading the models", b"", False
    task = display.add_task(stage)
    while not over:
        over = stop.wait(_SECONDS_BETWEEN_LOOKS)
        *lines, unfinished = (unfinished + log.read()).split(b"\n")
        for line in (each.decode(errors="replace") for each in lines):
            if line.startswith(FOR_THE_USER):
                print(line, file=sys.stderr)
            elif line.startswith(PROGRESS):
                display.update(task, description=f"{stage} ({line.removeprefix(PROGRESS)})")
            elif line.startswith(STAGE) and stage != (stage := line.removeprefix(STAGE)):
                display.update(task, description=stage)
                if display.disable:
                    print(stage, file=sys.stderr)
