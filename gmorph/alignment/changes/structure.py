"""Changes to species, reactions and who takes part in them.

They are complete: applied to a, they give b.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

from gmorph.alignment.changes.groups import Group, Groups
from gmorph.alignment.changes.result import Change
from gmorph.alignment.changes.words import Words, spelled, titled
from gmorph.alignment.network import Network, Reaction, Side

# The species of a reaction in each role, with their stoichiometry.
Roles = dict[str, Side]


def structural_changes(groups: Groups) -> Iterator[Change]:
    changes = _Structure(groups)
    yield from changes.of_compartments()
    for group in groups.species:
        yield from changes.of_species(group)
    for group in groups.reactions:
        yield from changes.of_reactions(group)
    if not groups.are_models:
        yield from changes.of_arcs()


def kind_of_regrouping(group: Group) -> str:
    if not group.a or not group.b:
        return "added" if group.b else "removed"
    return "merged" if len(group.b) == 1 else "split" if len(group.a) == 1 else "regrouped"


class _Structure:
    def __init__(self, groups: Groups) -> None:
        self.groups = groups
        self.a, self.b = groups.a, groups.b
        self.ours, self.theirs = self.a.derived(Words), self.b.derived(Words)

    def of_compartments(self) -> Iterator[Change]:
        ours, theirs = self.groups.compartment_names
        for c, d in self.groups.compartments.items():
            before, after = {"id": c, "name": ours[c]}, {"id": d, "name": theirs[d]}
            if before != after:
                detail = _renaming(before, after)
                yield Change("compartment", "renamed", (c,), (d,), before, after, ours[c], detail)

    def of_species(self, group: Group) -> Iterator[Change]:
        subject = "species" if self.groups.are_models else "vertex"
        if not group.is_pair:
            kind = kind_of_regrouping(group)
            before = [_species_data(self.a, v) for v in group.a]
            after = [_species_data(self.b, x) for x in group.b]
            if group.a and group.b:
                title, detail = self.ours.listed(group.a), self.theirs.listed(group.b)
                detail = f"{kind} into {detail}"
            else:
                words, (only,) = (self.ours, group.a) if group.a else (self.theirs, group.b)
                title = words.title(only)
                detail = self._whereabouts(0 if group.a else 1, only)
            yield Change(subject, kind, *group, before or None, after or None, title, detail)
            return
        yield from self._renamed(subject, group)
        (v,), (x,) = group
        c, d = self.a.graph.nodes[v].get("compartment"), self.b.graph.nodes[x].get("compartment")
        if c and d and self.groups.compartments.get(c) != d:
            detail = f"moved from {self.ours.compartment(v)} to {self.theirs.compartment(x)}"
            yield Change(subject, "compartment", *group, c, d, self.ours.title(v), detail)

    def of_reactions(self, group: Group) -> Iterator[Change]:
        ours = [self.a.reaction_of[r] for r in group.a]
        theirs = [self.b.reaction_of[q] for q in group.b]
        if group.is_pair:
            yield from self._renamed("reaction", group)
            title = self.ours.title(ours[0].vertex)
            for kind, before, after, detail in self._edits(ours[0], theirs[0]):
                yield Change("reaction", kind, *group, before, after, title, detail)
            return
        kind = kind_of_regrouping(group)
        if ours and theirs:
            title, detail = self.ours.listed(group.a), f"{kind} into {self.theirs.listed(group.b)}"
        else:
            words, (only,) = (self.ours, ours) if ours else (self.theirs, theirs)
            title, detail = words.title(only.vertex), words.equation(only)
        before = [_reaction_data(self.a, r) for r in ours]
        after = [_reaction_data(self.b, q) for q in theirs]
        yield Change("reaction", kind, *group, before or None, after or None, title, detail)

    def of_arcs(self) -> Iterator[Change]:
        """For graphs that are not both models."""
        arcs = [
            {(numbers[tail], numbers[head]): (tail, head) for tail, head in network.graph.edges}
            for network, numbers in zip((self.a, self.b), self.groups.numbers, strict=True)
        ]
        for side, kind in enumerate(("removed", "added")):
            for key, arc in arcs[side].items():
                if key not in arcs[1 - side]:
                    ours, theirs = ((), arc) if side else (arc, ())
                    yield Change("arc", kind, ours, theirs, title="{} → {}".format(*arc))

    def _whereabouts(self, side: int, species: Hashable) -> str:
        """Of a species that the other network lacks."""
        networks, words = (self.a, self.b), (self.ours, self.theirs)
        other = networks[1 - side].graph.graph.get("quantities")
        if isinstance(other, dict) and species in other.get("outside", ()):
            return "was in no reaction" if side else "now in no reaction"
        graph, lumps = networks[side].graph, self._lumps[side]
        made, used = ({lumps.get(v) for v in near[species]} for near in (graph.pred, graph.succ))
        if made == used and len(made) == 1 and None not in made:
            return f"an intermediate of {words[1 - side].labels[made.pop()]}"
        place = words[side].compartment(species)
        return f"in {place}" if place and words[side].has_compartments else ""

    @cached_property
    def _lumps(self) -> list[dict[Hashable, Hashable]]:
        """For the vertices of each model's mechanisms, the other's reaction that lumps them."""
        return [
            {
                vertex: group[1 - side][0]
                for group in self.groups.reactions
                if len(group[side]) > len(group[1 - side]) == 1
                for step in group[side]
                for vertex in network.reaction_of[step].vertices
            }
            for side, network in enumerate((self.a, self.b))
        ]

    def _renamed(self, subject: str, group: Group) -> Iterator[Change]:
        (v,), (x,) = group
        before, after = (
            {"id": v, "name": self.ours.names[v]},
            {"id": x, "name": self.theirs.names[x]},
        )
        if before != after:
            detail = _renaming(before, after)
            yield Change(subject, "renamed", *group, before, after, self.ours.title(v), detail)

    def _edits(self, ours: Reaction, theirs: Reaction) -> Iterator[tuple[str, Any, Any, str]]:
        """Each side's roles are as that side writes the reaction."""
        flipped = self.groups.is_flipped(ours, theirs)
        was, now = ours.backward is not None, theirs.backward is not None
        if flipped:
            detail = "is written the other way round" if was and now else "runs the other way"
            yield "direction", self.ours.equation(ours), self.theirs.equation(theirs), detail
        if was != now:
            yield "reversibility", was, now, f"became {'' if now else 'ir'}reversible"
        if not flipped and self._differ_only_in_what_they_declare(ours, theirs):
            return
        before, after = self._roles_by_group(0, ours), self._roles_by_group(1, theirs)
        for number in before | after:
            old, new = before.get(number, {}), after.get(number, {})
            is_pair = self.groups.species[number].is_pair
            for role in list(old):
                facing = _OPPOSITE.get(role, role) if flipped else role
                if facing in new and _are_alike(old[role], new[facing], is_pair):
                    del old[role], new[facing]
            if old or new:
                kind, detail = self._participation(old, new, flipped, is_pair)
                yield kind, old or None, new or None, detail

    def _differ_only_in_what_they_declare(self, ours: Reaction, theirs: Reaction) -> bool:
        """Arcs alone cannot tell a modifier from a species that is used and made again."""
        sides = (self.a.graph, ours.vertex), (self.b.graph, theirs.vertex)
        if len({"reactants" in graph.nodes[vertex] for graph, vertex in sides}) == 1:
            return False
        arcs = [
            Counter(
                (numbers[species], way, arc.get("stoichiometry", 1))
                for way, near in enumerate((graph.pred, graph.succ))
                for species, arc in near[vertex].items()
            )
            for (graph, vertex), numbers in zip(sides, self.groups.numbers, strict=True)
        ]
        return arcs[0] == arcs[1] and all(self.groups.species[n].is_pair for n, _, _ in arcs[0])

    def _roles_by_group(self, side: int, reaction: Reaction) -> dict[int, Roles]:
        found: dict[int, Roles] = {}
        for role, amounts in _roles((self.a, self.b)[side], reaction).items():
            for species, amount in amounts.items():
                number = self.groups.numbers[side][species]
                found.setdefault(number, {}).setdefault(role, {})[species] = amount
        return found

    def _participation(
        self, old: Roles, new: Roles, flipped: bool, is_pair: bool
    ) -> tuple[str, str]:
        was, now = _roles_in_words(old, self.ours), _roles_in_words(new, self.theirs)
        if not old or not new:
            return ("gained", f"gained {now}") if new else ("lost", f"lost {was}")
        if {_OPPOSITE.get(role, role) if flipped else role for role in old} != new.keys():
            is_plain = is_pair and all(n == 1 for side in new.values() for n in side.values())
            roles = " and ".join(f"{'an' if role[0] == 'i' else 'a'} {role}" for role in new)
            return "role", f"{was} became {roles if is_plain else now}"
        if not is_pair:
            now = self.theirs.side(*new.values()) if len(new) == 1 else now
            return "replaced", f"{was} became {now}"
        species = self.ours.listed(next(iter(old.values())))
        amounts = (
            " and ".join(spelled(n, "variable") for side in roles.values() for n in side.values())
            for roles in (old, new)
        )
        return "stoichiometry", "stoichiometry of {} {} → {}".format(species, *amounts)


