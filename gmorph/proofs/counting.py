"""Finding the `hall` and `arcs` steps of a tree proof, for the target vertices of one label."""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit
from gmorph.kernels.compiling import inline, subroutine
from gmorph.proofs.needs import DEMAND, FREE, KEPT, SUFFICIENT, Needs, first, has
from gmorph.proofs.steps import ARCS, HALL, IMPOSSIBLE, NARROWED, NOTHING, THEN, note, strike

# Rows of `claims`.
_WANTS, _STUCK, _RIVAL, _QUEUE, _PARENT, _THROUGH = range(6)
# Rows of `pools`.
_UNUSED, _POOL = range(2)
_UNSEEN = -1


class Counting(NamedTuple):
    """The last claimant stands for the second preimages that the rivals need between them."""

    options: Words
    claims: Ints
    pools: Words
    owner: Ints
    best: Ints


def new_counting(needs: Needs) -> Counting:
    order, (_, vertices, words) = len(needs.numbers), needs.next.shape
    return Counting(
        options=np.zeros((order + 1, words), np.int64),
        claims=np.zeros((_THROUGH + 1, order + 1), np.int32),
        pools=np.zeros((_POOL + 1, words), np.int64),
        owner=np.zeros(vertices, np.int32),
        best=np.zeros(vertices, np.int32),
    )


@subroutine
def count_vertices(
    labels: Ints, label: int, case: Words, needs: Needs, counting: Counting, log: Ints
) -> int:
    """A first matching finds the rivals, and a second the claimants with nothing to spare."""
    options, claims, order, words = counting.options, counting.claims, len(labels), case.shape[1]
    claims[_WANTS, order] = 0
    for x in range(order):
        claims[_WANTS, x] = labels[x] == label and needs.numbers[x, DEMAND] == 1
        for word in range(words):
            options[x, word] = needs.sets[x, SUFFICIENT, word]
    claims[_WANTS, order] = _match(case, counting, order)
    for word in range(words):
        options[order, word] = 0
    for x in range(order):
        claims[_RIVAL, x] = claims[_STUCK, x]
        claims[_WANTS, x] = needs.numbers[x, DEMAND] if labels[x] == label else 0
        for word in range(words):
            options[x, word] = case[x, word] & case[FREE, word]
            options[order, word] |= options[x, word] if claims[_RIVAL, x] else 0
    outcome = IMPOSSIBLE if _match(case, counting, 1) else _mark_tight(counting)
    for x in range(order):
        claims[_RIVAL, x] &= claims[_STUCK, order]
        claims[_STUCK, x] |= claims[_RIVAL, x]
    if outcome == NARROWED:
        outcome = _use_up_pool(case, needs, counting)
    for row, mark in ((_STUCK, HALL), (_RIVAL, THEN)):
        if outcome != NOTHING:
            note(log, mark)
            for x in range(order):
                if claims[row, x]:
                    note(log, x)
    return outcome


@subroutine
def _match(case: Words, counting: Counting, enough: int) -> int:
    """How many claims go unmet, up to `enough`. Claimants in their way are marked as stuck."""
    claims, unmet = counting.claims, 0
    for word in range(case.shape[1]):
        counting.pools[_UNUSED, word] = case[FREE, word]
    for x in range(claims.shape[1]):
        claims[_STUCK, x], claims[_PARENT, x] = 0, _UNSEEN
    for x in range(claims.shape[1]):
        for _ in range(claims[_WANTS, x]):
            unmet += not _take_one_more(counting, x)
            if unmet == enough:
                return unmet
    return unmet


