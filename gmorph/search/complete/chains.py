"""Connected merges: the preimages of a target vertex must form one chain of near vertices.

Two vertices are *near* if they have the same label, and are adjacent or share a neighbour. Any set
of vertices falls into *parts* that chains of near members hold together. A *cluster* is a part of
the vertices that are mapped to one target vertex.
"""

from typing import NamedTuple

import numpy as np

from gmorph.kernels.bits import Words, as_words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import (
    FREE,
    PREIMAGES,
    REQUIRED,
    WORK,
    Domains,
    free_candidates,
    remove,
    width,
)
from gmorph.search.complete.support import (
    DEMAND,
    ENTERING,
    LEAVING,
    ONE_WAY,
    OPEN,
    SCARCITY,
    SHORT,
    Support,
)
from gmorph.search.prepared import BOTH, Adjacency, Prepared

# Rows of the scratch space of `next_part`: what is still to be split, a part, all that is near it.
LEFT, PART, AROUND, _QUEUE = range(4)
# Further rows: the candidates that are there for more than a link; all that is near one cluster.
_USEFUL, _ATTACHED = 4, 5
_ABILITY_WEIGHT = 3


class Chains(NamedTuple):
    """`near` has no rows if merges need not be connected. `minimal` is as for `Support`.

    If x needs a new preimage, it needs one in `border[x]`. `failures[x]` guides the branching.
    """

    near: Words
    scratch: Words
    border: Words
    failures: Words
    minimal: bool


def new_chains(source: Prepared, domains: Domains, connected: bool, minimal: bool) -> Chains:
    order, words = len(domains.arc_between) if connected else 0, domains.sets.shape[1]
    near = near_sets(source) if connected else np.zeros((0, words), np.int64)
    border = np.zeros((order, words), np.int64)
    return Chains(near, part_scratch(near), border, np.ones(order, np.int64), minimal)


def near_sets(graph: Prepared) -> Words:
    """For each vertex, itself and those near it."""
    if near_sets not in graph.memo:
        labels, tails, heads = graph.packed
        adjacent = np.eye(graph.order, dtype=np.bool_)
        adjacent[tails, heads] = adjacent[heads, tails] = True
        surroundings = as_words(adjacent)
        near = surroundings.copy()
        np.bitwise_or.at(near, np.append(tails, heads), surroundings[np.append(heads, tails)])
        graph.memo[near_sets] = near & as_words(labels[:, None] == labels)
    return graph.memo[near_sets]


def part_scratch(near: Words) -> Words:
    return np.zeros((_ATTACHED + 1, near.shape[1]), np.int64)


@subroutine
def next_part(near: Words, scratch: Words) -> int:
    """Move one part from the row LEFT to the row PART. Gives its size, or 0 if none is left."""
    words, size, started = scratch.shape[1], 0, False
    for word in range(words):
        scratch[PART, word] = scratch[AROUND, word] = scratch[_QUEUE, word] = 0
        if scratch[LEFT, word] and not started:
            scratch[_QUEUE, word], started = bit(lowest_bit(scratch[LEFT, word])), True
    word = 0
    while word < words:
        if not scratch[_QUEUE, word]:
            word += 1
            continue
        u = 64 * word + lowest_bit(scratch[_QUEUE, word])
        for column in range(words):
            found = near[u, column] & scratch[LEFT, column]
            scratch[AROUND, column] |= near[u, column]
            scratch[LEFT, column] ^= found
            scratch[PART, column] |= found
            scratch[_QUEUE, column] |= found
        scratch[_QUEUE, word] ^= bit(u)
        word, size = 0, size + 1
    return size


@subroutine
def check_chains(target: Adjacency, domains: Domains, support: Support, chains: Chains) -> bool:
    """False if the preimages of some target vertex cannot be connected."""
    for x in range(len(chains.border)):
        if not _keep_possible_parts(target, domains, support, chains, x):
            chains.failures[x] += 1
            return False
        clusters = _demand_links(domains, support, chains, x)
        if chains.minimal and (clusters or _open_arcs(support, x)):
            _drop_needless_links(domains, chains, x, clusters)
    return True


@inline
def _open_arcs(support: Support, x: int) -> int:
    return support.needs[x, OPEN + LEAVING] + support.needs[x, OPEN + ENTERING]


@inline
def _keep_possible_parts(
    target: Adjacency, domains: Domains, support: Support, chains: Chains, x: int
) -> bool:
    """All preimages of x lie in one part of its candidates.

    So that part holds every vertex that is mapped to x, and a server of each open arc.
    """
    scratch, possible = chains.scratch, False
    for word in range(width(domains)):
        scratch[LEFT, word] = domains.sets[x, word]
        scratch[_USEFUL, word] = domains.sets[REQUIRED, word]
    while True:
        size, mapped = next_part(chains.near, scratch), 0
        if not size:
            return possible
        domains.counters[WORK] += 10 + 2 * size * width(domains)
        for word in range(width(domains)):
            mapped += count_bits(scratch[PART, word] & ~domains.sets[FREE, word])
        if mapped == domains.tally[x, PREIMAGES] and _serves(target, domains, support, scratch, x):
            possible = True
        elif mapped:
            return False
        else:
            for word in range(width(domains)):
                remove(domains, x, word, scratch[PART, word])


@inline
def _serves(target: Adjacency, domains: Domains, support: Support, scratch: Words, x: int) -> bool:
    """Whether the part serves every open arc at x. Its servers are noted as useful."""
    last = target.start[x + 1]
    for link in range(target.start[x], last + target.looped[x]):
        y, joined = (target.neighbour[link], target.joined[link]) if link < last else (x, BOTH)
        for direction in range(2):
            arc = domains.arc_between[x, y] if direction == LEAVING else domains.arc_between[y, x]
            if arc >= 0 and not domains.covers[arc]:
                served = 0
                for word in range(width(domains)):
                    servers = scratch[PART, word] & _reach(support, y, joined, direction, word)
                    scratch[_USEFUL, word] |= servers
                    served |= servers
                if not served:
                    return False
    return True


