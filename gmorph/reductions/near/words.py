"""Edits in a modeller's words."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from gmorph.alignment.changes.words import Words
from gmorph.alignment.numbered import NONE
from gmorph.files.wording import listed
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.edits import Edit, Fault
from gmorph.reductions.near.result import Arc, Kind, NearException
from gmorph.reductions.near.sides import Sides

# A species and a reaction of the target, whether it gains a role there or loses one, and the role.
Change = tuple[int, int, bool, str]


class Teller:
    """Species and reactions go by the target's names, unless only the source has them."""

    def __init__(self, source: Sides, target: Sides, image: Sequence[int]) -> None:
        self._source, self._target, self._image = source, target, image
        self._a, self._b = source.model, target.model
        self._preimages = defaultdict(list)
        for v, x in enumerate(image):
            self._preimages[x].append(v)

    def exception(self, edit: Edit) -> NearException:
        a, b = self._a, self._b
        replaced = self._replaced(edit.subject) if edit.added and not edit.faults else []
        kind, text = self._said(edit, replaced)
        ends = [end for fault in edit.faults for end in (fault.species, fault.reaction)]
        subject = [] if edit.subject == NONE else self._target.directions(edit.subject)
        concerned = list(dict.fromkeys([*subject, *ends]))
        behind = [*replaced, *(v for x in concerned for v in self._preimages[x])]
        lost = [
            _arc(a.vertices, v, r, fault.place)
            for fault in edit.faults
            if not fault.gained
            for r in self._preimages[fault.reaction]
            for v in self._preimages[fault.species]
            if 2 * v + (fault.place & 1) in self._source.places[r]
        ]
        return NearException(
            kind,
            text,
            source_vertices=tuple(a.vertices[v] for v in behind),
            target_vertices=tuple(b.vertices[x] for x in concerned),
            added=tuple(b.vertices[x] for x in edit.added),
            source_arcs=tuple(lost),
            target_arcs=tuple(
                _arc(b.vertices, f.species, f.reaction, f.place) for f in edit.faults if f.gained
            ),
        )

    def _said(self, edit: Edit, replaced: list[int]) -> tuple[Kind, str]:
        if edit.subject == NONE:
            where = self._names(fault.reaction for fault in edit.faults)
            return (
                "modifiers listed",
                f"only one model also lists participants as modifiers, in {where}",
            )
        x, name = edit.subject, self._names([edit.subject])
        changes = self._changes(edit.faults)
        if x in self._b.reactions and edit.added:
            return self._new_reaction(edit, changes)
        old = {fault.species for fault in edit.faults} - {x}
        if x in self._b.species and old:
            where = self._names(fault.reaction for fault in edit.faults)
            return "species replaced", f"{name} replaces {self._names(old)} in {where}"
        if replaced:
            labels = self._a.network.derived(Words).labels
            gone = listed([labels[self._a.vertices[v]] for v in replaced])
            return "species replaced", f"{name} replaces {gone} in {self._paired_reactions(x)}"
        if edit.added:
            where = self._names(self._b.near(x))
            return "species added", f"species {name} added" + f", in {where}" * bool(where)
        return _kind(changes, x in self._b.species), self._sentences(changes)

    def _new_reaction(self, edit: Edit, changes: list[Change]) -> tuple[Kind, str]:
        network, name = self._b.network, self._names([edit.subject])
        reaction = network.reaction_of[self._b.vertices[edit.subject]]
        equation = network.derived(Words).equation(reaction)
        if len(edit.added) == len(reaction.vertices):
            return "reaction added", f"reaction {name} added: {equation}"
        besides = f", and {self._sentences(changes)}" if changes else ""
        return "direction added", f"reaction {name} made reversible: {equation}{besides}"

    def _changes(self, faults: list[Fault]) -> list[Change]:
        """A modifier's two arcs are one change, and so are a reaction's two directions."""
        arcs = defaultdict(set)
        for fault in faults:
            q = self._target.unit[fault.reaction]
            arcs[fault.species, q, fault.gained].add((fault.reaction, fault.place & 1))
        changes = []
        for (x, q, gained), found in arcs.items():
            r = min(found)[0]
            sides = {leads_out ^ (r != q) for reaction, leads_out in found if reaction == r}
            modifiers = (self._a.roles[step][2] for step in self._preimages[r])
            was_listed = any(self._image[v] == x for some in modifiers for v in some)
            declared = x in self._b.roles[q][2] if gained else was_listed
            role = (
                "modifier" if declared or len(sides) == 2 else ("reactant", "product")[min(sides)]
            )
            changes.append((x, q, gained, role))
        return changes

    def _sentences(self, changes: list[Change]) -> str:
        reactions, species = defaultdict(list), defaultdict(list)
        for x, q, gained, role in changes:
            reactions[x, gained, role].append(q)
        for (x, gained, role), where in reactions.items():
            species[gained, role, self._names(where)].append(x)
        return ", and ".join(
            f"{self._names(who)} {'added' if gained else 'dropped'} as "
            f"{role + 's' if who[1:] else 'a ' + role} of {where}"
            for (gained, role, where), who in species.items()
        )

    def _replaced(self, x: int) -> list[int]:
        """The deleted species that stand wherever an added one stands in paired reactions."""
        standing = [
            {v for r in self._preimages[q] for v in ours[r] if self._image[v] == DELETED}
            for theirs, ours in ((self._b.succ, self._a.pred), (self._b.pred, self._a.succ))
            for q in (theirs[x] if x in self._b.species else ())
            if self._preimages[q]
        ]
        return sorted(set.intersection(*standing)) if standing else []

    def _paired_reactions(self, x: int) -> str:
        return self._names(q for q in self._b.near(x) if self._preimages[q])

    def _names(self, vertices: Iterable[int]) -> str:
        labels = self._b.network.derived(Words).labels
        ids = [self._b.vertices[x] for x in sorted({self._target.unit[x] for x in vertices})]
        return listed([str(key) if labels[key].isdigit() else labels[key] for key in ids])


def _kind(changes: list[Change], of_species: bool) -> Kind:
    ways = {(gained, role == "modifier") for *_, gained, role in changes}
    if len(ways) > 1:
        return "species changed" if of_species else "reaction changed"
    ((gained, modifies),) = ways
    if modifies:
        return "modifier added" if gained else "modifier dropped"
    return "participant added" if gained else "participant dropped"


def _arc(vertices: list, species: int, reaction: int, place: int) -> Arc:
    ends = vertices[species], vertices[reaction]
    return ends[::-1] if place & 1 else ends
