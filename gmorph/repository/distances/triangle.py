"""Tightening a whole matrix of bounds by the triangle inequality."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SoundnessError

# Floats, as d_m may be infinite. They hold whole numbers exactly up to 16 million.
Matrix = NDArray[np.float32]


class Bounds(NamedTuple):
    lower: Matrix
    upper: Matrix


def tighten_within(rows: Bounds, group: slice) -> Bounds:
    """Tighten a group's rows in the columns of the group itself, and return that square."""
    square = tightened(Bounds(rows.lower[:, group], rows.upper[:, group]))
    rows.lower[:, group], rows.upper[:, group] = square
    return square


def tightened(bounds: Bounds) -> Bounds:
    """All that the triangle inequality can add to symmetric bounds.

    That covers the hierarchy too: a reduction fixes a distance, so whatever is common to a model
    and a third one is common to its refinements and the third. Parity is kept.
    """
    lower, upper = (np.array(matrix, np.float32) for matrix in bounds)
    scratch = np.empty_like(upper)
    for via in range(len(upper)):
        np.minimum(upper, np.add(upper[:, via, None], upper[via], out=scratch), out=upper)
    # d(a, b) >= d(x, y) - d(a, x) - d(y, b), one end at a time. fmax skips inf - inf.
    with np.errstate(invalid="ignore"):
        for _ in range(2):
            for via in range(len(upper)):
                np.fmax(lower, np.subtract(lower[:, via, None], upper[via], out=scratch), out=lower)
            lower = np.maximum(lower, lower.T)
    if (lower > upper).any():
        raise SoundnessError("the bounds on the distances contradict each other")
    return Bounds(lower, upper)
