"""Loading the kernels ahead of a search, since compiling must not count against a time limit."""

from functools import cache

import numpy as np

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import from_arcs
from gmorph.reductions.connected.joining import Joining
from gmorph.reductions.trials import SINGLE_MOVES
from gmorph.search.prepared import prepare
from gmorph.search.problem import Restriction


@cache
def warm_up_joining(relation: Relation) -> None:
    """For connected merges and best mappings."""
    if relation in SINGLE_MOVES:
        point = prepare(from_arcs([0], []))
        anywhere = Restriction(np.ones((1, 1), np.bool_), np.zeros(1, np.bool_))
        Joining(point, point, anywhere, 0, np.zeros(1, np.int32)).advance(0)
