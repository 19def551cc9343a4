"""What each candidate could do for the open arcs of its target vertex, and what follows from it.

An arc is *open* until a source arc between two mapped vertices covers it. A candidate of x *serves*
an open arc at x if it has a neighbour, joined the right way, among the candidates of the other end.
An open arc is *hard* at x if no vertex that is mapped to x serves it.

Each target vertex x is checked in three steps:

1. `_find_servers`: which candidates serve each open arc, and so which arcs are hard.
2. `_count_shortfall` and `_rate_free_servers`: how many open arcs the mapped preimages of x must
   leave to new ones (x is that many *short*), and how many each free candidate could take over.
3. `_settle_demand`: how many new preimages that takes, and which candidates are of no use.

Every count errs in the candidates' favour, so a demand is never more than a solution needs.
"""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import (
    FREE,
    PREIMAGES,
    REQUIRED,
    STALE,
    WORK,
    Domains,
    free_candidates,
    neighbours,
    remove,
    width,
)
from gmorph.search.prepared import BOTH, Adjacency

# Arcs at a vertex are counted by direction.
LEAVING, ENTERING = 0, 1
# Added to a direction in `reach`, to leave out two-cycles.
ONE_WAY = 2
# Columns of `needs`, to which a direction is added: open arcs, hard arcs, and the shortfall.
OPEN, HARD, SHORT = 0, 2, 4
# Then: new preimages needed; the fewest free servers of a hard arc; whether the row is out of date.
DEMAND, SCARCITY, UNCHECKED = 6, 7, 8
# Rows of `scratch`: by direction, the candidates of the open arcs' other ends; then all that serve.
PARTNERS, SERVING = 0, 2
IMPOSSIBLE = 1 << 30
FAILED, CHECKED, UNFINISHED = range(3)


class Support(NamedTuple):
    """`reach[x]` holds the successors and predecessors of the candidates of x.

    `sufficient[x]` holds the free candidates that could be the only new preimage of x.
    `ability[x, direction, u]` is the most that the free vertex u could take off the SHORT of x.
    While one x is checked, `served[u, direction]` counts the open arcs that u serves, and
    `histogram[direction, k]` the free candidates of ability k.
    """

    reach: Words
    sufficient: Words
    needs: Ints
    ability: Ints
    served: Ints
    histogram: Ints
    scratch: Words
    minimal: bool


def new_support(domains: Domains, minimal: bool) -> Support:
    """With `minimal`, the search may skip mappings that keep a vertex for no purpose."""
    order, words = len(domains.arc_between), domains.sets.shape[1]
    return Support(
        reach=np.zeros((order, 2 * ONE_WAY, words), np.int64),
        sufficient=np.zeros((order, words), np.int64),
        needs=np.zeros((order, UNCHECKED + 1), np.int32),
        ability=np.zeros((order, 2, len(domains.image)), np.int32),
        served=np.zeros((len(domains.image), 2), np.int32),
        histogram=np.zeros((2, order + 1), np.int32),
        scratch=np.zeros((SERVING + 1, words), np.int64),
        minimal=minimal,
    )


@subroutine
def check_support(target: Adjacency, domains: Domains, support: Support, stop: int) -> int:
    """Look again at each target vertex near a change, unless the work reaches `stop` first."""
    for x in range(len(target.labels)):
        if domains.tally[x, STALE]:
            if domains.counters[WORK] > stop:
                return UNFINISHED
            _refresh_reach(target, domains, support, x)
    for x in range(len(target.labels)):
        if support.needs[x, UNCHECKED]:
            if domains.counters[WORK] > stop:
                return UNFINISHED
            _find_servers(target, domains, support, x)
            _count_shortfall(domains, support, x)
            _rate_free_servers(domains, support, x)
            if not _settle_demand(domains, support, x):
                return FAILED
            support.needs[x, UNCHECKED] = 0
    return CHECKED


