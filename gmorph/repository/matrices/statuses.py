"""The codes of a status matrix, whose rows are sources and whose columns are targets."""

import numpy as np
from numpy.typing import NDArray

from gmorph.search.problem import Status

UNKNOWN, YES, NO = 0, 1, 2
STATUS_NAMES: tuple[Status, ...] = ("unknown", "yes", "no")

Statuses = NDArray[np.uint8]
Flags = NDArray[np.bool_]

# The relations of which a mapping of each relation is also a mapping.
IMPLIED = {
    "sepi": ("sepi",),
    "epi": ("epi", "sepi"),
    "siso": ("siso", "sepi"),
    "role": ("role", "epi", "sepi"),
}
