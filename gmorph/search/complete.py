"""Complete search: proves that there is no reduction, or lists them all.

Each branch maps a source vertex to a target vertex, or forbids that. Vertices that are still free
when the target is covered are deleted.
"""

from typing import NamedTuple

import numpy as np

from gmorph.compiled import inline, kernel, step
from gmorph.graphs.packed import Ints
from gmorph.search.bits import Words, bit, count_bits, lowest_bit, random_below, random_state
from gmorph.search.domains import (
    CHANGES,
    CULPRIT,
    FREE,
    KEPT,
    MAPPED,
    OPEN_ARCS,
    TRAIL,
    WORK,
    Domains,
    assign,
    free_candidates,
    new_domains,
    remove,
    undo,
    width,
)
from gmorph.search.matching import Matching, check_counts, new_matching
from gmorph.search.prepared import Adjacency, Prepared
from gmorph.search.problem import Restriction
from gmorph.search.support import DEMAND, OPEN, SCARCITY, Support, check_support, new_support

KNOBS = np.zeros(8, np.int64)
PAUSED, FOUND, EXHAUSTED = range(3)
# Columns of `path`.
VERTEX, IMAGE, TRAIL_LENGTH, MAPPED_LENGTH = range(4)
# Entries of `progress`.
DEPTH, AT_DEAD_END, NODES = range(3)


class Tree(NamedTuple):
    path: Words
    progress: Words
    failures: Words
    scratch: Words
    random: Words
    knobs: Words


class CompleteSearch:
    """A depth-first search that can be advanced a little at a time."""

    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        restriction: Restriction,
        seed: int = 0,
        *,
        injective: bool = False,
        list_all: bool = False,
    ) -> None:
        domains = new_domains(source, target, restriction, injective)
        self._tree = Tree(
            path=np.zeros((source.order + 1, MAPPED_LENGTH + 1), np.int64),
            progress=np.zeros(NODES + 1, np.int64),
            failures=np.ones(target.order, np.int64),
            scratch=np.zeros((3, domains.sets.shape[1]), np.int64),
            random=random_state(seed),
            knobs=KNOBS,
        )
        self._state = (
            source.adjacency,
            target.adjacency,
            domains,
            new_support(domains, minimal=not list_all),
            new_matching(domains, int(target.packed.labels.max(initial=0)) + 1),
            self._tree,
        )
        self.image: Ints = domains.image

    @property
    def nodes(self) -> int:
        return int(self._tree.progress[NODES])

    def advance(self, work: int) -> int:
        """Search on for about `work` steps. After FOUND, `image` is a solution."""
        return _advance(*self._state, work)


@kernel
def _advance(
    source: Adjacency,
    target: Adjacency,
    domains: Domains,
    support: Support,
    matching: Matching,
    tree: Tree,
    work: int,
) -> int:
    progress, counters = tree.progress, domains.counters
    stop = counters[WORK] + work
    while counters[WORK] < stop:
        counters[WORK] += 50
        if progress[AT_DEAD_END]:
            if progress[DEPTH] == 0:
                return EXHAUSTED
            progress[DEPTH] -= 1
            branch = tree.path[progress[DEPTH]]
            undo(source, domains, branch[TRAIL_LENGTH], branch[MAPPED_LENGTH])
            remove(domains, branch[IMAGE], branch[VERTEX] >> 6, bit(branch[VERTEX]))
            progress[AT_DEAD_END] = 0
        changes = counters[CHANGES]
        if not (
            check_support(source, target, domains, support)
            and check_counts(target, domains, support, matching)
            and _check_kept(source, target, domains, support, tree)
        ):
            progress[AT_DEAD_END] = 1
            if counters[CULPRIT] >= 0:
                tree.failures[counters[CULPRIT]] += 1
            continue
        if counters[CHANGES] != changes:
            continue
        u, x = _choose(source, target, domains, support, matching, tree)
        if u < 0:
            progress[AT_DEAD_END] = 1
            return FOUND
        branch = tree.path[progress[DEPTH]]
        branch[VERTEX], branch[IMAGE] = u, x
        branch[TRAIL_LENGTH], branch[MAPPED_LENGTH] = counters[TRAIL], counters[MAPPED]
        progress[DEPTH] += 1
        progress[NODES] += 1
        assign(source, target, domains, u, x)
    return PAUSED


@step
def _check_kept(
    source: Adjacency, target: Adjacency, domains: Domains, support: Support, tree: Tree
) -> bool:
    """A vertex that must be kept needs an image, and one that its neighbours' images adjoin."""
    words, scratch = width(domains), tree.scratch
    waiting = 0
    for word in range(words):
        homeless = scratch[0, word] = domains.sets[KEPT, word] & domains.sets[FREE, word]
        waiting |= homeless
        for x in range(len(target.labels) if homeless else 0):
            homeless &= ~domains.sets[x, word]
        if homeless:
            domains.counters[CULPRIT] = -1
            return False
    for x in range(len(target.labels) if waiting else 0):
        for direction in range(2):
            for word in range(words):
                stranded = scratch[0, word] & ~(domains.sets[x, word] if target.looped[x] else 0)
                for link in range(target.start[x], target.start[x + 1]):
                    if target.joined[link] & (1 << direction):
                        stranded &= ~domains.sets[target.neighbour[link], word]
                domains.counters[WORK] += 4 + words * count_bits(stranded)
                while stranded:
                    v = word * 64 + lowest_bit(stranded)
                    stranded &= stranded - 1
                    for column in range(words):
                        lost = domains.neighbours[1 - direction, v, column]
                        remove(domains, x, column, lost & domains.sets[FREE, column])
    return True


@step
def _choose(
    source: Adjacency,
    target: Adjacency,
    domains: Domains,
    support: Support,
    matching: Matching,
    tree: Tree,
) -> tuple[int, int]:
    """The next source vertex and its image, or -1 if the present mapping is a solution."""
    words = width(domains)
    best_x, best_score = -1, -1.0
    for x in range(len(target.labels)):
        candidates = 0
        for word in range(words):
            candidates += count_bits(free_candidates(domains, x, word))
        if not candidates:
            continue
        demand, open_arcs = support.needs[x, DEMAND], support.needs[x, OPEN]
        score = 0.0
        if demand or open_arcs:
            score = (1.0 + open_arcs) / support.needs[x, SCARCITY]
            if tree.knobs[0] & 1:
                score *= tree.failures[x]
            if tree.knobs[0] & 2 and target.labels[x] == 0:
                score *= 1e3
            if not demand:
                score *= 1e-6
        if score > best_score:
            best_x, best_score = x, score
    if best_score <= 0 and support.minimal:
        for word in range(words):
            waiting = domains.sets[KEPT, word] & domains.sets[FREE, word]
            if waiting:
                u = word * 64 + lowest_bit(waiting)
                for x in range(len(target.labels)):
                    if domains.sets[x, word] & bit(u):
                        return u, x
        return -1, -1
    if best_x < 0:
        return -1, -1
    best_u, best_rank = -1, -(1 << 40)
    for word in range(words):
        members = free_candidates(domains, best_x, word)
        while members:
            u = word * 64 + lowest_bit(members)
            members &= members - 1
            rank = source.start[u + 1] - source.start[u]
            if support.sufficient[best_x, word] & bit(u):
                rank = (1 << 20) - rank
            if rank > best_rank:
                best_u, best_rank = u, rank
    return best_u, best_x
