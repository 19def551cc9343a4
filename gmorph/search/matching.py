"""Counting inside the search: target vertices compete for the free source vertices."""

from typing import NamedTuple

import numpy as np

from gmorph.compiled import inline, step
from gmorph.graphs.packed import Ints
from gmorph.search.bits import Words, bit, count_bits, lowest_bit
from gmorph.search.domains import (
    CULPRIT,
    FREE,
    KEPT,
    WORK,
    Domains,
    free_candidates,
    remove,
    set_word,
    width,
)
from gmorph.search.prepared import Adjacency
from gmorph.search.support import DEMAND, Support

# Rows of `marks`.
UNMATCHED, SEEN, POOL = range(3)
# Columns of `paths`: the queue; how a vertex was reached; when; whether it is short of preimages.
QUEUE, VIA, VISIT, SHORT = range(4)


class Matching(NamedTuple):
    options: Words
    owner: Ints
    finder: Ints
    paths: Ints
    marks: Words
    slack: Ints


def new_matching(domains: Domains, labels: int) -> Matching:
    order, words = len(domains.arc_between), domains.sets.shape[1]
    return Matching(
        options=np.zeros((order, words), np.int64),
        owner=np.zeros(len(domains.image), np.int32),
        finder=np.zeros(len(domains.image), np.int32),
        paths=np.zeros((order, SHORT + 1), np.int32),
        marks=np.zeros((POOL + 1, words), np.int64),
        slack=np.zeros(labels, np.int32),
    )


@step
def check_counts(target: Adjacency, domains: Domains, support: Support, matching: Matching) -> bool:
    """False if the free source vertices cannot meet the demands of the target vertices."""
    for label in range(len(matching.slack)):
        if not _check_label(target, domains, support, matching, label):
            return False
    return True


@inline
def _check_label(
    target: Adjacency, domains: Domains, support: Support, matching: Matching, label: int
) -> bool:
    order, words, marks = len(target.labels), width(domains), matching.marks
    slack = 0
    for word in range(words):
        marks[POOL, word] = 0
    for x in range(order):
        if target.labels[x] == label:
            demand = support.needs[x, DEMAND]
            slack -= demand
            for word in range(words):
                free = free_candidates(domains, x, word)
                marks[POOL, word] |= free
                matching.options[x, word] = (
                    free & support.sufficient[x, word] if demand == 1 else free
                )
    for word in range(words):
        slack += count_bits(marks[POOL, word])
    domains.counters[WORK] += 4 * order * words
    if slack < 0:
        domains.counters[CULPRIT] = -1
        return False
    # A vertex with a demand of one that gets no sufficient candidate takes at least two, and so
    # uses up one of the spare vertices.
    unmet = _match(target, domains, support, matching, label, slack)
    matching.slack[label] = slack - unmet
    if unmet > slack:
        return False
    if unmet == slack:
        _prune_without_slack(target, domains, support, matching, label)
    if slack == 0:
        return True
    for x in range(order):
        if target.labels[x] == label:
            for word in range(words):
                matching.options[x, word] = free_candidates(domains, x, word)
    if _match(target, domains, support, matching, label, np.int64(0)):
        return False
    _prune_hall_set(target, domains, support, matching, label)
    return True


@step
def _match(
    target: Adjacency,
    domains: Domains,
    support: Support,
    matching: Matching,
    label: int,
    tolerated: int,
) -> int:
    """Give each vertex as many of its options as it demands. Returns the demand left unmet."""
    for word in range(width(domains)):
        matching.marks[UNMATCHED, word] = matching.marks[POOL, word]
    for x in range(len(target.labels)):
        matching.paths[x, VISIT] = matching.paths[x, SHORT] = 0
    unmet = visit = 0
    for x in range(len(target.labels)):
        if target.labels[x] == label:
            for _ in range(support.needs[x, DEMAND]):
                visit += 1
                if not _augment(domains, matching, x, visit):
                    matching.paths[x, SHORT] = 1
                    unmet += 1
                    if unmet > tolerated:
                        domains.counters[CULPRIT] = x
                        return unmet
    return unmet


