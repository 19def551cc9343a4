"""Ranking the candidates again, by what their alignment with the model shares."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network
from gmorph.alignment.result import Alignment
from gmorph.repository.relatives.features import shapes
from gmorph.repository.relatives.retrieval import Candidates
from gmorph.repository.views.records import Model

RELATIVES = 10
# Candidates beyond those listed, which a good alignment may lift into the list.
SPARE = 2

Table = NDArray[np.void]
ROW = np.dtype(
    [
        ("model", np.int32),
        ("relative", np.int32),
        ("rank", np.int32),
        ("score", np.float64),
        ("telling", np.bool_),
        ("species", np.int32),
        ("reactions", np.int32),
        ("similarity", np.float64),
    ]
)

SECONDS_PER_PAIR = 5
_SHARE_FOR_RENAMED = 0.14  # of a pair's seconds
_HALF = 0.5
_LEAST_SIZE_RATIO, _LEAST_SHARED_SHAPES = 0.75, 0.45
# Small graphs align by chance: an alignment counts half where the smaller has this many vertices.
_CHANCE_VERTICES = 20
_SIMILARITY_POWER = 3


class Shared(NamedTuple):
    """What an alignment pairs. Merged species count once, and so does a reversible reaction."""

    species: int
    reactions: int
    similarity: float


NOT_ALIGNED = Shared(-1, -1, 0.0)


def sizes_of(models: Sequence[Model]) -> NDArray[np.int64]:
    return np.array([model.species + model.reactions for model in models])


def compare(a: Network, b: Network, seconds: float = SECONDS_PER_PAIR) -> tuple[Alignment, Shared]:
    """The alignment has `timed_out` if more seconds might have found a better one."""
    alignment = align(a, b, timeout=seconds, effort="quick")
    if alignment.similarity < _HALF and _may_be_renamed(a, b):
        both = alignment, align(a, b, timeout=_SHARE_FOR_RENAMED * seconds)
        alignment = max(both, key=lambda found: found.similarity)
        alignment = replace(alignment, timed_out=any(found.timed_out for found in both))
    counts = (
        _paired(a, {v for v, _ in alignment.pairs}),
        _paired(b, {x for _, x in alignment.pairs}),
    )
    species, reactions = map(min, zip(*counts, strict=True))
    return alignment, Shared(species, reactions, alignment.similarity)


def ranked(
    candidates: Candidates, shared: list[Shared], vertices: NDArray[np.int64], top: int
) -> Table:
    """Each model's `top` best. `vertices` is the size of the smaller graph of each pair."""
    rows = np.zeros(len(candidates), ROW)
    for name in ("model", "relative", "telling"):
        rows[name] = candidates[name]
    for name, column in zip(Shared._fields, np.reshape(shared, (-1, 3)).T, strict=True):
        rows[name] = column
    beyond_chance = vertices**2 / (vertices**2 + _CHANCE_VERTICES**2)
    by_alignment = rows["similarity"] ** _SIMILARITY_POWER * beyond_chance
    # Either kind of evidence is enough, and both together are more.
    rows["score"] = (1 - (1 - candidates["likeness"]) * (1 - by_alignment)).round(6)
    rows = rows[np.lexsort((rows["relative"], -rows["similarity"], -rows["score"], rows["model"]))]
    rows["rank"] = 1 + np.arange(len(rows)) - np.searchsorted(rows["model"], rows["model"])
    return rows[rows["rank"] <= top]


def _may_be_renamed(a: Network, b: Network) -> bool:
    """Whether the shapes are close enough for the costly search that needs no names."""
    smaller, larger = sorted((len(a.graph), len(b.graph)))
    if smaller < max(_CHANCE_VERTICES / 2, _LEAST_SIZE_RATIO * larger):
        return False
    ours, theirs = a.derived(_shapes), b.derived(_shapes)
    return 2 * len(ours & theirs) >= _LEAST_SHARED_SHAPES * (len(ours) + len(theirs))


def _shapes(model: Network) -> set[str]:
    return set(shapes(model.graph))


def _paired(model: Network, vertices: set[Hashable]) -> tuple[int, int]:
    steps = vertices & model.reaction_of.keys()
    return len(vertices - steps), len({model.reaction_of[step].vertex for step in steps})
