"""Families: the groups of models that near relatives and strong reductions hold together."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import InputError
from gmorph.repository.relatives import naming
from gmorph.repository.relatives.grouping import Links, group, near_links
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import RELATIVES, sizes_of
from gmorph.repository.results import Results
from gmorph.repository.views.relatives import read_family_names

# Reading more members' graphs would seldom change a name.
_MEMBERS_READ = 20


class Family(NamedTuple):
    """`links` are the pairs of members that are near relatives, the closest first."""

    name: str
    members: list[str]
    links: Sequence[tuple[str, str]] = ()


def find_families(results: Results, reductions: NDArray[np.void]) -> list[Family]:
    """The families of two or more, largest first, and in each the largest model first."""
    relatives = Relatives(results).table
    models, sizes = results.models, sizes_of(results.models)
    links = near_links(relatives, sizes)
    for pair, score in _strong_links(reductions).items():
        links[pair] = max(score, links.get(pair, 0))
    groups = [sorted(members, key=lambda m: -sizes[m]) for members in group(links)]
    groups.sort(key=lambda members: (-len(members), members[0]))
    titles = [naming.title_terms(model.title) for model in models]
    everywhere = naming.tally(titles)
    named = set(relatives["model"][relatives["telling"]].tolist())
    families, taken = [], Counter[str]()
    for members in groups:
        read = [m for m in members if m in named]
        read = read[:: 1 + len(read) // (_MEMBERS_READ + 1)]
        species = [naming.species_terms(results.graph(models[m].name)) for m in read]
        name = naming.family_name([titles[m] for m in members], species, everywhere)
        name = name or f"Like {models[members[0]].name}"
        taken[name] += 1
        unique = name if taken[name] == 1 else f"{name} ({taken[name]})"
        families.append(Family(unique, [models[m].name for m in members]))
    return families


def read_families(results: Results) -> list[Family]:
    """The families that the run wrote. Those of a run that ranked no relatives have no links."""
    members, links = defaultdict(list), defaultdict(list)
    family_of = read_family_names(results.outdir)
    for model, name in family_of.items():
        members[name].append(model)
    try:
        near = near_links(Relatives(results).table, sizes_of(results.models))
    except InputError:
        near = {}
    for first, second in sorted(near, key=near.__getitem__, reverse=True):
        a, b = results.names[first], results.names[second]
        if a in family_of and family_of[a] == family_of.get(b):
            links[family_of[a]].append((a, b))
    return [Family(name, models, links[name]) for name, models in members.items()]


def _strong_links(reductions: NDArray[np.void]) -> Links:
    """Each source's best strong reductions. A large run may have millions in all."""
    rows = reductions[reductions["strong"]]
    rows = rows[np.argsort(rows["source"], kind="stable")]
    place = np.arange(len(rows)) - np.searchsorted(rows["source"], rows["source"])
    best = rows[place < RELATIVES][["source", "target", "score"]]
    return {(min(a, b), max(a, b)): score for a, b, score in best.tolist()}
