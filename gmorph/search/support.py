"""What each candidate could do for the open arcs of its target vertex, and what follows from it."""

from typing import NamedTuple

import numpy as np

from gmorph.compiled import inline, step
from gmorph.graphs.packed import Ints
from gmorph.search.bits import Words, bit, count_bits, lowest_bit
from gmorph.search.domains import (
    CULPRIT,
    FREE,
    ONE_WAY,
    PREIMAGES,
    REQUIRED,
    STALE,
    WORK,
    Domains,
    free_candidates,
    remove,
    width,
)
from gmorph.search.prepared import BOTH, Adjacency

# Columns of `needs`: new preimages that a target vertex must get; its open arcs; whether these
# figures are out of date; the fewest free candidates of one of its open arcs, and that arc's link.
DEMAND, OPEN, UNCHECKED, SCARCITY = range(4)
# Rows of `scratch`. The first two are by direction.
PARTNERS, SERVING = 0, 2


class Support(NamedTuple):
    """`reach[x, kind]` holds the neighbours of the candidates of x.

    `sufficient[x]` holds the free candidates that could be the only new preimage of x.
    """

    reach: Words
    sufficient: Words
    needs: Ints
    served: Ints
    histogram: Ints
    scratch: Words
    minimal: bool


def new_support(domains: Domains, minimal: bool) -> Support:
    """With `minimal`, the search may skip mappings that keep a vertex for no purpose."""
    order, words = len(domains.arc_between), domains.sets.shape[1]
    return Support(
        reach=np.zeros((order, 4, words), np.int64),
        sufficient=np.zeros((order, words), np.int64),
        needs=np.zeros((order, SCARCITY + 1), np.int32),
        served=np.zeros((len(domains.image), 2), np.int32),
        histogram=np.zeros((2, order + 2), np.int32),
        scratch=np.zeros((SERVING + 1, words), np.int64),
        minimal=minimal,
    )


@step
def check_support(source: Adjacency, target: Adjacency, domains: Domains, support: Support) -> bool:
    """Look again at each target vertex near a change. False if one can no longer be served."""
    for x in range(len(target.labels)):
        if domains.tally[x, STALE]:
            _refresh_reach(target, domains, support, x)
    for x in range(len(target.labels)):
        if support.needs[x, UNCHECKED]:
            if not _check_vertex(source, target, domains, support, x):
                domains.counters[CULPRIT] = x
                return False
            support.needs[x, UNCHECKED] = 0
    return True


@inline
def _refresh_reach(target: Adjacency, domains: Domains, support: Support, x: int) -> None:
    domains.tally[x, STALE] = 0
    for column in range(width(domains)):
        out = into = only_out = only_into = 0
        for word in range(width(domains)):
            members = domains.sets[x, word]
            domains.counters[WORK] += 1 + count_bits(members)
            while members:
                u = word * 64 + lowest_bit(members)
                members &= members - 1
                a, b = domains.neighbours[0, u, column], domains.neighbours[1, u, column]
                out |= a
                into |= b
                only_out |= a & ~b
                only_into |= b & ~a
        support.reach[x, 0, column], support.reach[x, 1, column] = out, into
        support.reach[x, 2, column], support.reach[x, 3, column] = only_out, only_into
    support.needs[x, UNCHECKED] = 1
    for link in range(target.start[x], target.start[x + 1]):
        support.needs[target.neighbour[link], UNCHECKED] = 1


