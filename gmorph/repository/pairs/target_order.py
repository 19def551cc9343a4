"""The order in which a source meets its targets, so that each answer settles many others."""

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, as_flags
from gmorph.repository.pairs.bit_matrices import row_sizes


class TargetOrder:
    """A yes settles all that lies below the target, and a no all that lies above it."""

    def __init__(self, sizes: NDArray[np.int64], below: Words) -> None:
        self._sizes, self._below = sizes, below
        self._above = np.ones(len(sizes))
        self.mode = __import__("os").environ.get("MODE", "desc")

    def learn(self, source: int) -> None:
        """Count a source whose row is done."""
        self._above += as_flags(self._below[source], len(self._sizes))

    def of(self, targets: Ints) -> Ints:
        d, u = row_sizes(self._below[targets]), self._above[targets]
        key = {"desc": -self._sizes[targets], "asc": self._sizes[targets], "du": -d * u, "d": -d, "u": -u,
               "min": -np.minimum(d, u), "ddu": -d * d * u, "rand": np.random.random(len(d))}[self.mode]
        return targets[np.argsort(key, kind="stable")]
