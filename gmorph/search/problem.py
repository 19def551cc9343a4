"""What goes into a search, and what comes out."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SettingError
from gmorph.graphs.packed import Ints

Status = Literal["yes", "no", "unknown"]
Engine = Literal["native", "cpsat"]


@dataclass(frozen=True)
class Limits:
    """When a search gives up. `work` counts steps, so with a seed it is repeatable.

    A `frugal` search is one of many that share a budget, on a pair that has passed `screen`: it
    stops early where success within the limits looks unlikely.

    With several `cores` the work limit holds for each, and the answer also depends on their number.
    """

    seconds: float = math.inf
    work: float = math.inf
    seed: int = 0
    frugal: bool = False
    cores: int = 1

    def __post_init__(self) -> None:
        for name, value in (("time", self.seconds), ("work", self.work)):
            if not isinstance(value, Real) or not value >= 0:
                raise SettingError(f"the {name} limit must be a number, 0 or more, not {value!r}")
        if not isinstance(self.cores, Integral) or self.cores < 1:
            raise SettingError(f"cores must be a whole number, 1 or more, not {self.cores!r}")


class Restriction(NamedTuple):
    """`allowed[v, x]`: source vertex v may go to x. `keep[v]`: v may not be deleted."""

    allowed: NDArray[np.bool_]
    keep: NDArray[np.bool_]


class Decision(NamedTuple):
    """An answer. `image` comes with a yes; `reason` puts a no in words where it has short ones."""

    status: Status
    decided_by: str = ""
    image: Ints | None = None
    reason: str = ""