@inline
def _refresh_reach(target: Adjacency, domains: Domains, support: Support, x: int) -> None:
    """Work out `reach[x]` again. The servers at x and at its neighbours depend on it."""
    reach = support.reach
    for kind in range(2 * ONE_WAY):
        for word in range(width(domains)):
            reach[x, kind, word] = 0
    for source_word in range(width(domains)):
        members = domains.sets[x, source_word]
        domains.counters[WORK] += 4 + 2 * count_bits(members)
        while members:
            u = source_word * 64 + lowest_bit(members)
            members = without_lowest(members)
            for piece in range(domains.first_piece[u], domains.first_piece[u + 1]):
                word, out, into = neighbours(domains, piece)
                reach[x, LEAVING, word] |= out
                reach[x, ENTERING, word] |= into
                reach[x, LEAVING + ONE_WAY, word] |= out & ~into
                reach[x, ENTERING + ONE_WAY, word] |= into & ~out
    domains.tally[x, STALE] = 0
    support.needs[x, UNCHECKED] = 1
    for link in range(target.start[x], target.start[x + 1]):
        support.needs[target.neighbour[link], UNCHECKED] = 1


@inline
def _find_servers(target: Adjacency, domains: Domains, support: Support, x: int) -> None:
    """Go through the open arcs at x. A loop is both a leaving and an entering arc."""
    needs, last = support.needs, target.start[x + 1]
    for word in range(width(domains)):
        for row in range(SERVING + 1):
            support.scratch[row, word] = 0
        support.sufficient[x, word] = free_candidates(domains, x, word)
    needs[x, OPEN] = needs[x, OPEN + 1] = needs[x, HARD] = needs[x, HARD + 1] = 0
    needs[x, SCARCITY] = IMPOSSIBLE
    for link in range(target.start[x], last + target.looped[x]):
        y = target.neighbour[link] if link < last else x
        # A two-cycle of the source can only go to a two-cycle or a loop.
        one_way = ONE_WAY if link < last and target.joined[link] != BOTH else 0
        for direction in range(2):
            arc = domains.arc_between[x, y] if direction == LEAVING else domains.arc_between[y, x]
            if arc >= 0 and not domains.covers[arc]:
                _note_open_arc(domains, support, x, y, direction, 1 - direction + one_way)


@inline
def _note_open_arc(
    domains: Domains, support: Support, x: int, y: int, direction: int, seen_from_y: int
) -> None:
    """The servers of an arc between x and y are the candidates of x that those of y reach.

    Only a new preimage can cover a hard arc, so a candidate that does not serve it is not enough.
    """
    scratch, needs, words = support.scratch, support.needs, width(domains)
    mapped = free = 0
    for word in range(words):
        members = domains.sets[x, word] & support.reach[y, seen_from_y, word]
        mapped |= members & ~domains.sets[FREE, word]
        free += count_bits(members & domains.sets[FREE, word])
        scratch[SERVING, word] |= members
        scratch[PARTNERS + direction, word] |= domains.sets[y, word]
        while members:
            support.served[word * 64 + lowest_bit(members), direction] += 1
            members = without_lowest(members)
    domains.counters[WORK] += 4 * words + free
    needs[x, OPEN + direction] += 1
    if not mapped:
        needs[x, HARD + direction] += 1
        needs[x, SCARCITY] = min(needs[x, SCARCITY], free)
        for word in range(words):
            support.sufficient[x, word] &= support.reach[y, seen_from_y, word]


@inline
def _count_shortfall(domains: Domains, support: Support, x: int) -> None:
    """New preimages must cover the hard arcs, and all that the mapped ones lack the ability for."""
    needs = support.needs
    short_out, short_in = needs[x, OPEN + LEAVING], needs[x, OPEN + ENTERING]
    for word in range(width(domains)):
        members = support.scratch[SERVING, word] & ~domains.sets[FREE, word]
        while members:
            out, into = _take_ability(domains, support, word * 64 + lowest_bit(members))
            members = without_lowest(members)
            short_out -= out
            short_in -= into
    needs[x, SHORT + LEAVING] = max(short_out, needs[x, HARD + LEAVING])
    needs[x, SHORT + ENTERING] = max(short_in, needs[x, HARD + ENTERING])


