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
    b, taken = matching.theirs
    lumped: set[int] = set()
    for q in b.reactions:
        if allowance.over:
            return
        if all(matching.ours.partners[r] == [q] for r in taken[q]):
            for chain in _explanations(matching, q, lumped):
                for r in matching.ours.unpaired(chain):
                    matching.add(r, q)
                lumped.update(chain)


def _explanations(matching: Matching, q: int, lumped: set[int]) -> list[Chain]:
    """The best chain for q. If q has a merged species, then the best for each of its members."""
    a, (b, taken) = matching.ours.model, matching.theirs
    members = [v for x in b.near(q) if len(taken[x]) > 1 for v in taken[x]]
    present = max((overlap(matching, a.roles[r], q).share for r in taken[q]), default=0)
    if present == 1 and not members:
        return []
    chains = [chain for chain in _chains(matching, q, lumped) if len(chain) > 1]
    chains += [(r,) for v in sorted(members) for r in matching.ours.unpaired(sorted(a.near(v)))]
    fitting = {}
    for chain in chains:
        share, compatible, _ = overlap(matching, _net(matching, chain), q)
        if compatible and share >= _LEAST_OVERLAP and (members or share > present):
            fitting[chain] = (-share, len(chain))

    def members_in(roles: Roles) -> tuple[frozenset[int], ...]:
        return tuple(side.intersection(members) for side in roles)

    best: dict[tuple[frozenset[int], ...], Chain] = {}
    for chain in sorted(fitting, key=fitting.__getitem__):
        if members or set(taken[q]) <= set(chain):
            best.setdefault(members_in(_net(matching, chain)), chain)
    covered = {members_in(a.roles[r]) for r in taken[q] if members}
    return [chain for key, chain in best.items() if key not in covered]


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
