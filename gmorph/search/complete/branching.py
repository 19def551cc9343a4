"""Which source vertex the complete search maps next, and to what. No answer depends on this.

The source's hubs go first, as deleting a hub or giving it a small image wastes many arcs at once.
What remains are leaves, which the matchings all but settle; there the neediest target vertex leads.
What a hint suggests is tried first.
"""

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import FREE, KEPT, WORK, Domains, free_candidates, holds, width
from gmorph.search.complete.support import DEMAND, ENTERING, LEAVING, OPEN, SCARCITY, Support
from gmorph.search.prepared import Adjacency

NONE = -1
HINTED = 1 << 30
FURTHER_LINK_WEIGHT = 0.4


@subroutine
def choose_branch(
    source: Adjacency,
    target: Adjacency,
    domains: Domains,
    support: Support,
    live: Words,
    hint: Ints,
) -> tuple[int, int, int]:
    """A vertex, its image, and how many alternatives there are to that. NONE if all is settled."""
    domains.counters[WORK] += 4 * (len(source.labels) + len(target.labels))
    hub = NONE if domains.injective else _pick_hub(source, domains, support, live)
    if hub != NONE:
        return _pick_image(domains, support, hint, hub)
    x = _pick_needy(support)
    if x != NONE:
        return _pick_preimage(source, domains, hint, x)
    for word in range(width(domains)):
        # What is left may be deleted, unless it must be kept or every mapping is wanted.
        waiting = domains.sets[KEPT, word] & domains.sets[FREE, word]
        for x in range(0 if support.minimal else len(target.labels)):
            waiting |= free_candidates(domains, x, word)
        if waiting:
            return _pick_image(domains, support, hint, word * 64 + lowest_bit(waiting))
    return NONE, NONE, 0


@inline
def _open_arcs(support: Support, x: int) -> int:
    return support.needs[x, OPEN + LEAVING] + support.needs[x, OPEN + ENTERING]


@inline
def _pick_hub(source: Adjacency, domains: Domains, support: Support, live: Words) -> int:
    """The free vertex that bears on most of what is undecided, for the images that it has."""
    order = len(support.needs)
    for word in range(width(domains)):
        live[word] = 0
        for x in range(order):
            live[word] |= free_candidates(domains, x, word) if _open_arcs(support, x) else 0
    best, best_score = NONE, 0.0
    for u in range(len(source.labels)):
        links = further_links = 0
        for link in range(source.start[u], source.start[u + 1] if live[u >> 6] & bit(u) else 0):
            v = source.neighbour[link]
            if live[v >> 6] & bit(v):
                links += 1
                further_links += source.start[v + 1] - source.start[v] - 1
        weight = (links + FURTHER_LINK_WEIGHT * further_links) ** 2
        domains.counters[WORK] += 2 * links
        # A vertex has an image, so it has two alternatives or more.
        if links > 1 and weight > 2 * best_score:
            alternatives = 1
            for x in range(order):
                alternatives += holds(domains, x, u)
            domains.counters[WORK] += order // 2
            if weight / alternatives > best_score:
                best, best_score = u, weight / alternatives
    return best


@inline
def _pick_needy(support: Support) -> int:
    """The target vertex with most open arcs per candidate, of those with a demand if any has."""
    best, best_rank = NONE, (False, 0.0)
    for x in range(len(support.needs)):
        demand, scarcity = support.needs[x, DEMAND], support.needs[x, SCARCITY]
        if scarcity and (demand or _open_arcs(support, x)):
            rank = (demand > 0, (1 + _open_arcs(support, x)) / scarcity)
            if rank > best_rank:
                best, best_rank = x, rank
    return best


@inline
def _pick_image(domains: Domains, support: Support, hint: Ints, u: int) -> tuple[int, int, int]:
    best, best_score, images = NONE, 0, 0
    for x in range(len(support.needs)):
        if holds(domains, x, u):
            images += 1
            score = HINTED if hint[u] == x else _open_arcs(support, x)
            if best == NONE or score > best_score:
                best, best_score = x, score
    return u, best, images - holds(domains, KEPT, u)


@inline
def _pick_preimage(source: Adjacency, domains: Domains, hint: Ints, x: int) -> tuple[int, int, int]:
    """Large candidates first: once they are forbidden, x demands more of the rest."""
    best, best_score, candidates = NONE, 0, 0
    for word in range(width(domains)):
        members = free_candidates(domains, x, word)
        candidates += count_bits(members)
        while members:
            u = word * 64 + lowest_bit(members)
            members = without_lowest(members)
            score = HINTED if hint[u] == x else source.start[u + 1] - source.start[u]
            if best == NONE or score > best_score:
                best, best_score = u, score
    return best, x, candidates - 1
