"""The runner of every job that has a share of the budget: its clock, and its progress."""

import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeVar

from gmorph.files.atomic import write_json
from gmorph.repository.runs.messages import PROGRESS
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits

Item = TypeVar("Item")

_SECONDS_BETWEEN_NOTES = 2
_SECONDS_BETWEEN_LINES = 5


class Shard:
    """A share of `seconds`, less what earlier tries of the same job spent.

    The job's output, `spent`, is written when the block succeeds. Snakemake deletes the outputs of
    a job that fails, so until then the time is noted in a file beside it.
    """

    def __init__(self, spent: Path, seconds: float) -> None:
        self._output, self._note = spent, spent.with_suffix(".so-far")
        self._before = seconds_spent(self._note) if self._note.exists() else 0.0
        self.clock = Allowance(Limits(max(seconds - self._before, 0)))
        self._started = self._noted = time.monotonic()

    def each(
        self, items: Iterable[Item], work: str, share_done: Callable[[], float] | None = None
    ) -> Iterator[Item]:
        """The items, for as long as there is time left."""
        for item in with_progress(items, work, share_done=share_done):
            if not self.clock.seconds_left():
                return
            yield item
            if time.monotonic() - self._noted > _SECONDS_BETWEEN_NOTES:
                self._write(self._note)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure:
            with suppress(OSError):
                self._write(self._note)
        else:
            self._write(self._output)
            self._note.unlink(missing_ok=True)

    def _write(self, path: Path) -> None:
        self._noted = time.monotonic()
        write_json(path, {"seconds": self._before + self._noted - self._started})


def seconds_spent(path: Path) -> float:
    return json.loads(path.read_bytes())["seconds"]


def with_progress(
    items: Iterable[Item], work: str, total: int = 0, share_done: Callable[[], float] | None = None
) -> Iterator[Item]:
    """Report progress as an occasional line, which suits a log."""
    total, shown = len(items) if isinstance(items, Sized) else total, time.monotonic()
    for done, item in enumerate(items):
        if time.monotonic() - shown > _SECONDS_BETWEEN_LINES:
            shown = time.monotonic()
            if share_done or total:
                share = share_done() if share_done else done / total
                print(f"{PROGRESS}{work}: {min(share, 1):.0%}", file=sys.stderr)
        yield item
