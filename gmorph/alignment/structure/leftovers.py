"""Place the species that have no partner yet: under another name, or pooled with others."""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations

from gmorph.alignment.names import spelling
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Numbered
from gmorph.alignment.structure.matching import Half, Matching
from gmorph.alignment.structure.reactions import HUB

_LEAST_AGREEMENT = 0.75
_LONGEST_SUFFIX = 2
_DEEPEST_VICINITY = 3


def merge_variants(
    matching: Matching, ours: Vocabulary, theirs: Vocabulary, settled: set[int]
) -> None:
    """Merge the forms that work side by side, such as ERK1 and ERK2, into the other model's ERK.

    `settled` are the species of the second model whose partner is beyond doubt.
    """
    a, b = matching.ours.model, matching.theirs.model
    variants = ours.model.network.derived(_variants)
    for x in b.species:
        if x in settled:
            continue
        group = sorted(
            {
                v
                for core in theirs.cores[x]
                for v in variants.get(spelling.compact(core), ())
                if matching.ours.partners[v] in ([], [x])
            }
        )
        if len(group) < 2 or not set(matching.theirs.partners[x]) <= set(group):
            continue
        around = _vicinity(matching.theirs, x)
        if (
            len({ours.places[v] for v in group}) == 1
            and not any(_interconverted(a, u, v) for u, v in combinations(group, 2))
            and all(
                _mostly_shared(matching.ours.image(_vicinity(matching.ours, v)), around)
                for v in group
            )
        ):
            for v in matching.ours.unpaired(group):
                matching.add(v, x)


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


def _variants(network: Network) -> dict[str, list[int]]:
    """The species whose name is each stem and a short suffix."""
    words = network.derived(Vocabulary)
    found = defaultdict(list)
    for v, cores in enumerate(words.cores):
        for word in map(spelling.compact, cores):
            for cut in range(1, min(_LONGEST_SUFFIX, len(word) - 2) + 1):
                if word[-cut:].strip("p"):
                    found[word[:-cut]].append(v)
    return dict(found)


def _vicinity(half: Half, species: int) -> set[int]:
    """The paired species that share a reaction with this one, directly or through unpaired ones."""
    model, seen, border = half.model, {species}, [species]
    for _ in range(_DEEPEST_VICINITY):
        reached = {
            u
            for v in border
            if model.degree[v] <= HUB
            for r in model.near(v)
            for u in model.near(r)
        }
        border = half.unpaired(reached - seen)
        seen |= reached
    return {v for v in seen - {species} if half.partners[v]}


def _mostly_shared(first: set[int], second: set[int]) -> bool:
    return 2 * len(first & second) > max(min(len(first), len(second)), 2)


def _interconverted(model: Numbered, u: int, v: int) -> bool:
    return any(
        {u, v} & roles[0] and {u, v} & roles[1] and not {u, v} & roles[2]
        for roles in (model.roles[r] for r in model.near(u) & model.near(v))
    )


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
    distinct = len({frozenset((r, a.twin[r])) - {-1} for r in paired})
    linked = len(outer) < len(a.near(v))
    return len(paired) >= _LEAST_AGREEMENT * len(outer) and (
        distinct > 1 or (close and (len(group) == 1 or linked))
    )


def _adds_to(model: Numbered, v: int, group: list[int], outer: dict[int, set[int]]) -> bool:
    """Two species that always react together are not one pool."""
    return bool(outer[v].difference(*(outer[u] for u in group if u != v)))
