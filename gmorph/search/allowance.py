"""Keeps a search that runs in Python within its limits."""

import time

from gmorph.search.problem import Limits

# A work limit counts the steps of a compiled kernel, which are far shorter than Python's.
_WORK_PER_STEP = 300


def time_limit(timeout: float | None) -> Limits:
    return Limits() if timeout is None else Limits(timeout)


class Allowance:
    """The time and work that a search has left, counted from now."""

    def __init__(self, limits: Limits) -> None:
        self._deadline = time.monotonic() + limits.seconds
        self._work = limits.work

    def spend(self) -> None:
        """Count one step. Raises TimeoutError once a limit is passed."""
        self._work -= _WORK_PER_STEP
        if self._work < 0:
            raise TimeoutError("the search reached its work limit")
        self.check_time()

    def check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise TimeoutError("the search reached its time limit")

    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)