@inline
def _check_vertex(
    source: Adjacency, target: Adjacency, domains: Domains, support: Support, x: int
) -> bool:
    scratch, served, words = support.scratch, support.served, width(domains)
    for word in range(words):
        scratch[PARTNERS, word] = scratch[PARTNERS + 1, word] = scratch[SERVING, word] = 0
        support.sufficient[x, word] = free_candidates(domains, x, word)
    open_out = open_in = hard_out = hard_in = 0
    scarcity = 1 << 20
    last = target.start[x + 1]
    for link in range(target.start[x], last + target.looped[x]):
        y = target.neighbour[link] if link < last else x
        joined = target.joined[link] if link < last else BOTH
        for direction in range(2):
            arc = domains.arc_between[y, x] if direction else domains.arc_between[x, y]
            if arc < 0 or domains.covers[arc]:
                continue
            # A two-cycle of the source can only go to a two-cycle.
            kind = 1 - direction + (0 if joined == BOTH else ONE_WAY)
            mapped = free = 0
            for word in range(words):
                members = domains.sets[x, word] & support.reach[y, kind, word]
                mapped |= members & ~domains.sets[FREE, word]
                free += count_bits(members & domains.sets[FREE, word])
                scratch[SERVING, word] |= members
                scratch[PARTNERS + direction, word] |= domains.sets[y, word]
                while members:
                    served[word * 64 + lowest_bit(members), direction] += 1
                    members &= members - 1
            domains.counters[WORK] += 4 * words + free
            open_out += 1 - direction
            open_in += direction
            if not mapped:
                hard_out += 1 - direction
                hard_in += direction
                scarcity = min(scarcity, free)
                for word in range(words):
                    support.sufficient[x, word] &= support.reach[y, kind, word]

    # A vertex covers no more arcs than it serves, nor than it has neighbours to cover them with.
    short_out, short_in = open_out, open_in
    for size in range(max(open_out, open_in) + 1):
        support.histogram[0, size] = support.histogram[1, size] = 0
    for mapped_pass in range(1, -1, -1):
        for word in range(words):
            members = scratch[SERVING, word] & (domains.sets[FREE, word] ^ -mapped_pass)
            while members:
                u = word * 64 + lowest_bit(members)
                members &= members - 1
                out = into = 0
                for column in range(words):
                    out += count_bits(domains.neighbours[0, u, column] & scratch[PARTNERS, column])
                    into += count_bits(
                        domains.neighbours[1, u, column] & scratch[PARTNERS + 1, column]
                    )
                out, into = min(out, served[u, 0]), min(into, served[u, 1])
                served[u, 0] = served[u, 1] = 0
                domains.counters[WORK] += 4 + 2 * words
                if mapped_pass:
                    short_out -= out
                    short_in -= into
                else:
                    support.histogram[0, out] += 1
                    support.histogram[1, into] += 1
                    if out < short_out or into < short_in:
                        support.sufficient[x, word] &= ~bit(u)
        short_out, short_in = max(short_out, hard_out), max(short_in, hard_in)

    demand = max(_fewest(support, 0, open_out, short_out), _fewest(support, 1, open_in, short_in))
    reached = domains.tally[x, PREIMAGES] > 0
    demand = max(demand, 0 if reached else 1)
    idle_is_useless = support.minimal and (reached or open_out + open_in > 0)
    sufficient = candidates = 0
    for word in range(words):
        if open_out + open_in:
            support.sufficient[x, word] &= scratch[SERVING, word]
        if idle_is_useless:
            # Deleting a vertex that covers no open arc leaves a reduction a reduction.
            idle = (
                domains.sets[FREE, word] & ~scratch[SERVING, word] & ~domains.sets[REQUIRED, word]
            )
            remove(domains, x, word, idle)
        if domains.injective:
            remove(domains, x, word, domains.sets[FREE, word] & ~support.sufficient[x, word])
        sufficient += count_bits(support.sufficient[x, word])
        candidates += count_bits(free_candidates(domains, x, word))
    if demand == 1 and not sufficient:
        demand = 2
    support.needs[x, DEMAND] = demand
    support.needs[x, OPEN] = open_out + open_in
    support.needs[x, SCARCITY] = min(scarcity, candidates)
    return scarcity > 0 and demand <= candidates


@inline
def _fewest(support: Support, direction: int, largest: int, short: int) -> int:
    """How many free candidates it takes, the most able first, to cover `short` arcs."""
    taken = 0
    for size in range(largest, 0, -1):
        if short <= 0:
            break
        count = min(support.histogram[direction, size], (short + size - 1) // size)
        taken += count
        short -= count * size
    return taken if short <= 0 else 1 << 20
