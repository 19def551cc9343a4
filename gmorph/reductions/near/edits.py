"""Where a map fails to be a reduction, gathered into as few edits as possible."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gmorph.alignment.numbered import NONE
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.sides import Sides


class Fault(NamedTuple):
    """A place in a reaction of the target that only one of the models fills."""

    reaction: int
    place: int
    gained: bool

    @property
    def species(self) -> int:
        return self.place >> 1


class Edit(NamedTuple):
    """`subject` is a species or reaction of the target, and `added` has no preimage.

    It is NONE for an exporter's habit of listing participants as modifiers too.
    """

    subject: int
    added: list[int]
    faults: list[Fault]


def fewest_edits(source: Sides, target: Sides, image: Sequence[int]) -> list[Edit]:
    reached = set(image)
    faults, echoes = _faults(source, target, image, reached)
    edits = _gathered(faults, target, reached)
    if len(echoes) > 1:
        others = _gathered([fault for fault in faults if fault not in echoes], target, reached)
        if len(others) + 1 < len(edits):
            return [*others, Edit(NONE, [], sorted(echoes))]
    return edits


def _gathered(faults: list[Fault], target: Sides, reached: set[int]) -> list[Edit]:
    """A fault belongs to the edit of its species, or to that of its reaction."""
    unit = target.unit
    edits: dict[int, Edit] = {}
    for x in range(target.model.order):
        if x not in reached:
            edits.setdefault(unit[x], Edit(unit[x], [], [])).added.append(x)
    faults = _without_replaced(faults, edits, target)
    open_faults = defaultdict(set)
    for fault in faults:
        if unit[fault.reaction] not in edits:
            open_faults[unit[fault.reaction]].add(fault.species)
    species = _covering_species(open_faults)
    for fault in faults:
        subject = fault.species if fault.species in species else unit[fault.reaction]
        edits.setdefault(subject, Edit(subject, [], [])).faults.append(fault)
    _join_replacements(edits, target)
    return [edits[subject] for subject in sorted(edits)]


def _faults(
    source: Sides, target: Sides, image: Sequence[int], reached: set[int]
) -> tuple[list[Fault], set[Fault]]:
    """All of them, and those that come only from a participant listed as a modifier too."""
    fillers: dict[int, dict[int, list[tuple[int, int]]]] = {}
    for r in source.model.reactions:
        if image[r] != DELETED:
            filled = fillers.setdefault(image[r], defaultdict(list))
            for place in source.places[r]:
                if image[place >> 1] != DELETED:
                    filled[2 * image[place >> 1] + (place & 1)].append((r, place))
    faults, echoes = [], set()
    for q, filled in sorted(fillers.items()):
        for place in sorted(filled.keys() ^ target.places[q]):
            if place >> 1 in reached:
                faults.append(fault := Fault(q, place, place not in filled))
                side, arcs = (target, [(q, place)]) if fault.gained else (source, filled[place])
                is_kept = place ^ 1 in filled and place ^ 1 in target.places[q]
                if is_kept and all(side.is_echo(*arc) for arc in arcs):
                    echoes.add(fault)
    return faults, echoes


def _lost_places(faults: list[Fault]) -> dict[int, list[Fault]]:
    lost = defaultdict(list)
    for fault in faults:
        if not fault.gained:
            lost[fault.species].append(fault)
    return lost


def _without_replaced(faults: list[Fault], edits: dict[int, Edit], target: Sides) -> list[Fault]:
    """An added species is an edit already. So the one whose places it takes costs nothing."""
    taken = set()
    for lost in _lost_places(faults).values():
        for x in sorted(target.model.near(lost[0].reaction) & edits.keys()):
            moved = (2 * x + (f.place & 1) in target.places[f.reaction] for f in lost)
            if not edits[x].faults and all(moved):
                edits[x].faults.extend(lost)
                taken.update(lost)
                break
    return [fault for fault in faults if fault not in taken]


def _join_replacements(edits: dict[int, Edit], target: Sides) -> None:
    """Make one edit of two where a species gains exactly the places that another loses."""
    alike: dict[frozenset[tuple[int, int]], tuple[list[int], list[int]]] = {}
    for x, (_, added, faults) in sorted(edits.items()):
        if x in target.model.species and not added and len({f.gained for f in faults}) == 1:
            places = frozenset((fault.reaction, fault.place & 1) for fault in faults)
            alike.setdefault(places, ([], []))[faults[0].gained].append(x)
    for losers, gainers in alike.values():
        for old, new in zip(losers, gainers, strict=False):
            edits[new].faults.extend(edits.pop(old).faults)


def _covering_species(species_of: Mapping[int, set[int]]) -> set[int]:
    """The species of a least set of species and reactions that has one end of every fault.

    By König's theorem it follows from a largest matching. Of all such sets, this has most species.
    """
    reactions_of = defaultdict(list)
    for q, species in species_of.items():
        for x in species:
            reactions_of[x].append(q)
    partner: dict[int, int] = {}
    spared: set[int] = set()
    for start in sorted(reactions_of):
        came_from, waiting = dict[int, int](), [start]
        end = None
        for x in waiting:  # grows while it is read
            ahead = [q for q in reactions_of[x] if q not in came_from]
            came_from.update(dict.fromkeys(ahead, x))
            if (end := next((q for q in ahead if q not in partner), None)) is not None:
                break
            waiting += [partner[q] for q in ahead if partner[q] not in spared]
        if end is None:
            spared.update(waiting)
        while end is not None:
            x = came_from[end]
            partner[end], partner[x], end = x, end, partner.get(x)
    return reactions_of.keys() - spared
