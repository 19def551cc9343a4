"""Counting inside the search: target vertices compete for the free source vertices.

A source vertex has one image, so in a solution the target vertices take disjoint sets of free
vertices. `support.py` says how many each *demands*, and which candidates are *sufficient* alone.

1. Try to give each vertex that demands one preimage a sufficient one. Where rivals have too few
   between them, one of that group needs a second preimage, though it is not known which.
2. Give each vertex as many candidates as it demands, and each group one more. A solution would be
   such a matching, so if there is none the branch fails.
3. Candidates that some claimants use up between them are of no use to the others.
"""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import (
    FREE,
    WORK,
    Domains,
    free_candidates,
    insist_on,
    remove,
    width,
)
from gmorph.search.complete.support import DEMAND, Support

# Rows of `marks`: the free vertices that nobody owns, and those that a search for a path has met.
UNMATCHED, SEEN = range(2)
# Columns of `claims`: how many options the claimant wants; whether it went short; the first group
# that it is in; whether it could have one more.
WANTED, UNMET, GROUP, LOOSE = range(4)
# For the search for a path: its queue; the vertex that the claimant would give up; its last visit.
QUEUE, VIA, VISIT = range(4, 7)
NO_GROUP = -1


class Matching(NamedTuple):
    """Claimants are the target vertices, then the groups. Each has a row of `options`.

    `owner[u]` is the claimant that has u, and `finder[u]` the one that would take it over.
    """

    options: Words
    claims: Ints
    owner: Ints
    finder: Ints
    marks: Words


def new_matching(domains: Domains) -> Matching:
    claimants, words = 2 * len(domains.arc_between), domains.sets.shape[1]
    return Matching(
        options=np.zeros((claimants, words), np.int64),
        claims=np.zeros((claimants, VISIT + 1), np.int32),
        owner=np.zeros(len(domains.image), np.int32),
        finder=np.zeros(len(domains.image), np.int32),
        marks=np.zeros((SEEN + 1, words), np.int64),
    )


@subroutine
def check_counts(domains: Domains, support: Support, matching: Matching) -> bool:
    """False if the free source vertices cannot meet the demands of the target vertices."""
    order, words, claims = len(support.needs), width(domains), matching.claims
    for x in range(order):
        claims[x, WANTED] = support.needs[x, DEMAND] == 1
        claims[x, GROUP] = NO_GROUP
        for word in range(words):
            matching.options[x, word] = support.sufficient[x, word] & domains.sets[x, word]
    claimants = order
    if not _match(domains, matching, order, True):
        claimants += _form_groups(domains, matching, order)
    for x in range(order):
        claims[x, WANTED] = support.needs[x, DEMAND]
        for word in range(words):
            matching.options[x, word] = free_candidates(domains, x, word)
    if not _match(domains, matching, claimants, False):
        return False
    _mark_spare(domains, matching, claimants)
    _reserve_used_up(domains, support, matching)
    return True


@subroutine
def _match(domains: Domains, matching: Matching, claimants: int, persist: bool) -> bool:
    """Give each claimant as many options as it wants. False if one goes short.

    With `persist` the others are still served, so that the matching is a largest one.
    """
    claims = matching.claims
    for word in range(width(domains)):
        matching.marks[UNMATCHED, word] = domains.sets[FREE, word]
    for x in range(claimants):
        claims[x, VISIT] = claims[x, UNMET] = 0
    satisfied, visit = True, 0
    for x in range(claimants):
        for _ in range(claims[x, WANTED]):
            visit += 1
            if not _augment(domains, matching, x, visit):
                if not persist:
                    return False
                claims[x, UNMET] = 1
                satisfied = False
    return satisfied


