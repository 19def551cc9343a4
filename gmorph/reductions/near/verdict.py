"""Whether a map is near: its exceptions are few, and what it keeps is no coincidence."""

from collections.abc import Iterable, Mapping, Sequence

from gmorph.alignment.numbered import Link
from gmorph.alignment.weights import WEAK
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.edits import Edit, fewest_edits
from gmorph.reductions.near.sides import Sides

# The aligner's phrases for each of its pairs.
Evidence = Mapping[Link, Sequence[str]]

# The exceptions allowed for each species and reaction of the target. Telling names allow more.
# Any two small models are a few edits apart, so without those they are allowed less.
_FEW_IF_SMALL, _FEW, _FEW_IF_NAMED = 1 / 4, 1 / 3, 1 / 2
_LEAST_KEPT = 1 / 3  # of the target's species, and of its arcs
# Against coincidence it takes two telling names, or three species that are half of the source.
_LEAST_TELLING = 2
_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE = 3, 0.5
# From this many vertices on, a shape outweighs names that differ.
_LARGE = 30
_WITNESSES = {"variant of the name", "same annotation"}


def may_be_near(paired: int, species: int) -> bool:
    """Whether an alignment that pairs so many of the target's species is worth a search."""
    return paired >= max(_LEAST_TELLING, _LEAST_KEPT * species)


def hopeless(target: Sides) -> float:
    """So many exceptions are too far from few for the rest of a search to mend."""
    return _FEW_IF_NAMED * target.units * 1.1 + 2


def objection(source: Sides, target: Sides, image: Sequence[int], evidence: Evidence) -> str | None:
    """Why the map is not near, or None."""
    edits = fewest_edits(source, target, image)
    worth: dict[int, int] = {}
    for v in source.model.species:
        if (x := image[v]) != DELETED:
            own = _worth(source.keys[v], target.keys[x], evidence.get((v, x), ()))
            worth[x] = max(own, worth.get(x, own))
    is_named = sum(own > 0 for own in worth.values()) >= _LEAST_TELLING
    few = _FEW if target.model.order >= _LARGE else _FEW_IF_SMALL
    most = int((_FEW_IF_NAMED if is_named else few) * target.units)
    if len(edits) > most:
        return f"a near reduction to this target has at most {most}"
    if len(worth) < _LEAST_KEPT * len(target.model.species):
        return "most species of the target are new"
    if _share_of_arcs_kept(target, edits) < _LEAST_KEPT:
        return "most arcs of the target are new"
    by_shape = sum(own >= 0 or target.model.order >= _LARGE for own in worth.values())
    needed = max(_LEAST_BY_SHAPE, _LEAST_SHARE_BY_SHAPE * len(source.model.species))
    if not is_named and by_shape < needed:
        return "the models share too little to rule out a coincidence"
    return None


def _worth(ours: dict[str, float], theirs: dict[str, float], phrases: Iterable[str]) -> int:
    """1 if two species have a telling name or entry in common, and -1 if theirs differ.

    A symbol such as X tells nothing, and nor does a ubiquitous species such as ATP.
    """
    if shared := ours.keys() & theirs.keys():
        if any(min(ours[key], theirs[key]) > WEAK for key in shared):
            return 1
        # An equal symbol tells, if the aligner has a second witness for it.
        return not _WITNESSES.isdisjoint(phrases) and _both_tell(ours, theirs)
    if not (ours and theirs):
        return 0
    if not any(phrase.endswith(("name", "annotation")) for phrase in phrases):
        return -1
    return _both_tell(ours, theirs)


def _both_tell(ours: dict[str, float], theirs: dict[str, float]) -> bool:
    return all(max(keys.values()) > WEAK for keys in (ours, theirs))


def _share_of_arcs_kept(target: Sides, edits: list[Edit]) -> float:
    """One edit may touch any number of reactions, so few edits can still change everything."""
    added = {x for edit in edits for x in edit.added}
    gained = sum(fault.gained for edit in edits for fault in edit.faults)
    places = [(q, place >> 1) for q in target.model.reactions for place in target.places[q]]
    return (sum(map(added.isdisjoint, places)) - gained) / max(len(places), 1)
