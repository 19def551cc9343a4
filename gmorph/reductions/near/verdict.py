"""Whether a map is near: its exceptions are few, and what it keeps is no coincidence."""

from collections.abc import Sequence

from gmorph.alignment.weights import WEAK
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.edits import Edit
from gmorph.reductions.near.sides import Sides

_FEW = 1 / 3
_LEAST_SPECIES_KEPT = 0.5
_LEAST_TELLING = 2
_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE = 3, 0.5


def may_be_near(paired: int, species: int) -> bool:
    """Whether an alignment that pairs so many of the target's species is worth a search."""
    return paired >= max(1, species / 3)


def objection(source: Sides, target: Sides, image: Sequence[int], edits: list[Edit]) -> str | None:
    """Why the map is not near, or None."""
    if len(edits) > _FEW * target.units:
        return f"it takes more than {int(_FEW * target.units)} exceptions, a third of the target"
    pairs = [(v, image[v]) for v in source.model.species if image[v] != DELETED]
    kept = {x for _, x in pairs}
    if len(kept) < _LEAST_SPECIES_KEPT * len(target.model.species):
        return "most species of the target are new"
    telling = {x for v, x in pairs if _share_a_name(source.keys[v], target.keys[x])}
    by_shape = max(_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE * len(source.model.species))
    if len(telling) < _LEAST_TELLING and len(kept) < by_shape:
        return "the models share too little to rule out a coincidence"
    return None


def _share_a_name(ours: dict[str, float], theirs: dict[str, float]) -> bool:
    """Other than a symbol such as X, or that of a ubiquitous species such as ATP."""
    return any(min(ours[key], theirs[key]) > WEAK for key in ours.keys() & theirs.keys())