@inline
def _augment(domains: Domains, matching: Matching, root: int, visit: int) -> bool:
    """Breadth-first search for an alternating path from `root` to an unmatched source vertex.

    The last claimant on the path takes that vertex, and each passes one of its own back.
    """
    claims, marks, words = matching.claims, matching.marks, width(domains)
    for word in range(words):
        marks[SEEN, word] = 0
    claims[0, QUEUE], claims[root, VISIT] = root, visit
    head, tail = 0, 1
    while head < tail:
        x = claims[head, QUEUE]
        head += 1
        domains.counters[WORK] += 6 + 2 * words
        for word in range(words):
            unmatched = matching.options[x, word] & marks[UNMATCHED, word]
            if unmatched:
                u = word * 64 + lowest_bit(unmatched)
                marks[UNMATCHED, word] &= ~bit(u)
                matching.owner[u] = x
                while x != root:
                    u = claims[x, VIA]
                    x = matching.finder[u]
                    matching.owner[u] = x
                return True
        for word in range(words):
            members = matching.options[x, word] & ~marks[SEEN, word]
            marks[SEEN, word] |= members
            domains.counters[WORK] += 2 * count_bits(members)
            while members:
                u = word * 64 + lowest_bit(members)
                members = without_lowest(members)
                y = matching.owner[u]
                if claims[y, VISIT] != visit:
                    claims[y, VISIT], claims[y, VIA], claims[tail, QUEUE] = visit, u, y
                    matching.finder[u] = x
                    tail += 1
    return False


@inline
def _form_groups(domains: Domains, matching: Matching, order: int) -> int:
    """Make a group of each vertex that went short and those that its alternating paths reach.

    The matching is a largest one, so every sufficient candidate of a group's members is owned
    within the group. Any k groups therefore have k too few between them, and in a solution k of
    their members take a second preimage. By Hall's theorem each group has such a member to itself,
    and so may claim one more of its members' candidates. Returns the number of groups.
    """
    claims, options, words = matching.claims, matching.options, width(domains)
    group = order
    for root in range(order):
        if not claims[root, UNMET]:
            continue
        claims[group, WANTED] = 1
        for word in range(words):
            options[group, word] = matching.marks[SEEN, word] = 0
        claims[0, QUEUE], claims[root, GROUP] = root, group
        head, tail = 0, 1
        while head < tail:
            x = claims[head, QUEUE]
            head += 1
            for word in range(words):
                options[group, word] |= free_candidates(domains, x, word)
                members = options[x, word] & ~matching.marks[SEEN, word]
                matching.marks[SEEN, word] |= members
                domains.counters[WORK] += 4 + 2 * count_bits(members)
                while members:
                    y = matching.owner[word * 64 + lowest_bit(members)]
                    members = without_lowest(members)
                    if claims[y, GROUP] == NO_GROUP:
                        claims[y, GROUP], claims[tail, QUEUE] = group, y
                        tail += 1
                    # An earlier group's options stand for all that can be reached from y.
                    for column in range(words):
                        options[group, column] |= options[claims[y, GROUP], column]
        group += 1
    return group - order


@inline
def _mark_spare(domains: Domains, matching: Matching, claimants: int) -> None:
    """Add to UNMATCHED every vertex that some other matching leaves over.

    A claimant with such a vertex among its options is LOOSE: it could give up any that it owns.
    """
    claims, marks, words = matching.claims, matching.marks, width(domains)
    for x in range(claimants):
        claims[x, LOOSE] = 0
    grown = True
    while grown:
        grown = False
        for word in range(words):
            members = domains.sets[FREE, word] & ~marks[UNMATCHED, word]
            domains.counters[WORK] += 3 * count_bits(members)
            while members:
                u = word * 64 + lowest_bit(members)
                members = without_lowest(members)
                x = matching.owner[u]
                for column in range(words):
                    if matching.options[x, column] & marks[UNMATCHED, column]:
                        marks[UNMATCHED, word] |= bit(u)
                        claims[x, LOOSE] = 1
                        grown = True
                        break


@inline
def _reserve_used_up(domains: Domains, support: Support, matching: Matching) -> None:
    """The claimants that are not LOOSE have just as many options between them as they want.

    So all those options are kept, none goes to another target vertex, and each such claimant takes
    exactly its demand. If that is one, and no group claims a second for it, it is a sufficient one.
    """
    claims = matching.claims
    for word in range(width(domains)):
        used_up = domains.sets[FREE, word] & ~matching.marks[UNMATCHED, word]
        if not used_up:
            continue
        insist_on(domains, word, used_up)
        for x in range(len(support.needs)):
            if claims[x, LOOSE] or not claims[x, WANTED]:
                remove(domains, x, word, used_up)
            elif claims[x, WANTED] == 1 and claims[x, GROUP] == NO_GROUP:
                remove(domains, x, word, used_up & ~support.sufficient[x, word])
