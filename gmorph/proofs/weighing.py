"""Finding the weights of a `weigh` step, with the method of the search's linear relaxation."""

from collections.abc import Generator
from itertools import chain

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.proofs.checker import Graph, program
from gmorph.search.relaxation.program import CONSTRAINT, VARIABLE, Program
from gmorph.search.relaxation.weighing import REFUTED, UNDECIDED, Weighing

_TURNS, _STEPS_PER_TURN, _PATIENCE = 40, 20, 10
# The smallest weights that do make the shortest proof.
_SCALES = (9, 99, 999, 99_999)


def find_weights(
    source: Graph, target: Graph, candidates: list[int], staying: int
) -> Generator[None, None, Ints | None]:
    """Yields between turns. Returns weights that refute the case, or None."""
    choices, constraints = program(source, target, candidates, staying)
    if not all(choices):
        return np.zeros(len(constraints), np.int32)
    yield None
    number = {option: n for n, option in enumerate(chain.from_iterable(choices))}
    needs, offers = (
        np.array(
            [(i, number[o]) for i, row in enumerate(side) for o in row if o in number], np.uint32
        )
        .reshape(-1, 2)
        .T.copy()
        for side in zip(*constraints, strict=True)
    )
    first = np.cumsum([0, *map(len, choices)])
    numbered = Program(first, needs, offers, np.zeros(len(constraints), np.float32))
    weighing = Weighing(numbered, _PATIENCE)
    for _ in range(_TURNS):
        yield None
        if (outcome := weighing.advance(_STEPS_PER_TURN)) != UNDECIDED:
            break
    for scale in _SCALES if outcome == REFUTED else ():
        weights = np.rint(weighing.weights / weighing.weights.max() * scale)
        needed, offered = (
            np.bincount(terms[VARIABLE], weights[terms[CONSTRAINT]], first[-1])
            for terms in (needs, offers)
        )
        if np.minimum.reduceat(needed - offered, first[:-1]).sum() > 0:
            return weights.astype(np.int32)
    return None
