"""A first common reduction, from the vertices that two related models name alike."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence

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
    namesakes = (
        (vertex, theirs[name])
        for ours, theirs in zip(first_names, second_names, strict=True)
        for name, vertex in ours.items()
        if name in theirs
    )
    return common_of_pairs(first, second, metric, namesakes)


def common_of_pairs(
    first: PackedGraph, second: PackedGraph, metric: Metric, pairs: Iterable[tuple[int, int]]
) -> Common:
    """Take each pair of vertices that are still free, then delete pairs until the arcs agree."""
    if metric == "m":
        (end, first_image), (_, second_image) = label_quotient(first), label_quotient(second)
        return Common(end.order, first_image, second_image)
    images = [np.full(graph.order, DELETED, np.int32) for graph in (first, second)]
    size = 0
    for ours, theirs in pairs:
        if images[0][ours] == images[1][theirs] == DELETED:
            images[0][ours] = images[1][theirs] = size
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
    """Vertices that touch every arc: for each arc not yet touched, the end that is on more.

    Of two that are on equally many, the later pair is given up.
    """
    degree = Counter(end for arc in arcs for end in arc)
    cover: set[int] = set()
    for arc in arcs:
        if cover.isdisjoint(arc):
            cover.add(max(arc, key=lambda end: (degree[end], end)))
    return list(cover)
