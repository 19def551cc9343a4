"""The vertices of one graph that play the same part: its coarsest role assignment."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable

import networkx as nx
import numpy as np

from gmorph.errors import SettingError
from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import PackedGraph, from_arcs, label_codes, pack
from gmorph.search.backtracking.winnowing import neighbours


def role_classes(
    graph: nx.Graph, counted: bool = False, apart: Iterable[Hashable] = ()
) -> list[list[Hashable]]:
    """The largest groups of vertices that one role assignment can merge, in the graph's order.

    With `counted`, vertices of one role also have equally many neighbours of each role.
    Each vertex in `apart` keeps a role to itself.

    >>> role_classes(nx.DiGraph(["ac", "bc", "de"]))
    [['a', 'b', 'd'], ['c', 'e']]
    >>> role_classes(nx.DiGraph(["ac", "bc", "de"]), counted=True)
    [['a', 'b'], ['c'], ['d'], ['e']]
    """
    codes = label_codes(graph)
    packed = pack(graph, codes)
    start = dict(zip(graph, packed.labels.tolist(), strict=True))
    for code, vertex in enumerate(apart, len(codes)):
        if vertex not in start:
            raise SettingError(f"cannot keep {vertex!r} apart: the graph has no such vertex")
        start[vertex] = code
    role = _refine(packed, list(start.values()), counted)
    _check(packed, role)
    classes = defaultdict(list)
    for vertex, its_role in zip(graph, role, strict=True):
        classes[its_role].append(vertex)
    return list(classes.values())


def _refine(graph: PackedGraph, role: list[int], counted: bool) -> list[int]:
    """Split roles until the vertices of each see the same roles."""
    sides = neighbours(graph)
    size = Counter(role)
    unused = max(role, default=0) + 1
    unsettled = set(range(graph.order))
    while unsettled:
        groups = defaultdict(list)
        for v in unsettled:
            seen = ([role[w] for w in side[v]] for side in sides)
            view = [tuple(sorted(roles if counted else set(roles))) for roles in seen]
            groups[role[v], tuple(view)].append(v)
        # Only a vertex next to one that moved sees something new, and so parts from the rest.
        unsettled = set()
        for (old, _), group in sorted(groups.items(), key=lambda item: len(item[1])):
            if len(group) < size[old]:
                size[old] -= len(group)
                size[unused] = len(group)
                for v in group:
                    role[v] = unused
                    unsettled.update(*(side[v] for side in sides))
                unused += 1
    return role


def _check(graph: PackedGraph, role: list[int]) -> None:
    _, first, numbers = np.unique(role, return_index=True, return_inverse=True)
    image = numbers.astype(np.int32)
    arcs = np.column_stack((image[graph.tails], image[graph.heads]))
    require_valid(graph, from_arcs(graph.labels[first], arcs), image, "role")
