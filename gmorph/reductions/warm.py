"""Loading the kernels ahead of a search, since compiling must not count against a time limit."""

from functools import cache

import numpy as np

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import from_arcs
from gmorph.reductions.joining import Joining
from gmorph.reductions.trials import SINGLE_MOVES
from gmorph.search.decide import decide
from gmorph.search.prepared import prepare
from gmorph.search.problem import Engine, Restriction


@cache
def warm_up(relation: Relation, engine: Engine) -> None:
    """For deciding a pair."""
    source, target = from_arcs([0, 0, 1], [(0, 2), (1, 2)]), from_arcs([0, 1], [(0, 1)])
    # Local search settles this SEPI at once, while SISO goes straight to complete search.
    relations: tuple[Relation, ...] = ("role",) if relation == "role" else (relation, "siso")
    for each in relations:
        decide(prepare(source), prepare(target), each, engine=engine)


@cache
def warm_up_joining(relation: Relation) -> None:
    """For connected merges and best mappings."""
    if relation in SINGLE_MOVES:
        point = from_arcs([0], [])
        anywhere = Restriction(np.ones((1, 1), np.bool_), np.zeros(1, np.bool_))
        Joining(point, point, anywhere, np.zeros(1, np.int32), 0).advance(0)
