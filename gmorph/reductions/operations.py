"""A mapping read as its sequence of deletes and merges."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx


class Delete(NamedTuple):
    """Remove a source vertex with its arcs."""

    vertex: Hashable

    def __str__(self) -> str:
        return f"delete {self.vertex}"


class Merge(NamedTuple):
    """Replace two or more source vertices by one that has all their arcs: the target's `into`."""

    vertices: tuple[Hashable, ...]
    into: Hashable

    def __str__(self) -> str:
        return f"merge {', '.join(map(str, self.vertices))} into {self.into}"


def operations(source: nx.Graph, mapping: Mapping[Any, Any]) -> list[Delete | Merge]:
    """Return the deletes, then the merges, that turn `source` into the mapping's target.

    Examples
    --------
    >>> for operation in operations(nx.path_graph("abcd"), {"a": "x", "b": "y", "c": "x"}):
    ...     print(operation)
    delete d
    merge a, c into x
    """
    groups = defaultdict(list)
    for vertex in source:
        if vertex in mapping:
            groups[mapping[vertex]].append(vertex)
    return [
        *(Delete(vertex) for vertex in source if vertex not in mapping),
        *(Merge(tuple(group), into) for into, group in groups.items() if len(group) > 1),
    ]
