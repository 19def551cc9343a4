"""The program that remains when some variables are known to be 0. Far quicker than a new one."""

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints
from gmorph.kernels.compiling import kernel, subroutine
from gmorph.search.relaxation.program import CONSTRAINT, VARIABLE, Indices, Program

Flags = NDArray[np.uint8]
# A vertex that loses an image loses the landings there, and then the covers by those.
_LONGEST_CHAIN = 2


def without(program: Program, variables: Indices) -> Program | None:
    """None if that leaves some choice with no option."""
    possible, wanted = np.ones(program.first[-1], np.uint8), np.empty(len(program.least), np.uint8)
    possible[variables] = 0
    constraints, needs, offers = _mark(program, possible, wanted)
    rest = Program(
        np.empty_like(program.first),
        np.empty((2, needs), np.uint32),
        np.empty((2, offers), np.uint32),
        np.empty(constraints, np.float32),
        np.empty(constraints, np.int64),
    )
    numbers = np.empty(len(possible), np.int32), np.empty(len(wanted), np.int32)
    return rest if _copy(program, possible, wanted, *numbers, rest) else None


@kernel
def _mark(program: Program, possible: Flags, wanted: Flags) -> tuple[int, int, int]:
    """Follow the zeros. Returns how many constraints, needs and offers still matter.

    A constraint with nothing left to offer makes all that it needs 0. One that asks for nothing
    always holds.
    """
    needs, offers = program.needs, program.offers
    for _ in range(_LONGEST_CHAIN):
        wanted[:] = 0
        _mark_constraints(offers, possible, wanted)
        for term in range(needs.shape[1]):
            possible[needs[VARIABLE, term]] &= wanted[needs[CONSTRAINT, term]]
    for i in range(len(wanted)):
        wanted[i] = program.least[i] > 0
    _mark_constraints(needs, possible, wanted)
    constraints = 0
    for i in range(len(wanted)):
        constraints += wanted[i]
    return constraints, _count(needs, possible, wanted), _count(offers, possible, wanted)


@subroutine
def _mark_constraints(terms: Indices, possible: Flags, marks: Flags) -> None:
    for term in range(terms.shape[1]):
        marks[terms[CONSTRAINT, term]] |= possible[terms[VARIABLE, term]]


@subroutine
def _count(terms: Indices, possible: Flags, wanted: Flags) -> int:
    count = 0
    for term in range(terms.shape[1]):
        count += possible[terms[VARIABLE, term]] & wanted[terms[CONSTRAINT, term]]
    return count


@kernel
def _copy(
    program: Program,
    possible: Flags,
    wanted: Flags,
    variable_number: Ints,
    constraint_number: Ints,
    rest: Program,
) -> bool:
    count = rest.first[0] = 0
    for choice in range(1, len(program.first)):
        for j in range(program.first[choice - 1], program.first[choice]):
            variable_number[j] = count
            count += possible[j]
        if count == rest.first[choice - 1]:
            return False
        rest.first[choice] = count
    count = 0
    for i in range(len(wanted)):
        constraint_number[i] = count
        if wanted[i]:
            rest.least[count], rest.names[count] = program.least[i], program.names[i]
            count += 1
    for terms, kept in ((program.needs, rest.needs), (program.offers, rest.offers)):
        count = term = 0
        # A term that is left out is overwritten by the next, which saves a branch.
        while count < kept.shape[1]:
            i, j = terms[CONSTRAINT, term], terms[VARIABLE, term]
            kept[CONSTRAINT, count], kept[VARIABLE, count] = (
                constraint_number[i],
                variable_number[j],
            )
            count += possible[j] & wanted[i]
            term += 1
    return True
