"""A first common reduction, from the vertices that two related models name alike."""

from collections import Counter
from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from gmorph.distances.common import Common, Metric, label_quotient, quotient
from gmorph.graphs.packed import DELETED, PackedGraph, compose

# What a graph's vertices are known by, in order of trust, and their numbers.
Names = Sequence[dict[Hashable, int]]


def vertex_names(graph: nx.Graph, numbers: Sequence[int]) -> Names:
    """Index a graph's vertices by their `name` and by their id, each with its label."""
    by_name: dict[Hashable, int] = {}
    by_id: dict[Hashable, int] = {}
    for (vertex, data), number in zip(graph.nodes(data=True), numbers, strict=True):
        by_name[data.get("label"), str(data.get("name", vertex)).casefold()] = number
        by_id[data.get("label"), vertex] = number
    return by_name, by_id


def first_common(
    first: PackedGraph, second: PackedGraph, metric: Metric, first_names: Names, second_names: Names
) -> Common:
    """Where the search starts, for graphs at a finite distance."""
    if metric != "m":
        return _common_namesakes(first, second, first_names, second_names)
    (end, first_image), (_, second_image) = label_quotient(first), label_quotient(second)
    return Common(end.order, first_image, second_image)


def _common_namesakes(
    first: PackedGraph, second: PackedGraph, first_names: Names, second_names: Names
) -> Common:
    """Pair the namesakes, then delete pairs until the arcs among the rest agree."""
    images = [np.full(graph.order, DELETED, np.int32) for graph in (first, second)]
    size = 0
    for ours, theirs in zip(first_names, second_names, strict=True):
        for name, vertex in ours.items():
            if name in theirs and images[0][vertex] == images[1][theirs[name]] == DELETED:
                images[0][vertex] = images[1][theirs[name]] = size
                size += 1
    first_arcs, second_arcs = (
        set(zip(part.tails.tolist(), part.heads.tolist(), strict=True))
        for part in (quotient(first, images[0], size), quotient(second, images[1], size))
    )
    kept = np.ones(size, np.bool_)
    kept[_greedy_cover(sorted(first_arcs ^ second_arcs))] = False
    renumbered = np.where(kept, kept.cumsum() - 1, DELETED).astype(np.int32)
    return Common(int(kept.sum()), compose(images[0], renumbered), compose(images[1], renumbered))


def _greedy_cover(arcs: list[tuple[int, int]]) -> list[int]:
    """Vertices that touch every arc: for each arc not yet touched, the end that is on more."""
    degree = Counter(end for arc in arcs for end in arc)
    cover: set[int] = set()
    for arc in arcs:
        if cover.isdisjoint(arc):
            cover.add(max(arc, key=degree.__getitem__))
    return list(cover)
