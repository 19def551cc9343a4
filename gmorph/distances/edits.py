"""A common reduction read as an edit script: down from one graph, and up to the other."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

import networkx as nx

from gmorph.alignment.changes.groups import Groups
from gmorph.alignment.changes.result import Change
from gmorph.alignment.changes.structure import structural_changes
from gmorph.alignment.network import Network
from gmorph.alignment.result import Pair
from gmorph.reductions.operations import Delete, Merge, operations


class Rename(NamedTuple):
    """Give a vertex the name that it has in the second graph. It costs nothing."""

    vertex: Hashable
    to: Hashable

    def __str__(self) -> str:
        return f"rename {self.vertex} to {self.to}"


class Split(NamedTuple):
    """Undo a merge: replace a vertex by several of the second graph, which share out its arcs."""

    vertex: Hashable
    into: tuple[Hashable, ...]

    def __str__(self) -> str:
        return f"split {self.vertex} into {', '.join(map(str, self.into))}"


class Insert(NamedTuple):
    """Undo a delete: add a vertex of the second graph, with its arcs."""

    vertex: Hashable

    def __str__(self) -> str:
        return f"insert {self.vertex}"


Edit = Delete | Merge | Rename | Split | Insert
VertexMap = Mapping[Hashable, Hashable]

# The kinds of change to a reaction that move an arc.
_REWIRING = ("gained", "lost", "role", "replaced", "direction", "reversibility")


def edit_script(
    first: nx.Graph, second: nx.Graph, down: VertexMap, other_down: VertexMap
) -> list[Edit]:
    """Deletes and merges of the first graph; then renames and splits, all at once; then inserts."""
    undone = operations(second, other_down)
    splits = {
        step.into: Split(step.into, step.vertices) for step in undone if isinstance(step, Merge)
    }
    return [
        *operations(first, down),
        *(Rename(old, new) for new, old in other_down.items() if old != new and old not in splits),
        *splits.values(),
        *(Insert(step.vertex) for step in undone if isinstance(step, Delete)),
    ]


def changed_reactions(
    first: Network, second: Network, down: VertexMap, other_down: VertexMap, aligned: Iterable[Pair]
) -> list[Change]:
    """The reactions that are in both models, with other participants.

    The script moves arcs only with their vertices. So it shows such a change as a delete or an
    insert: of the participant, or of the reaction itself. Two vertices count as the same if they
    meet in the common graph, or if they are aligned, and one is deleted and the other inserted.
    """
    arrivals = defaultdict(list)
    for x, common in other_down.items():
        arrivals[common].append(x)
    pairs = [(v, x) for v, common in down.items() for x in arrivals[common]]
    pairs += [(v, x) for v, x in aligned if v not in down and x not in other_down]
    return [
        change
        for change in structural_changes(Groups(first, second, pairs))
        if change.subject == "reaction" and change.kind in _REWIRING
    ]