@inline
def _reach(support: Support, y: int, joined: int, direction: int, word: int) -> int:
    """The vertices that could cover a neighbour's arc with y, which leaves or enters it."""
    return support.reach[y, 1 - direction + (0 if joined == BOTH else ONE_WAY), word]


@inline
def _demand_links(domains: Domains, support: Support, chains: Chains, x: int) -> int:
    """Two clusters need a new preimage to link them, and a sole new one is near every cluster.

    Gives the number of clusters. The border is that of the one with fewest candidates near it.
    """
    scratch, needs, words = chains.scratch, support.needs, width(domains)
    for word in range(words):
        scratch[LEFT, word] = domains.sets[x, word] & ~domains.sets[FREE, word]
        chains.border[x, word] = free_candidates(domains, x, word)
        if not needs[x, SHORT + LEAVING] + needs[x, SHORT + ENTERING]:
            # A vertex that is wanted only as a link need serve no arc.
            support.sufficient[x, word] = free_candidates(domains, x, word)
    clusters, narrowest = 0, 64 * words + 1
    while next_part(chains.near, scratch):
        clusters, size = clusters + 1, 0
        for word in range(words):
            support.sufficient[x, word] &= scratch[AROUND, word]
            size += count_bits(scratch[AROUND, word] & free_candidates(domains, x, word))
        for word in range(words if size < narrowest else 0):
            chains.border[x, word] = scratch[AROUND, word] & free_candidates(domains, x, word)
            scratch[_ATTACHED, word] = scratch[AROUND, word]
        narrowest = min(narrowest, size)
    sufficient = 0
    for word in range(words):
        sufficient |= support.sufficient[x, word]
    if clusters > 1 or needs[x, DEMAND]:
        needs[x, DEMAND] = max(needs[x, DEMAND], 1 if sufficient else 2)
    return clusters


@inline
def _drop_needless_links(domains: Domains, chains: Chains, x: int, clusters: int) -> None:
    """A preimage that serves no open arc can be deleted, unless others need it as a link.

    None does if there is one cluster, and every useful candidate is near it.
    """
    scratch, linked = chains.scratch, clusters == 1
    for word in range(width(domains)):
        useful = scratch[_USEFUL, word] & free_candidates(domains, x, word)
        linked &= useful & ~scratch[_ATTACHED, word] == 0
    for word in range(width(domains)):
        idle = free_candidates(domains, x, word) & ~scratch[_USEFUL, word]
        domains.counters[WORK] += 6 * count_bits(idle)
        while idle:
            u = 64 * word + lowest_bit(idle)
            idle = without_lowest(idle)
            if linked or not _may_link(domains, chains, x, u, clusters):
                remove(domains, x, word, bit(u))


@inline
def _may_link(domains: Domains, chains: Chains, x: int, u: int, clusters: int) -> bool:
    """Not if the candidates near u are all near one cluster, or all near each other."""
    near, words = chains.near, width(domains)
    beyond = 0 if clusters else 1
    for word in range(words):
        beyond |= near[u, word] & domains.sets[x, word] & ~chains.scratch[_ATTACHED, word]
    for word in range(words if beyond else 0):
        members = near[u, word] & domains.sets[x, word]
        while members:
            v = 64 * word + lowest_bit(members)
            members = without_lowest(members)
            for column in range(words):
                if near[u, column] & domains.sets[x, column] & ~near[v, column]:
                    return True
    return False


@subroutine
def choose_link(
    source: Adjacency, target: Adjacency, domains: Domains, support: Support, chains: Chains
) -> tuple[int, int, int]:
    """A branch that starts or grows a cluster, as from `choose_branch`. The vertex is -1 if none.

    It goes to the target vertex with most open arcs and past failures for the choices that it has.
    """
    x, choices, best = -1, 0, 0.0
    for y in range(len(chains.border)):
        size = 0
        for word in range(width(domains) if support.needs[y, DEMAND] else 0):
            size += count_bits(chains.border[y, word])
        if not domains.tally[y, PREIMAGES]:
            size = min(size, support.needs[y, SCARCITY])
        if size and (1 + _open_arcs(support, y)) * chains.failures[y] > best * size:
            x, choices, best = y, size, (1 + _open_arcs(support, y)) * chains.failures[y] / size
    if x < 0:
        return -1, -1, 0
    if not domains.tally[x, PREIMAGES]:
        _narrow_to_scarcest_arc(target, support, chains.border[x], x, choices)
    u, most = -1, -1
    for word in range(width(domains)):
        members = chains.border[x, word]
        while members:
            v = 64 * word + lowest_bit(members)
            members = without_lowest(members)
            ability = support.ability[x, LEAVING, v] + support.ability[x, ENTERING, v]
            merit = source.start[v + 1] - source.start[v] + _ABILITY_WEIGHT * ability
            if merit > most:
                u, most = v, merit
    return u, x, choices - 1


@inline
def _narrow_to_scarcest_arc(
    target: Adjacency, support: Support, border: Words, x: int, fewest: int
) -> None:
    for link in range(target.start[x], target.start[x + 1]):
        y, joined = target.neighbour[link], target.joined[link]
        for direction in range(2):
            servers = 0
            for word in range(len(border) if joined >> direction & 1 else 0):
                servers += count_bits(border[word] & _reach(support, y, joined, direction, word))
            if servers == fewest:
                for word in range(len(border)):
                    border[word] &= _reach(support, y, joined, direction, word)
                return
