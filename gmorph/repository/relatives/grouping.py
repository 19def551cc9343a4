"""Grouping linked models into families, without chaining them all into one."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import count

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.relatives.scoring import NOT_ALIGNED, Table

LARGEST_FAMILY = 60

Links = dict[tuple[int, int], float]

NEAR_SCORE = 0.2
# Relatives that share no telling name or constant must be large and nearly the same in shape.
_CLOSE_SIMILARITY, _CLOSE_VERTICES = 0.8, 30
# Relatives with fewer species in common must be among each other's nearest.
_LEAST_SPECIES, _MUTUAL_RANK = 2, 5
# The smallest models are each other's nearest whatever they are about, so they must score higher.
_TINY, _TINY_SCORE = 8, 0.4
# A huge model holds the species of many small ones, and must not join them all.
_LEAST_SIZE_RATIO = 0.1
# Two groups join while the mean over all pairs between them is this high. No link counts 0.
_LEAST_MEAN_LINK = 0.02


def are_near(table: Table, smaller: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which relatives are more than chance. `smaller` is the size of each pair's smaller graph."""
    same_shape = (table["similarity"] >= _CLOSE_SIMILARITY) & (smaller >= _CLOSE_VERTICES)
    return (table["score"] >= NEAR_SCORE) & (table["telling"] | same_shape)


def share_species(table: Table) -> NDArray[np.bool_]:
    """Whether the alignment bears a score out, or was not made. Small models agree in much else."""
    return (table["species"] >= _LEAST_SPECIES) | (table["species"] == NOT_ALIGNED.species)


def near_links(table: Table, sizes: NDArray[np.int64]) -> Links:
    """The score of each pair of near relatives, under (lower index, higher index)."""
    smaller, larger = np.sort([sizes[table["model"]], sizes[table["relative"]]], axis=0)
    near = are_near(table, smaller) & (smaller >= _LEAST_SIZE_RATIO * larger)
    mutual = _are_mutual(table) & ((smaller >= _TINY) | (table["score"] >= _TINY_SCORE))
    rows = table[near & (share_species(table) | mutual)][["model", "relative", "score"]]
    return {(min(a, b), max(a, b)): score for a, b, score in rows.tolist()}


def _are_mutual(table: Table) -> NDArray[np.bool_]:
    """Whether each of the two has the other among its nearest."""
    model, relative = (table[column].astype(np.int64) for column in ("model", "relative"))
    nearest = table["rank"] <= _MUTUAL_RANK
    return nearest & np.isin(model << 32 | relative, (relative << 32 | model)[nearest])


def group(links: Mapping[tuple[int, int], float]) -> list[list[int]]:
    """Average linkage over the links, to groups of two to LARGEST_FAMILY models.

    >>> group({(0, 1): 0.9, (1, 2): 0.5, (3, 4): 0.01})
    [[0, 1, 2]]
    """
    between: dict[int, dict[int, float]] = defaultdict(dict)
    for (a, b), weight in links.items():
        between[a][b] = between[b][a] = weight
    members = {model: [model] for model in between}
    waiting = sorted((-weight, a, b) for (a, b), weight in links.items())
    numbers = count(max(members, default=0) + 1)
    while waiting and -waiting[0][0] >= _LEAST_MEAN_LINK:
        _, a, b = heapq.heappop(waiting)
        if a in members and b in members and len(members[a] + members[b]) <= LARGEST_FAMILY:
            joined = next(numbers)
            members[joined] = members.pop(a) + members.pop(b)
            totals = Counter(between.pop(a)) + Counter(between.pop(b))
            for other in totals.keys() & members.keys():
                between[joined][other] = between[other][joined] = totals[other]
                mean = totals[other] / (len(members[joined]) * len(members[other]))
                heapq.heappush(waiting, (-mean, other, joined))
            between.setdefault(joined, {})
    return sorted(sorted(models) for models in members.values() if len(models) > 1)
