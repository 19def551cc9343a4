"""Pair reactions by their participants, once the species are paired."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.numbered import NONE, Link, Numbered
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

# A species in more reactions than this, such as water, does not suggest a pair of them.
HUB = 40
_ORDINARY_DEGREE = 6
_MODIFIER = 0.4
_LEAST_OVERLAP, _PER_SHARED_NAMES = 0.5, 0.2
_NAMED, _NAMESAKE = 0.45, 16

Roles = tuple[frozenset[int], frozenset[int], frozenset[int]]


class Overlap(NamedTuple):
    # Of the participants of both reactions.
    share: float
    # No side has paired species on both hands without having one in common.
    compatible: bool
    # They have a reactant and a product in common, other than hubs.
    same_conversion: bool


def pair_equal_reactions(matching: Matching, likeness: Likeness, allowance: Allowance) -> None:
    """Pair the reactions whose participants are the same, namesakes first."""
    (a, partners), b = matching.ours, matching.theirs.model
    holders = defaultdict(list)
    for q in matching.theirs.unpaired(b.reactions):
        holders[b.pred[q], b.succ[q]].append(q)
    equal: list[Link] = []
    for r in matching.ours.unpaired(a.reactions):
        if allowance.over:
            break
        if all(partners[v] for v in a.near(r)):
            ins, outs = (frozenset(matching.ours.image(side[r])) for side in (a.pred, a.succ))
            equal += [(r, q) for q in holders.get((ins, outs), ())]
    ranked = [(_preference(likeness, r, q), r, q) for r, q in equal]
    if likeness.ids_agree:
        # An edit may make a reaction equal to another. It is still itself, unless both have equals.
        ours, theirs = {r for r, _ in equal}, {q for _, q in equal}
        ranked += [
            (_NAMESAKE - 1, r, q)
            for r, q in sorted(likeness.reactions)
            if (r in ours) != (q in theirs)
            and overlap(matching, a.roles[r], q).share >= _LEAST_OVERLAP
        ]
    for _, r, q in sorted(ranked, key=lambda entry: -entry[0]):
        _pair_both_directions(matching, r, q)


def pair_similar_reactions(matching: Matching, likeness: Likeness, allowance: Allowance) -> None:
    """Pair the reactions that have one name or do much the same."""
    # Where reactions mostly kept their names, one with another name must be more alike.
    least = _LEAST_OVERLAP + _PER_SHARED_NAMES * likeness.shared_reaction_names
    ranked = []
    for r, q in _candidates(matching, likeness, allowance):
        named = (r, q) in likeness.reactions
        share, compatible, same_conversion = overlap(matching, matching.ours.model.roles[r], q)
        alike = compatible and share >= (_LEAST_OVERLAP if same_conversion else least)
        if alike or (named and share):
            ranked.append((share + _NAMED * named + _preference(likeness, r, q) / 100, r, q))
        elif (
            named
            and likeness.ids_agree
            and likeness.a.model.vertices[r] == likeness.b.model.vertices[q]
        ):
            ranked.append((0, r, q))
    for _, r, q in sorted(ranked, key=lambda entry: -entry[0]):
        _pair_both_directions(matching, r, q)


def overlap(matching: Matching, roles: Roles, q: int) -> Overlap:
    """How alike a reaction of the first model with these roles is to q."""
    a, b = matching.ours.model, matching.theirs.model
    shared = total = 0.0
    agreeing, telling = [], []
    for ours, theirs, weight in zip(roles, b.roles[q], (1, 1, _MODIFIER), strict=True):
        image = matching.ours.image(ours)
        common = image & theirs
        shared += weight * (_weight(a, matching.theirs.image(common) & ours) + _weight(b, common))
        total += weight * (_weight(a, ours) + _weight(b, theirs))
        agreeing.append(bool(common) or not (image and matching.theirs.image(theirs)))
        telling.append(any(b.degree[x] <= HUB for x in common))
    share = round(shared / total, 6) if total else 0
    return Overlap(share, all(agreeing[:2]) and (any(telling) or share == 1), all(telling[:2]))


def _weight(model: Numbered, species: Iterable[int]) -> float:
    """A cofactor is in many reactions, so it says little about any of them."""
    return sum(max(model.degree[v], _ORDINARY_DEGREE) ** -0.5 for v in species)


def _candidates(matching: Matching, likeness: Likeness, allowance: Allowance) -> Iterator[Link]:
    (a, partners), (b, taken) = matching.ours, matching.theirs
    namesakes = defaultdict(set)
    for r, q in likeness.reactions:
        namesakes[r].add(q)
    for r in matching.ours.unpaired(a.reactions):
        if allowance.over:
            return
        found = namesakes[r]
        for ours, theirs in ((a.pred, b.succ), (a.succ, b.pred)):
            found.update(*(theirs[x] for v in ours[r] for x in partners[v] if b.degree[x] <= HUB))
        yield from ((r, q) for q in sorted(found) if not taken[q])


def _preference(likeness: Likeness, r: int, q: int) -> int:
    """Settles which of several parallel reactions is which."""
    a, b = likeness.a.model, likeness.b.model
    return (
        _NAMESAKE * ((r, q) in likeness.reactions)
        + 4 * (a.vertices[r] == b.vertices[q])
        + 2 * (a.traits[r] == b.traits[q])
        + ((a.twin[r] == NONE) == (b.twin[q] == NONE))
    )


def _pair_both_directions(matching: Matching, r: int, q: int) -> None:
    twins = matching.ours.model.twin[r], matching.theirs.model.twin[q]
    if matching.add_if_free(r, q) and NONE not in twins:
        matching.add_if_free(*twins)
