"""What answers imply by transitivity.

If a reduces to b and b to c, then a reduces to c. Read backwards: if a does not reduce to d, then
nothing that a reduces to reduces to anything that reduces to d.
"""

from collections.abc import Sequence

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.repository.pairs.statuses import NO, UNKNOWN, YES, Flags, Statuses


def infer(status: Statuses, names: Sequence[str]) -> Statuses:
    """Add every implied yes and no. Raises SoundnessError if the answers contradict each other."""
    yes = _closure(status == YES)
    no = status == NO
    for source, target in np.argwhere(yes & no)[:1]:
        route = " -> ".join(names[at] for at in chain(status == YES, source, target))
        raise SoundnessError(
            f"the answers contradict each other: {names[source]} is said not to reduce to "
            f"{names[target]}, but {route}. This is a bug in gmorph, or the store was altered"
        )
    inferred = np.full_like(status, UNKNOWN)
    inferred[product(product(yes.T, no), yes.T)] = NO
    inferred[yes] = YES
    return inferred


def product(first: Flags, second: Flags) -> Flags:
    """The pairs joined by a step of `first` and then a step of `second`."""
    # Only floats multiply at BLAS speed; a sum of ones never rounds to zero.
    return first.astype(np.float32) @ second.astype(np.float32) > 0


def chain(steps: Flags, source: int, target: int) -> list[int]:
    """A shortest route from `source` to `target` along `steps`."""
    levels = [np.array([target])]
    seen = np.zeros(len(steps), bool)
    while not steps[source, levels[-1]].any():
        seen[levels[-1]] = True
        levels.append(np.flatnonzero(steps[:, levels[-1]].any(axis=1) & ~seen))
        if not len(levels[-1]):
            raise SoundnessError("an inferred yes has no chain of stored mappings")
    route = [source]
    for level in reversed(levels):
        route.append(int(level[steps[route[-1], level].argmax()]))
    return route


class Implications:
    """Quick, incomplete inference between one search and the next, on integers as bitsets."""

    def __init__(self, status: Statuses) -> None:
        self._below, self._above = _bitsets(status == YES), _bitsets(status.T == YES)
        self._not_below, self._not_above = _bitsets(status == NO), _bitsets(status.T == NO)

    def add(self, source: int, target: int, status: int) -> None:
        if status == YES:
            self._below[source] |= self._below[target]
            self._above[target] |= self._above[source]
        elif status == NO:
            self._not_below[source] |= self._above[target]
            self._not_above[target] |= self._below[source]

    def status(self, source: int, target: int) -> int:
        if self._below[source] & self._above[target]:
            return YES
        if self._above[source] & self._not_above[target]:
            return NO
        return NO if self._below[target] & self._not_below[source] else UNKNOWN


def _closure(steps: Flags) -> Flags:
    reach = steps | np.eye(len(steps), dtype=bool)
    while not np.array_equal(further := product(reach, reach), reach):
        reach = further
    return reach


def _bitsets(flags: Flags) -> list[int]:
    rows = np.packbits(flags, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]
