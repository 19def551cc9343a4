"""Families: the groups of models that near relatives and strong reductions hold together."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import InputError
from gmorph.repository.relatives.grouping import NEAR_SCORE, group, near_links
from gmorph.repository.relatives.naming import Namer, shared_species
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import RELATIVES, sizes_of
from gmorph.repository.relatives.titles import read_titles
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
    # Small chains reduce to each other by shape alone, whatever they are about.
    strangers = relatives[~relatives["telling"]][["model", "relative"]].tolist()
    strong = sorted(set(_strong_pairs(reductions)) - {(min(p), max(p)) for p in strangers})
    # Many models reduce to one small one, so a reduction counts no more than the weakest link.
    links = dict.fromkeys(strong, NEAR_SCORE) | near_links(relatives, sizes)
    groups = [sorted(members, key=lambda m: -sizes[m]) for members in group(links)]
    groups.sort(key=lambda members: (-len(members), members[0]))
    return [
        Family(name, [models[m].name for m in members])
        for name, members in zip(_names(results, groups), groups, strict=True)
    ]


def _names(results: Results, groups: list[list[int]]) -> list[str]:
    """A different one for each group."""
    models = results.models
    namer = Namer(read_titles([model.title for model in models]))

    def species(members: list[int]) -> str:
        read = members[:: 1 + len(members) // (_MEMBERS_READ + 1)]
        return shared_species(results.network(models[m].name) for m in read)

    def size(members: list[int]) -> str:
        counts = sorted(models[m].species for m in members)
        return f"Networks of {' to '.join(map(str, sorted({counts[0], counts[-1]})))} species"

    names, taken = [], Counter[str]()
    for members in groups:
        name = namer.subject(members) or species(members) or size(members)
        # The largest family of a subject has the plain name.
        if taken[name.casefold()]:
            detail = namer.detail(members, name) or species(members)
            name += f" ({detail})" * (detail not in ("", name))
        taken[name.casefold()] += 1
        names.append(name if (count := taken[name.casefold()]) == 1 else f"{name} ({count})")
    return names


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


def _strong_pairs(reductions: NDArray[np.void]) -> list[tuple[int, int]]:
    """Each source's best strong reductions. A large run may have millions in all."""
    rows = reductions[reductions["strong"]]
    rows = rows[np.argsort(rows["source"], kind="stable")]
    place = np.arange(len(rows)) - np.searchsorted(rows["source"], rows["source"])
    best = rows[place < RELATIVES][["source", "target"]]
    return [(min(a, b), max(a, b)) for a, b in best.tolist()]
