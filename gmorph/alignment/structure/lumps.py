"""Merge the steps of a mechanism into the one reaction that the other model has for it."""

from collections.abc import Iterator

from gmorph.alignment.structure.matching import Matching
from gmorph.alignment.structure.reactions import HUB, Roles, overlap
from gmorph.search.allowance import Allowance

_LONGEST_CHAIN = 6
_MOST_STEPS = 300
_LEAST_OVERLAP = 0.7

Chain = tuple[int, ...]


def merge_chains(matching: Matching, allowance: Allowance) -> None:
    """Pair each chain of the first model with the reaction of the second that is its net effect.

    A chain runs through species that the second model lacks, such as an enzyme's complexes.
    """
    a, (b, taken) = matching.ours.model, matching.theirs
    lumped: set[int] = set()
    for q in b.reactions:
        if allowance.over:
            return
        if not all(matching.ours.partners[r] == [q] for r in taken[q]):
            continue
        best = max((overlap(matching, a.roles[r], q).share for r in taken[q]), default=0)
        pooled = any(len(taken[x]) > 1 for x in b.near(q))
        if best == 1 and not pooled:
            continue
        shares = {}
        for chain in _chains(matching, q, lumped):
            share, compatible, _ = overlap(matching, _net(matching, chain), q)
            if (
                compatible
                and share >= _LEAST_OVERLAP
                and (pooled or (len(chain) > 1 and share > best))
            ):
                shares[chain] = share
        routes: set[tuple[frozenset[int], ...]] = {a.roles[r][:2] for r in taken[q]}
        for chain in sorted(shares, key=lambda chain: (-shares[chain], len(chain))):
            # Further chains are the same step on other members of a merged species.
            route = _net(matching, chain)[:2]
            if route not in routes and (pooled or not lumped.intersection(taken[q])):
                routes.add(route)
                if not pooled:
                    for r in set(taken[q]) - set(chain):
                        matching.remove(r, q)
                for r in matching.ours.unpaired(chain):
                    matching.add(r, q)
                    lumped.add(r)


def _chains(matching: Matching, q: int, lumped: set[int]) -> Iterator[Chain]:
    """The chains that lead from a reactant of q to a product of it, shortest first."""
    (a, partners), b = matching.ours, matching.theirs.model
    starts, ends = (matching.theirs.image(side) for side in b.roles[q][:2])

    def consumers(species: int) -> list[int]:
        return [
            r
            for r in sorted(a.succ[species] if a.degree[species] <= HUB else ())
            if species in a.roles[r][0] and (partners[r] in ([], [q]) or r in lumped)
        ]

    chains: list[Chain] = (
        [(r,) for r in sorted({r for v in starts for r in consumers(v)})] if ends else []
    )
    for chain in chains:  # grows while it is read
        products = a.roles[chain[-1]][1]
        if not ends.isdisjoint(products):
            yield chain
        if len(chain) < _LONGEST_CHAIN and len(chains) < _MOST_STEPS:
            used = {v for r in chain for v in a.roles[r][0]}
            chains += [
                (*chain, r)
                for v in matching.ours.unpaired(sorted(products - used))
                for r in consumers(v)
                if r not in chain and a.twin[r] not in chain
            ]


def _net(matching: Matching, chain: Chain) -> Roles:
    """What a chain consumes, makes, and gives back."""
    roles = [matching.ours.model.roles[r] for r in chain]
    consumed, made, modifiers = (frozenset().union(*side) for side in zip(*roles, strict=True))
    restored = frozenset(v for v in consumed & made if matching.ours.partners[v])
    return consumed - made, made - consumed, modifiers | restored
