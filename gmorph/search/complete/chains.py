from typing import NamedTuple

import numpy as np

from gmorph.kernels.bits import Words, as_words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import FREE, PREIMAGES, REQUIRED, WORK, Domains, free_candidates, remove, width
from gmorph.search.complete.support import DEMAND, ONE_WAY, OPEN, SCARCITY, Support
from gmorph.search.prepared import BOTH, Adjacency, Prepared

WITHIN, LEFT, PART, QUEUE, AROUND, SERVING = range(6)
NONE = -1


class Chains(NamedTuple):
    near: Words
    scratch: Words
    border: Words
    weight: Words
    mode: Words


def new_chains(source: Prepared, target: Prepared, connected: bool) -> Chains:
    words = max(1, -(-source.order // 64))
    near = np.zeros((0, words), np.int64)
    if connected:
        labels, tails, heads = source.packed
        a = np.eye(source.order, dtype=np.float32)
        a[tails, heads] = a[heads, tails] = 1
        near = as_words((a @ a > 0) & (labels[:, None] == labels))
    return Chains(near, np.zeros((6, words), np.int64), np.zeros((target.order, words), np.int64), np.ones(target.order+1, np.int64), np.zeros(4, np.int64))


@subroutine
def _next_part(domains: Domains, chains: Chains) -> bool:
    s, words = chains.scratch, width(domains)
    found = False
    for word in range(words):
        s[PART, word] = s[QUEUE, word] = s[AROUND, word] = 0
        if s[LEFT, word] and not found:
            s[PART, word] = s[QUEUE, word] = bit(lowest_bit(s[LEFT, word]))
            found = True
    word = 0
    while word < words:
        if not s[QUEUE, word]:
            word += 1
            continue
        u = 64 * word + lowest_bit(s[QUEUE, word])
        s[QUEUE, word] = without_lowest(s[QUEUE, word])
        domains.counters[WORK] += 2 * words
        for column in range(words):
            new = chains.near[u, column] & s[LEFT, column] & ~s[PART, column]
            s[AROUND, column] |= chains.near[u, column]
            s[PART, column] |= new
            s[QUEUE, column] |= new
        word = 0
    for word in range(words):
        s[LEFT, word] &= ~s[PART, word]
    return found


@inline
def _serves_all(target: Adjacency, domains: Domains, support: Support, chains: Chains, x: int) -> bool:
    s, last = chains.scratch, target.start[x + 1]
    for link in range(target.start[x], last + target.looped[x]):
        y = target.neighbour[link] if link < last else x
        one_way = ONE_WAY if link < last and target.joined[link] != BOTH else 0
        for direction in range(2):
            arc = domains.arc_between[x, y] if direction == 0 else domains.arc_between[y, x]
            if arc >= 0 and not domains.covers[arc]:
                some = 0
                for word in range(width(domains)):
                    servers = s[PART, word] & support.reach[y, 1 - direction + one_way, word]
                    some |= servers
                    s[SERVING, word] |= servers
                if not some:
                    return False
    return True


@subroutine
def check_chains(target: Adjacency, domains: Domains, support: Support, chains: Chains) -> bool:
    for x in range(len(target.labels) if len(chains.near) else 0):
        if not _check(target, domains, support, chains, x):
            chains.weight[x] += chains.weight[-1]
            return False
    return True


@inline
def _check(target: Adjacency, domains: Domains, support: Support, chains: Chains, x: int) -> bool:
    s, words = chains.scratch, width(domains)
    reached = domains.tally[x, PREIMAGES]
    has_open = support.needs[x, OPEN] + support.needs[x, OPEN + 1] > 0
    for word in range(words):
        s[LEFT, word] = domains.sets[x, word]
        s[SERVING, word] = domains.sets[REQUIRED, word]
    alive = False
    while _next_part(domains, chains):
        mapped = 0
        for word in range(words):
            mapped += count_bits(s[PART, word] & ~domains.sets[FREE, word])
        if mapped == reached and _serves_all(target, domains, support, chains, x):
            alive = True
        else:
            if mapped:
                return False
            for word in range(words):
                remove(domains, x, word, s[PART, word])
    if not alive:
        return False
    for word in range(words):
        s[LEFT, word] = domains.sets[x, word] & ~domains.sets[FREE, word]
        chains.border[x, word] = free_candidates(domains, x, word)
    clusters, smallest = 0, 1 << 30
    while _next_part(domains, chains):
        clusters += 1
        size = 0
        for word in range(words):
            support.sufficient[x, word] &= s[AROUND, word]
            size += count_bits(s[AROUND, word] & free_candidates(domains, x, word))
        if size < smallest:
            smallest = size
            for word in range(words):
                chains.border[x, word] = s[AROUND, word] & free_candidates(domains, x, word)
                s[WITHIN, word] = s[AROUND, word]
    sufficient = outside = 0
    for word in range(words):
        sufficient |= support.sufficient[x, word]
        outside |= s[SERVING, word] & free_candidates(domains, x, word) & ~s[WITHIN, word]
    if clusters > 1 or support.needs[x, DEMAND]:
        support.needs[x, DEMAND] = max(support.needs[x, DEMAND], 1 if sufficient else 2)
    if not reached and not has_open:
        return True
    for word in range(words):
        idle = free_candidates(domains, x, word) & ~s[SERVING, word]
        if clusters == 1 and not outside:
            remove(domains, x, word, idle)
            continue
        while idle:
            u = 64 * word + lowest_bit(idle)
            idle = without_lowest(idle)
            domains.counters[WORK] += 6
            beyond = 0 if reached and s[WITHIN, word] & bit(u) else 1
            for column in range(words):
                beyond |= chains.near[u, column] & domains.sets[x, column] & ~s[WITHIN, column]
            if not beyond or _is_shadowed(domains, chains, x, u):
                remove(domains, x, word, bit(u))
    return True


@inline
def _is_shadowed(domains: Domains, chains: Chains, x: int, u: int) -> bool:
    for word in range(width(domains)):
        members = chains.near[u, word] & domains.sets[x, word]
        while members:
            v = 64 * word + lowest_bit(members)
            members = without_lowest(members)
            for column in range(width(domains)):
                if chains.near[u, column] & domains.sets[x, column] & ~chains.near[v, column]:
                    return False
    return True


@subroutine
def blame(domains: Domains, chains: Chains, x: int) -> None:
    chains.weight[x] += chains.weight[-1]


@subroutine
def choose_link(source: Adjacency, target: Adjacency, domains: Domains, support: Support, chains: Chains) -> tuple[int, int, int]:
    best, best_score, best_size = NONE, 0.0, 0
    mode = chains.mode[0]
    for x in range(len(support.needs) if len(chains.near) and mode else 0):
        if support.needs[x, DEMAND]:
            size = 0
            reached = domains.tally[x, PREIMAGES]
            for word in range(width(domains)):
                size += count_bits(chains.border[x, word])
            if not reached:
                size = min(size, support.needs[x, SCARCITY])
            if mode & 8 and (not reached or size > chains.mode[1]):
                continue
            score = 1.0 / max(size, 1)
            if mode & 2:
                score *= 1 + support.needs[x, OPEN] + support.needs[x, OPEN + 1]
            if mode & 4:
                score *= chains.weight[x]
            if score > best_score and size:
                best, best_score, best_size = x, score, size
    if best == NONE:
        return NONE, NONE, 0
    x = best
    s = chains.scratch
    for word in range(width(domains)):
        s[PART, word] = chains.border[x, word]
    if not domains.tally[x, PREIMAGES]:
        for link in range(target.start[x], target.start[x + 1]):
            y = target.neighbour[link]
            one_way = ONE_WAY if target.joined[link] != BOTH else 0
            for direction in range(2):
                if target.joined[link] >> direction & 1:
                    size = 0
                    for word in range(width(domains)):
                        size += count_bits(chains.border[x, word] & support.reach[y, 1 - direction + one_way, word])
                    if size == best_size:
                        for word in range(width(domains)):
                            s[PART, word] = chains.border[x, word] & support.reach[y, 1 - direction + one_way, word]
    pick, most = NONE, -1
    for word in range(width(domains)):
        members = s[PART, word]
        while members:
            u = 64 * word + lowest_bit(members)
            members = without_lowest(members)
            degree = source.start[u + 1] - source.start[u] + chains.mode[2] * (support.ability[x, 0, u] + support.ability[x, 1, u])
            if degree > most:
                pick, most = u, degree
    return pick, x, best_size - 1