_OPPOSITE = {"reactant": "product", "product": "reactant"}


def _are_alike(old: Side, new: Side, is_pair: bool) -> bool:
    """Where species merge or split, it matters which of them takes part."""
    return list(old.values()) == list(new.values()) if is_pair else old == new


def _roles(network: Network, reaction: Reaction) -> Roles:
    roles = {"reactant": reaction.reactants, "product": reaction.products}
    for species in reaction.modifiers:
        returns = network.graph.has_edge(reaction.vertex, species)
        roles.setdefault("modifier" if returns else "input modifier", {})[species] = 1
    return {role: dict(amounts) for role, amounts in roles.items() if amounts}


def _roles_in_words(roles: Roles, words: Words) -> str:
    return " and ".join(f"{role} {words.side(amounts)}" for role, amounts in roles.items())


def _species_data(network: Network, species: Hashable) -> dict[str, Any]:
    return {
        "id": species,
        "name": network.derived(Words).names[species],
        "compartment": network.graph.nodes[species].get("compartment"),
    }


def _reaction_data(network: Network, reaction: Reaction) -> dict[str, Any]:
    return {
        "id": reaction.vertex,
        "name": network.derived(Words).names[reaction.vertex],
        "reversible": reaction.backward is not None,
        "inferred": bool(network.graph.nodes[reaction.vertex].get("inferred")),
        "participants": _roles(network, reaction),
    }


def _renaming(before: dict[str, Any], after: dict[str, Any]) -> str:
    if before["name"] == after["name"]:
        return f"id {before['id']} → {after['id']}"
    if before["id"] == after["id"]:
        return f"name “{before['name']}” → “{after['name']}”"
    return f"renamed to {titled(after['id'], after['name'], str(after['id']))}"
