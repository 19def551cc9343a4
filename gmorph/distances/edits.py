"""A common reduction read as an edit script: down from one graph, and up to the other."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import networkx as nx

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
