"""The order in which a source meets its targets, so that each answer settles many others."""

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, as_flags
from gmorph.repository.matrices.bits import row_sizes

_RECOUNTS = 100


class TargetOrder:
    """A yes settles all that lies below its target, and a no all that lies above it.

    So the middle of the order goes first, as in a binary search.
    """

    def __init__(self, below: Words) -> None:
        self._below = below
        self._under, self._over = row_sizes(below), np.ones(len(below), np.int64)
        self._sources = 0

    def of(self, targets: Ints) -> Ints:
        return targets[np.argsort(-self._under[targets] * self._over[targets], kind="stable")]

    def learn(self, source: int) -> None:
        """Count a source whose row is done. Those of other shards are counted now and then."""
        self._over += as_flags(self._below[source], len(self._below))
        self._sources += 1
        if self._sources % (1 + len(self._below) // _RECOUNTS) == 0:
            self._under = row_sizes(self._below)