@inline
def _augment(domains: Domains, matching: Matching, root: int, visit: int) -> bool:
    """Breadth-first search for an alternating path from `root` to an unmatched source vertex."""
    paths, marks, words = matching.paths, matching.marks, width(domains)
    for word in range(words):
        marks[SEEN, word] = 0
    paths[0, QUEUE], paths[root, VISIT] = root, visit
    head, tail = 0, 1
    while head < tail:
        x = paths[head, QUEUE]
        head += 1
        domains.counters[WORK] += 4 + words
        for word in range(words):
            unmatched = matching.options[x, word] & marks[UNMATCHED, word]
            if unmatched:
                u = word * 64 + lowest_bit(unmatched)
                marks[UNMATCHED, word] &= ~bit(u)
                matching.owner[u] = x
                while x != root:
                    u = paths[x, VIA]
                    x = matching.finder[u]
                    matching.owner[u] = x
                return True
        for word in range(words):
            members = matching.options[x, word] & ~marks[SEEN, word]
            marks[SEEN, word] |= members
            domains.counters[WORK] += 2 * count_bits(members)
            while members:
                u = word * 64 + lowest_bit(members)
                members &= members - 1
                y = matching.owner[u]
                if paths[y, VISIT] != visit:
                    paths[y, VISIT], paths[y, VIA], paths[tail, QUEUE] = visit, u, y
                    matching.finder[u] = x
                    tail += 1
    return False


@inline
def _prune_without_slack(
    target: Adjacency, domains: Domains, support: Support, matching: Matching, label: int
) -> None:
    """With nothing to spare, a vertex that every largest matching satisfies takes no more than
    its demand, so only from its options; and every candidate is used."""
    paths, marks, words = matching.paths, matching.marks, width(domains)
    tail = 0
    for x in range(len(target.labels)):
        if paths[x, SHORT]:
            paths[tail, QUEUE] = x
            tail += 1
    for word in range(words):
        marks[SEEN, word] = 0
    head = 0
    while head < tail:
        x = paths[head, QUEUE]
        head += 1
        for word in range(words):
            members = matching.options[x, word] & ~marks[SEEN, word]
            marks[SEEN, word] |= members
            while members:
                y = matching.owner[word * 64 + lowest_bit(members)]
                members &= members - 1
                if not paths[y, SHORT]:
                    paths[y, SHORT], paths[tail, QUEUE] = 1, y
                    tail += 1
    for x in range(len(target.labels)):
        if target.labels[x] == label and not paths[x, SHORT]:
            for word in range(words):
                usable = matching.options[x, word] & ~marks[SEEN, word]
                usable = usable if support.needs[x, DEMAND] else 0
                remove(domains, x, word, domains.sets[FREE, word] & ~usable)
    _keep(domains, matching)


@inline
def _prune_hall_set(
    target: Adjacency, domains: Domains, support: Support, matching: Matching, label: int
) -> None:
    """Vertices whose demands add up to all their candidates leave none of them to the others."""
    paths, marks, words = matching.paths, matching.marks, width(domains)
    grown = True
    while grown:
        grown = False
        for word in range(words):
            members = marks[POOL, word] & ~marks[UNMATCHED, word]
            while members:
                u = word * 64 + lowest_bit(members)
                members &= members - 1
                x = matching.owner[u]
                for column in range(words):
                    if matching.options[x, column] & marks[UNMATCHED, column]:
                        marks[UNMATCHED, word] |= bit(u)
                        paths[x, SHORT] = 1
                        grown = True
                        break
    for word in range(words):
        marks[POOL, word] &= ~marks[UNMATCHED, word]
    for x in range(len(target.labels)):
        if target.labels[x] == label and (paths[x, SHORT] or not support.needs[x, DEMAND]):
            for word in range(words):
                remove(domains, x, word, marks[POOL, word])
    _keep(domains, matching)


@inline
def _keep(domains: Domains, matching: Matching) -> None:
    for word in range(width(domains)):
        kept = domains.sets[KEPT, word] | matching.marks[POOL, word]
        set_word(domains, np.int64(KEPT), word, kept)
