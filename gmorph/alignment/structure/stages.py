"""The order in which identity and structure get their say."""

from typing import Literal

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.numbered import Link
from gmorph.alignment.structure.anchored import pair_species
from gmorph.alignment.structure.copies import find_copy
from gmorph.alignment.structure.families import merge_variants, pair_other_forms
from gmorph.alignment.structure.fewest_edits import fewest_edits
from gmorph.alignment.structure.leftovers import pair_by_reactions
from gmorph.alignment.structure.lumps import merge_chains
from gmorph.alignment.structure.matching import Matching
from gmorph.alignment.structure.reactions import pair_equal_reactions, pair_similar_reactions
from gmorph.search.allowance import Allowance

Effort = Literal["full", "quick"]

# The passes and rounds of belief propagation.
EFFORTS = {"full": (3, 20), "quick": (1, 8)}

# With this share of names in common, the names are taken to have been kept.
_NAMES_KEPT = 0.5
# The similarity from which two models are close, and the likeness from which a pair is likely.
_CLOSE, _LIKELY = 0.7, 0.5
# Models with fewer vertices may have one shape though they were written independently.
_SHAPE_BEYOND_CHANCE = 30


def find_matching(
    likeness: Likeness, pinned: list[Link], effort: Effort, allowance: Allowance
) -> Matching:
    a, b = likeness.a.model, likeness.b.model
    matching = Matching.of(a, b, pinned)
    for link in likeness.certain():
        matching.add_if_free(*link)
    settled = list(matching)
    _pair_species(matching, likeness, effort, allowance)
    if a.reactions and b.reactions and any(matching.ours.partners):
        _pair_reactions(matching, likeness, allowance)
    if allowance.over:
        for link in likeness.same_ids if likeness.ids_agree else ():
            matching.add_if_free(*link)
        return matching

    names_kept = likeness.ids_agree or likeness.shared_names >= _NAMES_KEPT
    if names_kept and len(list(matching)) == a.order == b.order and matching.similarity() == 1:
        return matching
    likely = {*settled, *(link for link in matching if likeness.scores.get(link, 0) >= _LIKELY)}
    links = find_copy(likeness, settled, sorted(likely), allowance)
    if links is None and effort == "full" and not names_kept:
        links = fewest_edits(likeness, settled, list(matching), allowance)
    if links is None:
        return matching
    by_chance = likeness.values_agree is False and min(a.order, b.order) < _SHAPE_BEYOND_CHANCE
    if by_chance and any(
        likeness.are_unlike(v, x) for v, x in {*links} - {*settled} if v in a.species
    ):
        return matching
    return Matching.of(a, b, links)


def _pair_species(
    matching: Matching, likeness: Likeness, effort: Effort, allowance: Allowance
) -> None:
    """Extend the settled pairs to the species around them."""
    a, b = likeness.a, likeness.b
    settled = list(matching)

    def merge_families() -> None:
        if a.model.reactions and any(matching.ours.partners) and not allowance.over:
            merge_variants(matching, a, b, {x for _, x in settled})
            merge_variants(matching.mirror, b, a, {v for v, _ in settled})

    merge_families()
    pair_equal_reactions(matching, likeness, allowance)
    free = matching.ours.unpaired(a.model.species), matching.theirs.unpaired(b.model.species)
    if all(free) and not allowance.over:
        likeness.add_resemblances(*free, allowance)
        pair_species(matching, likeness, *EFFORTS[effort], allowance)
        pair_other_forms(matching, likeness)
        merge_families()


def _pair_reactions(matching: Matching, likeness: Likeness, allowance: Allowance) -> None:
    """Reactions follow from their species, and the last species from their reactions."""
    forward, backward = matching, matching.mirror

    def can_pair(v: int, x: int) -> bool:
        return not (likeness.places_clash(v, x) or likeness.are_unlike(v, x))

    for _ in range(3):
        pair_equal_reactions(matching, likeness, allowance)
        pair_similar_reactions(matching, likeness, allowance)
        if allowance.over:
            break
        close = matching.similarity() >= _CLOSE
        grown = pair_by_reactions(forward, can_pair, close)
        grown |= pair_by_reactions(backward, lambda x, v: can_pair(v, x), close)
        if not grown:
            break
    merge_chains(forward, allowance)
    merge_chains(backward, allowance)