@inline
def _take_one_more(counting: Counting, root: int) -> bool:
    """Look for a chain of claimants that each take from the next, and the last an unused vertex."""
    claims, options, unused = counting.claims, counting.options, counting.pools[_UNUSED]
    claims[_QUEUE, 0] = claims[_PARENT, root] = root
    done, queued, u, x = 0, 1, -1, root
    while done < queued and u < 0:
        x = claims[_QUEUE, done]
        done += 1
        for word in range(len(unused)):
            if u < 0 and options[x, word] & unused[word]:
                u = 64 * word + lowest_bit(options[x, word] & unused[word])
        for word in range(len(unused) if u < 0 else 0):
            members = options[x, word]
            while members:
                v, members = first(word, members)
                y = counting.owner[v]
                if claims[_PARENT, y] == _UNSEEN:
                    claims[_PARENT, y], claims[_THROUGH, y], claims[_QUEUE, queued] = x, v, y
                    queued += 1
    if u >= 0:
        unused[u >> 6] ^= bit(u)
        counting.owner[u] = x
        while x != root:
            counting.owner[claims[_THROUGH, x]] = claims[_PARENT, x]
            x = claims[_PARENT, x]
    for place in range(queued):
        claims[_PARENT, claims[_QUEUE, place]] = _UNSEEN
        claims[_STUCK, claims[_QUEUE, place]] |= u < 0
    return u >= 0


@inline
def _mark_tight(counting: Counting) -> int:
    """Mark as stuck the claimants that could not take one more. Their options are the pool."""
    claims, options, pool = counting.claims, counting.options, counting.pools[_POOL]
    for x in range(len(options)):
        claims[_STUCK, x] = claims[_WANTS, x] > 0
    while True:
        for word in range(len(pool)):
            pool[word] = 0
        for x in range(len(options)):
            for word in range(len(pool) if claims[_STUCK, x] else 0):
                if options[x, word] & counting.pools[_UNUSED, word]:
                    claims[_STUCK, x] = 0
            for word in range(len(pool) if claims[_STUCK, x] else 0):
                pool[word] |= options[x, word]
        size = loose = 0
        for word in range(len(pool)):
            members = pool[word] & ~counting.pools[_UNUSED, word]
            size += count_bits(pool[word])
            loose |= pool[word] ^ members
            while members:
                u, members = first(word, members)
                if not claims[_STUCK, counting.owner[u]]:
                    counting.pools[_UNUSED, word] |= bit(u)
                    loose = 1
        if not loose:
            return NARROWED if size else NOTHING


@inline
def _use_up_pool(case: Words, needs: Needs, counting: Counting) -> int:
    claims, outcome = counting.claims, NOTHING
    for word in range(case.shape[1]):
        pool = counting.pools[_POOL, word]
        outcome |= pool & ~case[KEPT, word] != 0
        case[KEPT, word] |= pool
        for x in range(len(needs.numbers)):
            if not claims[_STUCK, x]:
                outcome |= strike(case, x, word, pool)
            elif claims[_WANTS, x] == 1 and not claims[_RIVAL, x]:
                outcome |= strike(case, x, word, pool & ~needs.sets[x, SUFFICIENT, word])
    return outcome


@subroutine
def count_arcs(
    labels: Ints, label: int, ways: int, case: Words, needs: Needs, best: Ints, log: Ints
) -> int:
    """`ways` has a bit for out and one for in."""
    out, into, start = ways & 1, ways >> 1, log[0]
    note(log, ARCS)
    spare = 0
    for u in range(len(best)):
        best[u] = 0
    for x in range(len(labels)):
        short = out * needs.numbers[x, 0] + into * needs.numbers[x, 1]
        if labels[x] == label and short:
            note(log, x)
            spare -= short
            for u in range(len(best)):
                best[u] = max(best[u], out * needs.ability[x, 0, u] + into * needs.ability[x, 1, u])
    for u in range(len(best)):
        spare += best[u]
    outcome = IMPOSSIBLE if spare < 0 else NOTHING
    for u in range(len(best) if spare >= 0 else 0):
        if best[u] > spare:
            outcome |= not has(case, KEPT, u)
            case[KEPT, u >> 6] |= bit(u)
            for x in range(len(labels)):
                if out * needs.ability[x, 0, u] + into * needs.ability[x, 1, u] < best[u] - spare:
                    outcome |= strike(case, x, u >> 6, bit(u))
    note(log, THEN)
    for way in range(1 - out, 1 + into):
        note(log, way)
    if outcome == NOTHING:
        log[0] = start
    return outcome