@inline
def _rate_free_servers(domains: Domains, support: Support, x: int) -> None:
    """Note each one's ability. One that cannot make up the whole shortfall is not sufficient."""
    needs, serving = support.needs, support.scratch[SERVING]
    short_out, short_in = needs[x, SHORT + LEAVING], needs[x, SHORT + ENTERING]
    for direction in range(2):
        for size in range(needs[x, SHORT + direction] + 1):
            support.histogram[direction, size] = 0
        for u in range(len(domains.image)):
            support.ability[x, direction, u] = 0
    for word in range(width(domains)):
        members = serving[word] & domains.sets[FREE, word]
        domains.counters[WORK] += 8 + 6 * count_bits(members)
        lacking = 0
        while members:
            u = word * 64 + lowest_bit(members)
            members = without_lowest(members)
            out, into = _take_ability(domains, support, u)
            out, into = min(out, short_out), min(into, short_in)
            support.ability[x, LEAVING, u], support.ability[x, ENTERING, u] = out, into
            support.histogram[LEAVING, out] += 1
            support.histogram[ENTERING, into] += 1
            lacking |= bit(u) if out + into < short_out + short_in else 0
        support.sufficient[x, word] &= ~lacking


@inline
def _take_ability(domains: Domains, support: Support, u: int) -> tuple[int, int]:
    """A vertex covers no more arcs than it serves, nor than it has partners to cover them with.

    Each partner has one image, and so covers one arc each way. Clears `served[u]` for the next x.
    """
    out = into = 0
    for piece in range(domains.first_piece[u], domains.first_piece[u + 1]):
        word, successors, predecessors = neighbours(domains, piece)
        out += count_bits(successors & support.scratch[PARTNERS + LEAVING, word])
        into += count_bits(predecessors & support.scratch[PARTNERS + ENTERING, word])
    out, into = min(out, support.served[u, LEAVING]), min(into, support.served[u, ENTERING])
    support.served[u, LEAVING] = support.served[u, ENTERING] = 0
    return out, into


@inline
def _settle_demand(domains: Domains, support: Support, x: int) -> bool:
    """Work out how many new preimages x needs, and drop useless candidates. False if too few.

    x needs enough to make up its shortfall each way, one if it has none yet, and two if one would
    do but none is sufficient. A hard arc needs a free server. An *idle* candidate serves no open
    arc, so it never will: deleting it leaves a reduction a reduction, provided that x has another
    preimage, which it has if it is reached or has an open arc. Without merges, the one preimage of
    x has to be sufficient.
    """
    needs = support.needs
    has_open_arcs = needs[x, OPEN + LEAVING] + needs[x, OPEN + ENTERING] > 0
    reached = domains.tally[x, PREIMAGES] > 0
    demand = max(_fewest(support, x, LEAVING), _fewest(support, x, ENTERING), 0 if reached else 1)
    sufficient = candidates = 0
    for word in range(width(domains)):
        idle = domains.sets[FREE, word] & ~support.scratch[SERVING, word]
        if has_open_arcs:
            support.sufficient[x, word] &= ~idle
        lost = 0
        if support.minimal and (reached or has_open_arcs):
            lost = idle & ~domains.sets[REQUIRED, word]
        if domains.injective:
            lost |= domains.sets[FREE, word] & ~support.sufficient[x, word]
        remove(domains, x, word, lost)
        sufficient += count_bits(support.sufficient[x, word])
        candidates += count_bits(free_candidates(domains, x, word))
    needs[x, DEMAND] = demand = 2 if demand == 1 and not sufficient else demand
    servable = needs[x, SCARCITY] > 0
    needs[x, SCARCITY] = min(needs[x, SCARCITY], candidates)
    return servable and demand <= (min(candidates, 1) if domains.injective else candidates)


@inline
def _fewest(support: Support, x: int, direction: int) -> int:
    """How many free candidates it takes, the most able first, to make up what x is short of."""
    short, taken = support.needs[x, SHORT + direction], 0
    for size in range(short, 0, -1):
        if short > 0 and support.histogram[direction, size]:
            count = min(support.histogram[direction, size], (short + size - 1) // size)
            taken += count
            short -= count * size
    return taken if short <= 0 else IMPOSSIBLE
