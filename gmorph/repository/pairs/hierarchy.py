"""The Hasse diagram of a status matrix."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.pairs.inference import product
from gmorph.repository.pairs.statuses import UNKNOWN, YES, Statuses


class Hasse(NamedTuple):
    """Rows of (source, target) classes. An undecided pair may be an arrow that `edges` lacks."""

    edges: NDArray[np.intp]
    undecided: NDArray[np.intp]


def hasse_diagram(status: Statuses) -> Hasse:
    """The yes pairs with no class known to lie strictly between them."""
    yes = status == YES
    np.fill_diagonal(yes, False)
    # Under constraints, isomorphic models are classes of their own and may reduce to each other.
    strict = yes & ~yes.T
    return Hasse(np.argwhere(yes & ~product(strict, strict)), np.argwhere(status == UNKNOWN))
