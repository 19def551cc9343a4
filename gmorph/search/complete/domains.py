"""The state of a complete search: which source vertices may still go to each target vertex."""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, as_flags, as_words, bit
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.search.prepared import BOTH, IN, OUT, Adjacency, Prepared
from gmorph.search.problem import Restriction

# Columns of `pieces`: a word's index, and the successors and predecessors that lie in that word.
WORD, SUCCESSORS, PREDECESSORS = range(3)
# Rows of `sets` after those of the target vertices, counted from the end.
FREE, KEPT, REQUIRED = -1, -2, -3
# Entries of `counters`.
TRAIL, MAPPED, WORK, CHANGES = range(4)
# Columns of `tally`.
PREIMAGES, STALE = range(2)


class Domains(NamedTuple):
    """`sets[x]` holds the source vertices that are mapped to x, or still may be.

    FREE vertices are not mapped yet; the caller wants REQUIRED ones kept; KEPT ones are those and
    any others that no solution can do without. Every change to `sets` goes on the trail, so that it
    can be undone. A row is STALE when what was derived from it is out of date.
    """

    first_piece: Ints
    pieces: Words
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
    # Each entry of the trail flips at least one bit, and no bit flips twice on a branch.
    longest_trail = np.count_nonzero(restriction.allowed) + 2 * source.order
    first_piece, pieces = _neighbour_pieces(source)
    return Domains(
        first_piece=first_piece,
        pieces=pieces,
        arc_between=target.arc_table(),
        sets=sets,
        image=np.full(source.order, DELETED, np.int32),
        covers=np.zeros(len(target.packed.tails), np.int32),
        tally=tally,
        mapped=np.empty(source.order, np.int32),
        trail=np.empty((longest_trail, 3), np.int64),
        counters=np.zeros(CHANGES + 1, np.int64),
        injective=injective,
    )


def earlier_restriction(domains: Domains, trail: int) -> Restriction:
    """The candidates, and the vertices that must stay, when the trail had this length."""
    sets = domains.sets.copy()
    _rewind(domains, sets, trail)
    table = as_flags(sets, len(domains.image))
    return Restriction(table[:REQUIRED].T, table[KEPT] | ~table[FREE])


@kernel
def _rewind(domains: Domains, sets: Words, trail: int) -> None:
    for top in range(domains.counters[TRAIL] - 1, trail - 1, -1):
        sets[domains.trail[top, 0], domains.trail[top, 1]] = domains.trail[top, 2]


def _neighbour_pieces(graph: Prepared) -> tuple[Ints, Words]:
    """Each vertex's neighbours as a set from which the empty words are left out."""
    if _neighbour_pieces not in graph.memo:
        start, neighbour, joined = graph.adjacency[2:5]
        loops = np.flatnonzero(graph.adjacency.looped)
        near = np.append(np.repeat(np.arange(graph.order), np.diff(start)), loops)
        far: Words = np.append(neighbour, loops)
        joined = np.append(joined, np.full(len(loops), BOTH))
        keys, piece = np.unique((near << 32) + (far >> 6), return_inverse=True)
        pieces = np.zeros((len(keys), PREDECESSORS + 1), np.int64)
        pieces[:, WORD] = keys & 0xFFFFFFFF
        for column, way in ((SUCCESSORS, OUT), (PREDECESSORS, IN)):
            np.bitwise_or.at(pieces[:, column], piece, np.where(joined & way, 1 << (far & 63), 0))
        first = np.searchsorted(keys >> 32, np.arange(graph.order + 1)).astype(np.int32)
        graph.memo[_neighbour_pieces] = first, pieces
    return graph.memo[_neighbour_pieces]


@inline
def width(domains: Domains) -> int:
    return domains.sets.shape[1]


@inline
def neighbours(domains: Domains, piece: int) -> tuple[int, int, int]:
    pieces = domains.pieces
    return pieces[piece, WORD], pieces[piece, SUCCESSORS], pieces[piece, PREDECESSORS]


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
def insist_on(domains: Domains, word: int, members: int) -> None:
    """Note that no solution deletes these vertices."""
    set_word(domains, KEPT, word, domains.sets[KEPT, word] | members)


@inline
def free_candidates(domains: Domains, x: int, word: int) -> int:
    return domains.sets[x, word] & domains.sets[FREE, word]


@subroutine
def assign(source: Adjacency, domains: Domains, u: int, x: int) -> None:
    """Send the free candidate u to x, and withdraw the candidates that this rules out."""
    for y in range(len(domains.arc_between)):
        to_y, from_y = domains.arc_between[x, y] >= 0, domains.arc_between[y, x] >= 0
        if y != x:
            remove(domains, y, u >> 6, bit(u))
        # No arc may go to a non-arc.
        for piece in range(domains.first_piece[u], domains.first_piece[u + 1]):
            word, out, into = neighbours(domains, piece)
            remove(domains, y, word, (0 if to_y else out) | (0 if from_y else into))
    for word in range(width(domains) if domains.injective else 0):
        remove(domains, x, word, ~bit(u) if word == u >> 6 else -1)
    remove(domains, FREE, u >> 6, bit(u))
    domains.image[u] = x
    domains.mapped[domains.counters[MAPPED]] = u
    domains.counters[MAPPED] += 1
    domains.counters[WORK] += 8 * len(domains.arc_between)
    _count_covers(source, domains, u, 1)


@subroutine
def undo(source: Adjacency, domains: Domains, trail: int, mapped: int) -> None:
    """Go back to when the trail and the list of mapped vertices had these lengths."""
    for top in range(domains.counters[TRAIL] - 1, trail - 1, -1):
        row = domains.trail[top, 0]
        domains.sets[row, domains.trail[top, 1]] = domains.trail[top, 2]
        domains.tally[row, STALE] = 1
    for top in range(domains.counters[MAPPED] - 1, mapped - 1, -1):
        u = domains.mapped[top]
        _count_covers(source, domains, u, -1)
        domains.image[u] = DELETED
    domains.counters[TRAIL] = trail
    domains.counters[MAPPED] = mapped


@subroutine
def _count_covers(source: Adjacency, domains: Domains, u: int, sign: int) -> None:
    x = domains.image[u]
    domains.tally[x, PREIMAGES] += sign
    domains.tally[x, STALE] = 1
    if source.looped[u]:
        domains.covers[domains.arc_between[x, x]] += sign
    for link in range(source.start[u], source.start[u + 1]):
        y = domains.image[source.neighbour[link]]
        if y != DELETED:
            if source.joined[link] & OUT:
                domains.covers[domains.arc_between[x, y]] += sign
            if source.joined[link] & IN:
                domains.covers[domains.arc_between[y, x]] += sign
