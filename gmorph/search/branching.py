"""Which source vertex the complete search maps next, and to what. No answer depends on this.

Species go first: once they are placed, the matchings all but settle the reactions. Among species
the source's hubs lead, since deleting a hub or giving it a small image wastes many arcs at once.
"""

from gmorph.compiled import inline, step
from gmorph.graphs.packed import REACTION
from gmorph.search.bits import Words, bit, count_bits, lowest_bit
from gmorph.search.domains import (
    FREE,
    KEPT,
    WORK,
    Domains,
    free_candidates,
    holds,
    neighbours,
    width,
)
from gmorph.search.prepared import Adjacency
from gmorph.search.support import DEMAND, ENTERING, LEAVING, OPEN, SCARCITY, Support

NONE = -1
FEWEST_HUB_LINKS = 4


@step
def choose_branch(
    source: Adjacency,
    target: Adjacency,
    domains: Domains,
    support: Support,
    live: Words,
) -> tuple[int, int, int]:
    """A vertex, its image, and how many alternatives there are to that. NONE if all is settled."""
    domains.counters[WORK] += 4 * (len(source.labels) + len(target.labels))
    hub = NONE if domains.injective else _pick_hub(source, target, domains, support, live)
    if hub != NONE:
        return _pick_image(domains, support, hub)
    x = _pick_needy(target, domains, support)
    if x != NONE:
        return _pick_preimage(source, domains, x)
    for word in range(width(domains)):
        # What is left may be deleted, unless it must be kept or every mapping is wanted.
        waiting = domains.sets[KEPT, word] & domains.sets[FREE, word]
        for x in range(0 if support.minimal else len(target.labels)):
            waiting |= free_candidates(domains, x, word)
        if waiting:
            return _pick_image(domains, support, word * 64 + lowest_bit(waiting))
    return NONE, NONE, 0


@inline
def _open_arcs(support: Support, x: int) -> int:
    return support.needs[x, OPEN + LEAVING] + support.needs[x, OPEN + ENTERING]


@inline
def _pick_hub(
    source: Adjacency, target: Adjacency, domains: Domains, support: Support, live: Words
) -> int:
    """The species with most live links per image, if it rivals the target's unplaced species."""
    rival = 0
    for word in range(width(domains)):
        live[word] = 0
    for x in range(len(target.labels)):
        for word in range(width(domains) if _open_arcs(support, x) else 0):
            live[word] |= free_candidates(domains, x, word)
        if target.labels[x] != REACTION and support.needs[x, DEMAND]:
            rival = max(rival, target.start[x + 1] - target.start[x])
    best, best_score = NONE, 0.0
    for u in range(len(source.labels)):
        if source.labels[u] == REACTION or not live[u >> 6] & bit(u):
            continue
        links = 0
        for piece in range(domains.first_piece[u], domains.first_piece[u + 1]):
            word, out, into = neighbours(domains, piece)
            links += count_bits((out | into) & live[word])
        if links >= FEWEST_HUB_LINKS and 2 * links >= rival:
            images = 0
            for x in range(len(target.labels)):
                images += holds(domains, x, u)
            domains.counters[WORK] += len(target.labels)
            if links / (images + 1) > best_score:
                best, best_score = u, links / (images + 1)
    return best


@inline
def _pick_needy(target: Adjacency, domains: Domains, support: Support) -> int:
    """The target vertex with most open arcs per candidate."""
    best, best_rank, best_score = NONE, 0, 0.0
    for x in range(len(target.labels)):
        needs = support.needs[x]
        if needs[SCARCITY] and (needs[DEMAND] or _open_arcs(support, x)):
            rank = 2 * (target.labels[x] != REACTION and not domains.injective) + (
                needs[DEMAND] > 0
            )
            score = (1 + _open_arcs(support, x)) / needs[SCARCITY]
            if rank > best_rank or (rank == best_rank and score > best_score):
                best, best_rank, best_score = x, rank, score
    return best


@inline
def _pick_image(domains: Domains, support: Support, u: int) -> tuple[int, int, int]:
    best, best_score, images = NONE, 0, 0
    for x in range(len(support.needs)):
        if holds(domains, x, u):
            images += 1
            score = _open_arcs(support, x)
            if best == NONE or score > best_score:
                best, best_score = x, score
    return u, best, images - holds(domains, KEPT, u)


@inline
def _pick_preimage(source: Adjacency, domains: Domains, x: int) -> tuple[int, int, int]:
    """Large candidates first: once they are forbidden, x demands more of the rest."""
    best, best_score, candidates = NONE, 0, 0
    for word in range(width(domains)):
        members = free_candidates(domains, x, word)
        candidates += count_bits(members)
        while members:
            u = word * 64 + lowest_bit(members)
            members &= members - 1
            score = source.start[u + 1] - source.start[u]
            if best == NONE or score > best_score:
                best, best_score = u, score
    return best, x, candidates - 1
