"""What each target vertex needs of its new preimages: `checker.Needs`, compiled.

The prover must come to exactly the checker's numbers, so this follows the definitions given there.
"""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, as_words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.prepared import BOTH, Adjacency, Prepared

# A case is an array of sets: the candidates of each target vertex, then these.
FREE, KEPT = -1, -2
# Added to a way (0 for out, 1 for in) to leave out two-cycles, or vertices that are not mapped.
ONE_WAY, PLACED = 2, 4
# Columns of `numbers`. The first two are what is short, by way.
DEMAND, OPEN, SCARCITY, OUTDATED = range(2, 6)
# Rows of `sets[x]`: the candidates and free candidates last seen, then what follows from them.
_SEEN, _SEEN_FREE, SUFFICIENT, IDLE = range(4)


class Needs(NamedTuple):
    """`next[way, u]` holds the neighbours of u, and `reach[x, way]` those of x's candidates."""

    next: Words
    reach: Words
    sets: Words
    numbers: Ints
    ability: Ints
    partners: Words
    histogram: Ints


def new_needs(source: Prepared, target: Prepared) -> Needs:
    arcs = np.zeros((source.order, source.order), np.bool_)
    arcs[source.packed.tails, source.packed.heads] = True
    out, into = as_words(arcs), as_words(arcs.T)
    order, words = target.order, out.shape[1]
    return Needs(
        next=np.array([out, into, out & ~into, into & ~out]),
        reach=np.zeros((order, PLACED + 2, words), np.int64),
        # No case has mapped vertices that are not candidates, so all starts out of date.
        sets=np.tile(np.array([[0], [-1], [0], [0]], np.int64), (order, 1, words)),
        numbers=np.zeros((order, OUTDATED + 1), np.int32),
        ability=np.zeros((order, 2, source.order), np.int32),
        partners=np.zeros(words, np.int64),
        histogram=np.zeros(order + 1, np.int32),
    )


@inline
def first(word: int, members: int) -> tuple[int, int]:
    """The lowest member of a set's word, and the word without it."""
    return 64 * word + lowest_bit(members), without_lowest(members)


@inline
def has(case: Words, row: int, u: int) -> bool:
    return case[row, u >> 6] & bit(u) != 0


@subroutine
def update_needs(target: Adjacency, case: Words, needs: Needs) -> None:
    for x in range(len(target.labels)):
        changed = False
        for word in range(case.shape[1]):
            for row, now in (
                (_SEEN, case[x, word]),
                (_SEEN_FREE, case[x, word] & case[FREE, word]),
            ):
                changed |= needs.sets[x, row, word] != now
                needs.sets[x, row, word] = now
        if changed:
            _update_reach(case, needs, x)
            needs.numbers[x, OUTDATED] = 1
            for link in range(target.start[x], target.start[x + 1]):
                needs.numbers[target.neighbour[link], OUTDATED] = 1
    for x in range(len(target.labels)):
        if needs.numbers[x, OUTDATED]:
            _derive(target, case, needs, x)


@inline
def _update_reach(case: Words, needs: Needs, x: int) -> None:
    words = case.shape[1]
    for way in range(PLACED + 2):
        for column in range(words):
            needs.reach[x, way, column] = 0
    for word in range(words):
        members = case[x, word]
        while members:
            u, members = first(word, members)
            for way in range(PLACED if has(case, FREE, u) else PLACED + 2):
                for column in range(words):
                    needs.reach[x, way, column] |= needs.next[way % PLACED, u, column]


@inline
def _derive(target: Adjacency, case: Words, needs: Needs, x: int) -> None:
    numbers, sets = needs.numbers, needs.sets
    mapped = options = 0
    for word in range(case.shape[1]):
        sets[x, SUFFICIENT, word] = sets[x, IDLE, word] = case[x, word] & case[FREE, word]
        mapped |= case[x, word] & ~case[FREE, word]
        options += count_bits(case[x, word] & case[FREE, word])
    numbers[x, OPEN] = numbers[x, OUTDATED] = 0
    numbers[x, SCARCITY] = options
    demand = 0 if mapped else 1
    for way in range(2):
        arcs, hard = _count_served(target, case, needs, x, way)
        numbers[x, OPEN] += arcs
        demand = max(demand, _rate(case, needs, x, way, arcs, hard))
        if hard and not numbers[x, SCARCITY]:
            demand = needs.ability.shape[2] + 1
    sufficient = 0
    for word in range(case.shape[1]):
        sufficient |= sets[x, SUFFICIENT, word]
        if not mapped and not numbers[x, OPEN]:
            sets[x, IDLE, word] = 0
    numbers[x, DEMAND] = 2 if demand == 1 and not sufficient else demand


@inline
def _count_served(
    target: Adjacency, case: Words, needs: Needs, x: int, way: int
) -> tuple[int, int]:
    """The open and the hard arcs. Leaves in `ability` how many each candidate serves."""
    words, end = case.shape[1], target.start[x + 1]
    for u in range(needs.ability.shape[2]):
        needs.ability[x, way, u] = 0
    for word in range(words):
        needs.partners[word] = 0
    arcs = hard = 0
    for link in range(target.start[x], end + target.looped[x]):
        y, joined = (target.neighbour[link], target.joined[link]) if link < end else (x, BOTH)
        covered = 0
        for word in range(words):
            covered |= case[x, word] & ~case[FREE, word] & needs.reach[y, PLACED + 1 - way, word]
        if covered or not joined >> way & 1:
            continue
        back = 1 - way + (0 if joined == BOTH else ONE_WAY)
        by_mapped = by_free = 0
        for word in range(words):
            servers = case[x, word] & needs.reach[y, back, word]
            by_mapped |= servers & ~case[FREE, word]
            by_free += count_bits(servers)
            needs.sets[x, IDLE, word] &= ~servers
            needs.partners[word] |= case[y, word]
            while servers:
                u, servers = first(word, servers)
                needs.ability[x, way, u] += 1
        arcs += 1
        if not by_mapped:
            hard += 1
            needs.numbers[x, SCARCITY] = min(needs.numbers[x, SCARCITY], by_free)
            for word in range(words):
                needs.sets[x, SUFFICIENT, word] &= needs.reach[y, back, word]
    return arcs, hard


@inline
def _rate(case: Words, needs: Needs, x: int, way: int, arcs: int, hard: int) -> int:
    """Settle what is short and the free candidates' abilities. Gives the fewest that suffice."""
    ability, short = needs.ability[x, way], arcs
    for word in range(case.shape[1] if arcs else 0):
        members = case[x, word]
        while members:
            u, members = first(word, members)
            partners = 0
            for column in range(case.shape[1]):
                partners += count_bits(needs.next[way, u, column] & needs.partners[column])
            ability[u] = min(ability[u], partners)
            if not has(case, FREE, u):
                short -= ability[u]
                ability[u] = 0
    needs.numbers[x, way] = short = max(short, hard)
    for size in range(short + 1):
        needs.histogram[size] = 0
    for word in range(case.shape[1] if arcs else 0):
        members = case[x, word] & case[FREE, word]
        while members:
            u, members = first(word, members)
            ability[u] = min(ability[u], short)
            needs.histogram[ability[u]] += 1
            if ability[u] < short:
                needs.sets[x, SUFFICIENT, word] &= ~bit(u)
    taken, size = 0, short
    while short > 0 and size > 0:
        if needs.histogram[size]:
            needs.histogram[size] -= 1
            short, taken = short - size, taken + 1
        else:
            size -= 1
    return taken if short <= 0 else len(ability) + 1
