"""What answers imply by transitivity.

If a reduces to b and b to c, then a reduces to c. Read backwards: if a does not reduce to d, then
nothing that a reduces to reduces to anything that reduces to d.
"""

from collections.abc import Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SoundnessError
from gmorph.kernels.bits import Words, as_flags
from gmorph.repository.matrices.bits import identity, pairs_in, spread, transposed


def infer(yes: Words, no: Words, sizes: NDArray, names: Sequence[str]) -> tuple[Words, Words]:
    """Every implied yes and no. Raises SoundnessError if the answers contradict each other.

    `sizes` only saves time, if it falls along every yes.
    """
    ascending = np.argsort(sizes, kind="stable")
    below = yes | identity(len(yes))
    spread(yes, below, ascending)
    for source, target in pairs_in(below & no)[:1]:
        among = np.flatnonzero(as_flags(below[source], len(yes)))
        steps = nx.DiGraph((among[a], b) for a, b in pairs_in(yes[among]))
        route = nx.shortest_path(steps, source, target) if source != target else [source] * 2
        raise SoundnessError(
            f"the answers contradict each other: {names[source]} is said not to reduce to "
            f"{names[target]}, but {' -> '.join(names[at] for at in route)}. "
            "This is a bug in gmorph, or the store was altered"
        )
    not_below = no.copy()
    spread(transposed(yes), not_below, ascending[::-1])
    not_above = transposed(not_below)
    spread(yes, not_above, ascending)
    return below, transposed(not_above)
