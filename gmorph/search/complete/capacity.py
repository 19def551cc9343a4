"""Counting arcs inside the search, and following up the vertices that cannot be deleted."""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import (
    FREE,
    KEPT,
    WORK,
    Domains,
    insist_on,
    neighbours,
    remove,
    width,
)
from gmorph.search.complete.support import ENTERING, LEAVING, SHORT, Support
from gmorph.search.prepared import BOTH, IN, OUT, Adjacency, Prepared

# Arcs are counted in each direction, and in both together.
TOGETHER = 2


class Capacity(NamedTuple):
    """`most[way, u]` is what u can do at its best image; `spare[way, label]` is left over."""

    most: Ints
    spare: Words


def new_capacity(source: Prepared, target: Prepared) -> Capacity:
    labels = max(source.packed.labels.max(initial=0), target.packed.labels.max(initial=0)) + 1
    return Capacity(
        most=np.zeros((TOGETHER + 1, source.order), np.int32),
        spare=np.zeros((TOGETHER + 1, labels), np.int64),
    )


@subroutine
def check_capacity(
    source: Adjacency, target: Adjacency, domains: Domains, support: Support, capacity: Capacity
) -> bool:
    """Each free vertex goes to one image, so their best abilities must add up to all that is short.

    A vertex can take an image, or be deleted, only if that wastes no more than is left over.
    """
    most, spare, ability = capacity.most, capacity.spare, support.ability
    order = len(source.labels)
    for way in range(TOGETHER + 1):
        for u in range(order):
            most[way, u] = 0
        for label in range(spare.shape[1]):
            spare[way, label] = 0
    for x in range(len(target.labels)):
        short_out, short_in = support.needs[x, SHORT + LEAVING], support.needs[x, SHORT + ENTERING]
        if short_out + short_in:
            spare[LEAVING, target.labels[x]] -= short_out
            spare[ENTERING, target.labels[x]] -= short_in
            spare[TOGETHER, target.labels[x]] -= short_out + short_in
            domains.counters[WORK] += 10 + order // 4
            for u in range(order):
                out, into = ability[x, LEAVING, u], ability[x, ENTERING, u]
                most[LEAVING, u] = max(most[LEAVING, u], out)
                most[ENTERING, u] = max(most[ENTERING, u], into)
                most[TOGETHER, u] = max(most[TOGETHER, u], out + into)
    for way in range(TOGETHER + 1):
        for u in range(order):
            spare[way, source.labels[u]] += most[way, u]
        for label in range(spare.shape[1]):
            if spare[way, label] < 0:
                return False
        for u in range(order):
            least = most[way, u] - spare[way, source.labels[u]]
            if least > 0 and domains.image[u] == DELETED:
                _demand_ability(domains, support, u, way, least)
    domains.counters[WORK] += 6 * order
    return True


@inline
def _demand_ability(domains: Domains, support: Support, u: int, way: int, least: int) -> None:
    insist_on(domains, u >> 6, bit(u))
    for x in range(len(support.needs)):
        out, into = support.ability[x, LEAVING, u], support.ability[x, ENTERING, u]
        if (out if way != ENTERING else 0) + (into if way != LEAVING else 0) < least:
            remove(domains, x, u >> 6, bit(u))
    domains.counters[WORK] += 2 * len(support.needs)


@subroutine
def check_kept(target: Adjacency, domains: Domains, stop: int) -> bool:
    """A vertex that must be kept needs an image, and one that its neighbours' images adjoin."""
    for word in range(width(domains)):
        homeless = waiting = domains.sets[KEPT, word] & domains.sets[FREE, word]
        for x in range(len(target.labels) if waiting else 0):
            homeless &= ~domains.sets[x, word]
        if homeless:
            return False
        for x in range(len(target.labels) if waiting else 0):
            if domains.counters[WORK] < stop:
                for joined in range(OUT, BOTH + 1):
                    _part_from_stranded(target, domains, x, joined, word, waiting)
    return True


@inline
def _part_from_stranded(
    target: Adjacency, domains: Domains, x: int, joined: int, word: int, waiting: int
) -> None:
    """If no image of v is joined to x in this way, no vertex so joined to v can go to x."""
    stranded = waiting & ~(domains.sets[x, word] if target.looped[x] else 0)
    for link in range(target.start[x], target.start[x + 1]):
        if target.joined[link] & joined == joined:
            stranded &= ~domains.sets[target.neighbour[link], word]
    domains.counters[WORK] += 4 + 2 * count_bits(stranded)
    while stranded:
        v = word * 64 + lowest_bit(stranded)
        stranded = without_lowest(stranded)
        for piece in range(domains.first_piece[v], domains.first_piece[v + 1]):
            column, out, into = neighbours(domains, piece)
            lost = (into if joined & OUT else -1) & (out if joined & IN else -1)
            remove(domains, x, column, lost & domains.sets[FREE, column])
