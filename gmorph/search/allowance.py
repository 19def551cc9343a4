"""Keeps a search that runs in Python within its limits."""

import time

from gmorph.search.problem import Limits


class Allowance:
    """The time and work that a search has left, counted from now."""

    def __init__(self, limits: Limits) -> None:
        self._deadline = time.monotonic() + limits.seconds
        self._work = limits.work

    def spend(self, work: int = 1) -> None:
        """Count steps of work. Raises TimeoutError once a limit is passed."""
        self._work -= work
        if self._work < 0 or time.monotonic() > self._deadline:
            raise TimeoutError("the search reached its limit")

    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)
