"""Bipartite matching between offers and values. A set of values is a bit mask."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple


class Matching(NamedTuple):
    """`owner[x]` is the offer that supplies x. `spare` values have offers left over."""

    owner: dict[int, int]
    spare: int


def members(values: int) -> Iterator[int]:
    while values:
        yield lowest(values)
        values &= values - 1


def lowest(values: int) -> int:
    return (values & -values).bit_length() - 1


def largest_matching(wanted: int, offers: Sequence[int]) -> Matching:
    """Supply as many wanted values as possible, each from an offer of its own.

    >>> largest_matching(0b11, [0b11, 0b01]).owner
    {0: 1, 1: 0}
    """
    owner: dict[int, int] = {}
    free, spare = wanted, 0
    for start in range(len(offers)):
        # Breadth first, along paths on which each offer takes over the value of the next.
        queue, unseen = [start], wanted & ~spare
        taken_by: dict[int, tuple[int, int]] = {}
        for offer in queue:
            if offers[offer] & free:
                value = lowest(offers[offer] & free)
                free ^= 1 << value
                owner[value] = offer
                while offer != start:
                    offer, value = taken_by[offer]
                    owner[value] = offer
                break
            for value in members(offers[offer] & unseen):
                taken_by[owner[value]] = offer, value
                queue.append(owner[value])
            unseen &= ~offers[offer]
        else:
            # No later path can pass through these values, so none needs to look at them.
            spare = wanted & ~unseen
    return Matching(owner, spare)
