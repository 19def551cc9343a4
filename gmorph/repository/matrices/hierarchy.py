"""The Hasse diagram of a status matrix."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.matrices.files import row_blocks
from gmorph.repository.matrices.statuses import UNKNOWN, YES, Statuses


class Hasse(NamedTuple):
    """Rows of (source, target) classes. An undecided pair may be an arrow that `edges` lacks."""

    edges: NDArray[np.intp]
    undecided: NDArray[np.intp]


def hasse_diagram(status: Statuses) -> Hasse:
    """The yes pairs with no class known to lie strictly between them."""
    # Numba is slow to load, and most readers of a run do without it.
    from gmorph.kernels.bits import as_words
    from gmorph.repository.matrices.bits import identity, pairs_in, product, transposed

    yes, unknown = (
        np.concatenate([as_words(status[rows] == code) for rows in row_blocks(len(status))])
        for code in (YES, UNKNOWN)
    )
    yes &= ~identity(len(yes))
    # Under constraints, isomorphic models are classes of their own and may reduce to each other.
    strict = yes & ~transposed(yes)
    return Hasse(pairs_in(yes & ~product(strict, strict)), pairs_in(unknown))
