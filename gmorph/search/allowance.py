"""The one clock: keeps a search within its limits of time and work."""

import math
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
        self.work_left = limits.work

    @property
    def over(self) -> bool:
        """Whether the time or the work is used up."""
        return self.work_left <= 0 or not self.seconds_left()

    def spend(self, work: int = _WORK_PER_STEP) -> None:
        """Count work, by default one step of Python. Raises TimeoutError once a limit is passed."""
        self.work_left -= work
        if self.work_left < 0:
            raise TimeoutError("the search reached its work limit")
        self.check_time()

    def check_time(self) -> None:
        if not self.seconds_left():
            raise TimeoutError("the search reached its time limit")

    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)

    def limits(self, work: float = math.inf, seed: int = 0) -> Limits:
        """For a search that may take all the time that is left."""
        return Limits(self.seconds_left(), work, seed)

    def at_most(self, seconds: float) -> "Allowance":
        """A clock for a stage, which ends no later than this one."""
        return Allowance(Limits(min(seconds, self.seconds_left())))
