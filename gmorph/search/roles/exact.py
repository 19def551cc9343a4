"""The exact search for role assignments of any directed labelled graph."""

from collections.abc import Iterator, Sequence
from functools import partial

from gmorph.graphs.packed import PackedGraph
from gmorph.search.allowance import Allowance
from gmorph.search.backtracking.mask_matching import largest_matching, members
from gmorph.search.backtracking.winnowing import Candidates, Conflict, depth_first


def search_roles(
    source: PackedGraph, roles: PackedGraph, start: Sequence[int], allowance: Allowance, seed: int
) -> Iterator[list[int]]:
    """Yield every role assignment that gives each vertex one of its `start` candidates."""
    candidates = Candidates(source, roles, start, allowance)
    return depth_first(
        candidates, partial(_settle, candidates), lambda v, x: candidates.narrow(v, 1 << x), seed
    )


def _settle(candidates: Candidates) -> None:
    """A role assignment is a homomorphism, so winnowing holds. It is also onto, twice over."""
    changed = candidates.winnow()
    while True:
        for v in changed.union(*(around[w] for w in changed for around in candidates.around)):
            _see_all_neighbours(candidates, v)
        if changed := candidates.winnow():
            continue
        _supply(candidates, candidates.everything, range(len(candidates.of)))
        if not (changed := candidates.winnow()):
            return


def _see_all_neighbours(candidates: Candidates, vertex: int) -> None:
    """Each neighbour of a vertex's role must be the role of a neighbour of the vertex."""
    candidates.allowance.spend()
    for side, around in enumerate(candidates.around):
        offered = 0
        for neighbour in around[vertex]:
            offered |= candidates.of[neighbour]
        reach, reach_back = candidates.reach[side], candidates.reach[1 - side]
        candidates.narrow(vertex, ~reach_back(reach(candidates.of[vertex]) & ~offered))
        if candidates.of[vertex].bit_count() == 1:
            _supply(candidates, reach(candidates.of[vertex]), around[vertex])


def _supply(candidates: Candidates, wanted: int, vertices: Sequence[int]) -> None:
    """Each wanted role must go to one of these vertices."""
    owner, spare = largest_matching(wanted, [candidates.of[v] for v in vertices])
    if len(owner) < wanted.bit_count():
        raise Conflict
    # The roles with no offer to spare are open only to the vertices matched with them. These are
    # as many as the roles, so they take one each and no two take the same.
    tight = wanted & ~spare
    suppliers = [vertices[owner[x]] for x in members(tight)]
    once = twice = taken = 0
    for v in suppliers:
        offer = candidates.of[v] & tight
        twice |= once & offer
        once |= offer
        if offer.bit_count() == 1:
            taken |= offer
    for v in suppliers:
        offer = candidates.of[v] & tight
        if offer.bit_count() > 1:
            offer = offer & ~twice or offer & ~taken
        candidates.narrow(v, offer)
