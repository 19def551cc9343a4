"""Progress as an occasional line, which suits a log and jobs that share a terminal."""

import sys
import time

_SECONDS_BETWEEN_LINES = 30


class Progress:
    def __init__(self, work: str, total: int, unit: str) -> None:
        self._work, self._total, self._unit = work, total, unit
        self._done = 0
        self._shown = time.monotonic()

    def advance(self) -> None:
        self._done += 1
        if time.monotonic() - self._shown > _SECONDS_BETWEEN_LINES:
            self._shown = time.monotonic()
            print(f"{self._work} {self._done:,} of {self._total:,} {self._unit}", file=sys.stderr)
