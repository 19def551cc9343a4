"""Whether a map is near: its exceptions are few, and what it keeps is no coincidence."""

from collections.abc import Sequence

from gmorph.alignment.weights import WEAK
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.edits import Edit
from gmorph.reductions.near.sides import Sides

# The exceptions allowed for each species and reaction of the target. Shared names allow more.
_FEW, _FEW_IF_NAMED, _NAMED = 1 / 3, 1 / 2, 3
_LEAST_SPECIES_KEPT, _LEAST_ARCS_KEPT = 0.4, 0.35
# Against coincidence it takes two telling names, or three species that are half of the source.
_LEAST_TELLING = 2
_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE = 3, 0.5


def may_be_near(paired: int, species: int) -> bool:
    """Whether an alignment that pairs so many of the target's species is worth a search."""
    return paired >= max(_LEAST_TELLING, _LEAST_SPECIES_KEPT * species)


def hopeless(target: Sides) -> float:
    """So many exceptions are too far from few for the rest of a search to mend."""
    return _FEW_IF_NAMED * target.units * 1.15 + 2


def objection(source: Sides, target: Sides, image: Sequence[int], edits: list[Edit]) -> str | None:
    """Why the map is not near, or None."""
    pairs = [(v, image[v]) for v in source.model.species if image[v] != DELETED]
    kept = {x for _, x in pairs}
    telling = {x for v, x in pairs if _share_a_name(source.keys[v], target.keys[x])}
    most = int((_FEW_IF_NAMED if len(telling) >= _NAMED else _FEW) * target.units)
    if len(edits) > most:
        return f"at most {most} would be few"
    if len(kept) < _LEAST_SPECIES_KEPT * len(target.model.species):
        return "most species of the target are new"
    if _share_of_arcs_kept(target, edits) < _LEAST_ARCS_KEPT:
        return "most arcs of the target are new"
    by_shape = max(_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE * len(source.model.species))
    if len(telling) < _LEAST_TELLING and len(kept) < by_shape:
        return "the models share too little to rule out a coincidence"
    return None


def _share_of_arcs_kept(target: Sides, edits: list[Edit]) -> float:
    """One edit may touch any number of reactions, so few edits can still change everything."""
    added = {x for edit in edits for x in edit.added}
    gained = sum(fault.gained for edit in edits for fault in edit.faults)
    places = [(q, place >> 1) for q in target.model.reactions for place in target.places[q]]
    return (sum(map(added.isdisjoint, places)) - gained) / max(len(places), 1)


def _share_a_name(ours: dict[str, float], theirs: dict[str, float]) -> bool:
    """Other than a symbol such as X, or that of a ubiquitous species such as ATP."""
    return any(min(ours[key], theirs[key]) > WEAK for key in ours.keys() & theirs.keys())
