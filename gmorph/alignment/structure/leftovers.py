"""Place the species that have no partner yet: under another name, or pooled with others."""

from collections import defaultdict
from collections.abc import Callable

from gmorph.alignment.numbered import NONE, Numbered
from gmorph.alignment.structure.matching import Matching

_LEAST_AGREEMENT = 0.75


def pair_by_reactions(
    matching: Matching, can_pair: Callable[[int, int], bool], close: bool
) -> bool:
    """Pair the species that stand where one of the other model stands in paired reactions.

    Several that together take its place merge into it. One reaction is evidence enough only in
    models that are `close`. Returns whether any pair was made.
    """
    a, (b, taken) = matching.ours.model, matching.theirs
    standing_in = defaultdict(list)
    for v in matching.ours.unpaired(a.species):
        for x in _places(matching, v):
            if can_pair(v, x):
                standing_in[x].append(v)
    grown = False
    for x, found in sorted(standing_in.items()):
        found = [v for v in found if matching.can_join(v, x)]
        group = [*taken[x], *found]
        outer = {v: _outer_reactions(a, v, group) for v in group}
        found = [v for v in found if _fits(matching, v, outer[v], group, close)]
        group = [*taken[x], *found]
        explained = matching.ours.image(r for v in group for r in outer[v]) & b.near(x)
        if not found or len(explained) < _LEAST_AGREEMENT * len(b.near(x)):
            continue
        if all(_adds_to(a, v, group, outer) for v in found) and (
            len(group) > 1 or len(_places(matching, found[0])) == 1
        ):
            for v in found:
                matching.add(v, x)
            grown = True
    return grown


def _places(matching: Matching, v: int) -> list[int]:
    """The species that are where v is in all its paired reactions, and unexplained in some."""
    (a, partners), b = matching.ours, matching.theirs.model
    everywhere: frozenset[int] | None = None
    unexplained: set[int] = set()
    for mine, ours, theirs in ((a.succ, a.pred, b.pred), (a.pred, a.succ, b.succ)):
        for r in mine[v]:
            if partners[r]:
                there = frozenset().union(*(theirs[q] for q in partners[r]))
                everywhere = there if everywhere is None else everywhere & there
                unexplained |= there - matching.ours.image(ours[r])
    places = sorted(unexplained.intersection(everywhere or ()))
    if len(places) > 1:
        return [x for x in places if b.traits[x] == a.traits[v]] or places
    return places


def _outer_reactions(model: Numbered, v: int, group: list[int]) -> set[int]:
    """The reactions of v, but for those that only turn members of the group into each other."""
    members = set(group)
    return {
        r
        for r in model.near(v)
        if not (all(model.roles[r][:2]) and model.roles[r][0] | model.roles[r][1] <= members)
    }


def _fits(matching: Matching, v: int, outer: set[int], group: list[int], close: bool) -> bool:
    a, partners = matching.ours
    paired = {r for r in outer if partners[r]}
    distinct = len({frozenset((r, a.twin[r])) - {NONE} for r in paired})
    linked = len(outer) < len(a.near(v))
    return len(paired) >= _LEAST_AGREEMENT * len(outer) and (
        distinct > 1 or (close and (len(group) == 1 or linked))
    )


def _adds_to(model: Numbered, v: int, group: list[int], outer: dict[int, set[int]]) -> bool:
    """Two species that always react together are not one pool."""
    return bool(outer[v].difference(*(outer[u] for u in group if u != v)))
