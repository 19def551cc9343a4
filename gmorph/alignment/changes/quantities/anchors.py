"""What the alignment already says about two models' symbols."""

from collections.abc import Iterator

from gmorph.alignment.changes.groups import Groups
from gmorph.alignment.changes.quantities.ledger import Ledger
from gmorph.alignment.changes.quantities.pairing import Pairing, pair_quantities
from gmorph.alignment.changes.quantities.partners import Partners, Symbols


def pairing_under(groups: Groups) -> Pairing:
    """Ties fall the same way whichever model comes first."""
    a, b = groups.a.derived(Ledger), groups.b.derived(Ledger)
    known, flipped = list(_known(groups, a, b)), list(_flipped(groups, a, b))
    if a.order_key <= b.order_key:
        return pair_quantities(Partners(a, b, known, {r for r, _ in flipped}))
    mirrored = [(theirs, ours) for ours, theirs in known]
    return pair_quantities(Partners(b, a, mirrored, {q for _, q in flipped})).mirrored()


def _known(groups: Groups, a: Ledger, b: Ledger) -> Iterator[Symbols]:
    for group in (*groups.species, *(group for group in groups.reactions if group.is_pair)):
        ours = [a.symbol_of[v] for v in group.a if v in a.symbol_of]
        theirs = [b.symbol_of[x] for x in group.b if x in b.symbol_of]
        # A species that left the network may live on under its id, in no reaction or as a constant.
        yield (
            ours if group.a else [s for s in theirs if s in a.loose],
            theirs if group.b else [s for s in ours if s in b.loose],
        )
    yield from (([c], [d]) for c, d in groups.compartments.items())


def _flipped(groups: Groups, a: Ledger, b: Ledger) -> Iterator[tuple[str, str]]:
    """The reactions whose forward direction is the other's backward one."""
    for (r,), (q,) in (group for group in groups.reactions if group.is_pair):
        is_flipped = groups.is_flipped(groups.a.reaction_of[r], groups.b.reaction_of[q])
        if is_flipped and (r, q) not in groups.pairs and r in a.symbol_of and q in b.symbol_of:
            yield a.symbol_of[r], b.symbol_of[q]
