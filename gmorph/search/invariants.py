"""Numbers that no reduction can raise, worked out once per graph."""

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import REACTION, SPECIES, Ints
from gmorph.search.prepared import Prepared

PROFILE_VERSION = 1
SCREEN_NAMES = ("", "count", "count", "count", "count")


def profile(graph: Prepared) -> Ints:
    """A lower and an upper bound (the two rows) on each invariant of a reaction graph."""
    labels, tails, _ = graph.packed
    counts = [
        np.count_nonzero(c == k) for c in (labels, labels[tails]) for k in (SPECIES, REACTION)
    ]
    return np.array([counts, counts], np.int32)


def screen(profiles: Ints, relation: Relation = "sepi") -> NDArray[np.uint8]:
    """For each source (row) and target (column), the invariant that rules the pair out, or 0."""
    ruled_out = np.zeros((len(profiles), len(profiles)), np.uint8)
    for index in reversed(range(profiles.shape[2])):
        ruled_out[profiles[:, 1, index, None] < profiles[None, :, 0, index]] = index + 1
    return ruled_out
