"""Species whose names make them forms of one protein: isoforms and phospho-forms."""

from collections import defaultdict
from itertools import combinations, product

from gmorph.alignment.names import spelling
from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Numbered
from gmorph.alignment.structure.matching import Half, Matching
from gmorph.alignment.structure.reactions import HUB

_LONGEST_SUFFIX = 2
_DEEPEST_VICINITY = 3
_MOST_PHOSPHATES = 3


def pair_other_forms(matching: Matching, likeness: Likeness) -> None:
    """Where Mos-P is RAF-P, Mos is RAF, if each turns into its paired form."""
    a, b = likeness.a, likeness.b
    ours, theirs = _free_forms(matching.ours, a), _free_forms(matching.theirs, b)
    for v, x in [link for link in matching if link[0] in a.model.species]:
        for (stem, count), (other_stem, other_count) in product(
            sorted(a.forms[v]), sorted(b.forms[x])
        ):
            for phosphates in range(_MOST_PHOSPHATES + 1) if count == other_count else ():
                match ours.get((stem, phosphates)), theirs.get((other_stem, phosphates)):
                    case [u], [y] if v in _vicinity(matching.ours, u) and x in _vicinity(
                        matching.theirs, y
                    ):
                        if not likeness.places_clash(u, y):
                            matching.add_if_free(u, y)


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


def _free_forms(half: Half, words: Vocabulary) -> dict[tuple[str, int], list[int]]:
    found = defaultdict(list)
    for v in half.unpaired(half.model.species):
        for form in words.forms[v]:
            found[form].append(v)
    return found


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
