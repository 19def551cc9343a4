"""The state of a complete search: which source vertices may still go to each target vertex."""

from typing import NamedTuple

import numpy as np

from gmorph.compiled import inline, step
from gmorph.graphs.packed import DELETED, Ints
from gmorph.search.bits import Words, as_words, bit
from gmorph.search.prepared import IN, OUT, Adjacency, Prepared
from gmorph.search.problem import Restriction

# The first index of `neighbours`: direction, plus ONE_WAY to leave out two-cycles.
SUCCESSORS, PREDECESSORS, ONE_WAY = 0, 1, 2
# Rows of `sets` after those of the target vertices, counted from the end.
FREE, KEPT, REQUIRED = -1, -2, -3
# Entries of `counters`.
TRAIL, MAPPED, WORK, CHANGES, OPEN_ARCS, CULPRIT = range(6)
# Columns of `tally`.
PREIMAGES, STALE = range(2)


class Domains(NamedTuple):
    """`sets[x]` holds the source vertices that are mapped to x, or still may be.

    FREE vertices are not mapped yet; the caller wants REQUIRED ones kept, and
    KEPT ones are those and any others that no solution can do without. Every change to `sets` goes on
    the trail, so that it can be undone. A row is STALE when what was derived from it is out of date.
    """

    neighbours: Words
    arc_between: Ints
    sets: Words
    image: Ints
    covers: Ints
    tally: Ints
    mapped: Ints
    trail: Words
    counters: Words
    injective: bool


def new_domains(
    source: Prepared, target: Prepared, restriction: Restriction, injective: bool
) -> Domains:
    everyone = np.ones(source.order, np.bool_)
    sets = as_words(
        np.vstack([restriction.allowed.T, restriction.keep, restriction.keep, everyone])
    )
    tally = np.zeros((len(sets), STALE + 1), np.int32)
    tally[:, STALE] = 1
    counters = np.zeros(CULPRIT + 1, np.int64)
    counters[OPEN_ARCS] = len(target.packed.tails)
    # Each entry of the trail flips at least one bit, and no bit flips twice on a branch.
    longest_trail = np.count_nonzero(restriction.allowed) + 2 * source.order
    return Domains(
        neighbours=_neighbour_sets(source),
        arc_between=target.arc_table(),
        sets=sets,
        image=np.full(source.order, DELETED, np.int32),
        covers=np.zeros(len(target.packed.tails), np.int32),
        tally=tally,
        mapped=np.empty(source.order, np.int32),
        trail=np.empty((longest_trail, 3), np.int64),
        counters=counters,
        injective=injective,
    )


def _neighbour_sets(graph: Prepared) -> Words:
    if _neighbour_sets not in graph.memo:
        arcs = np.zeros((graph.order, graph.order), np.bool_)
        arcs[graph.packed.tails, graph.packed.heads] = True
        out, into = as_words(arcs), as_words(arcs.T)
        graph.memo[_neighbour_sets] = np.stack([out, into, out & ~into, into & ~out])
    return graph.memo[_neighbour_sets]


@inline
def width(domains: Domains) -> int:
    return domains.sets.shape[1]


@inline
def holds(domains: Domains, row: int, u: int) -> bool:
    return domains.sets[row, u >> 6] & bit(u) != 0


@inline
def set_word(domains: Domains, row: int, word: int, value: int) -> None:
    if value != domains.sets[row, word]:
        top = domains.counters[TRAIL]
        domains.trail[top, 0] = row
        domains.trail[top, 1] = word
        domains.trail[top, 2] = domains.sets[row, word]
        domains.counters[TRAIL] = top + 1
        domains.counters[CHANGES] += 1
        domains.sets[row, word] = value
        domains.tally[row, STALE] = 1


@inline
def remove(domains: Domains, x: int, word: int, members: int) -> None:
    set_word(domains, x, word, domains.sets[x, word] & ~members)


@inline
def free_candidates(domains: Domains, x: int, word: int) -> int:
    return domains.sets[x, word] & domains.sets[FREE, word]


@step
def assign(source: Adjacency, target: Adjacency, domains: Domains, u: int, x: int) -> None:
    """Send the free candidate u to x, and withdraw the candidates that this rules out."""
    for y in range(len(target.labels)):
        # No arc of the source may go to a non-arc; an injection may not leave an arc uncovered.
        to_y, from_y = domains.arc_between[x, y] >= 0, domains.arc_between[y, x] >= 0
        for word in range(width(domains)):
            out = domains.neighbours[SUCCESSORS, u, word]
            into = domains.neighbours[PREDECESSORS, u, word]
            lost = (0 if to_y else out) | (0 if from_y else into)
            if domains.injective:
                lost |= -1 if y == x else (~out if to_y else 0) | (~into if from_y else 0)
            if word == u >> 6:
                lost = lost & ~bit(u) if y == x else lost | bit(u)
            remove(domains, y, word, lost)
    remove(domains, np.int64(FREE), u >> 6, bit(u))
    domains.image[u] = x
    domains.mapped[domains.counters[MAPPED]] = u
    domains.counters[MAPPED] += 1
    domains.counters[WORK] += len(target.labels) * width(domains)
    _count_covers(source, domains, u, np.int64(1))


@step
def undo(source: Adjacency, domains: Domains, trail: int, mapped: int) -> None:
    """Go back to the moment at which the trail and the list of mapped vertices had these lengths."""
    for top in range(domains.counters[TRAIL] - 1, trail - 1, -1):
        row = domains.trail[top, 0]
        domains.sets[row, domains.trail[top, 1]] = domains.trail[top, 2]
        domains.tally[row, STALE] = 1
    for top in range(domains.counters[MAPPED] - 1, mapped - 1, -1):
        u = np.int64(domains.mapped[top])
        _count_covers(source, domains, u, np.int64(-1))
        domains.image[u] = DELETED
    domains.counters[TRAIL] = trail
    domains.counters[MAPPED] = mapped


@step
def _count_covers(source: Adjacency, domains: Domains, u: int, sign: int) -> None:
    x = domains.image[u]
    domains.tally[x, PREIMAGES] += sign
    domains.tally[x, STALE] = 1
    if source.looped[u]:
        _count_cover(domains, domains.arc_between[x, x], sign)
    for link in range(source.start[u], source.start[u + 1]):
        y = domains.image[source.neighbour[link]]
        if y != DELETED:
            if source.joined[link] & OUT:
                _count_cover(domains, domains.arc_between[x, y], sign)
            if source.joined[link] & IN:
                _count_cover(domains, domains.arc_between[y, x], sign)


@inline
def _count_cover(domains: Domains, arc: int, sign: int) -> None:
    was_open = domains.covers[arc] == 0
    domains.covers[arc] += sign
    domains.counters[OPEN_ARCS] += (domains.covers[arc] == 0) - was_open
