"""A first common reduction, from the vertices that are the same in two models."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from gmorph.alignment.aligner import align
from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.network import Network
from gmorph.alignment.result import Pair
from gmorph.distances.common import Common, Metric, label_quotient, quotient
from gmorph.graphs.packed import DELETED, PackedGraph, compose

# Two models are worth aligning if so many pairs of their species are this alike.
_LIKE_PAIRS, _ALIKE = 3, 0.7


def same_vertices(a: Network, b: Network, seconds: float) -> Sequence[Pair]:
    """The aligner's pairs. Most pairs of a repository are strangers, and get the certain ones."""
    likeness = Likeness(a.derived(Vocabulary), b.derived(Vocabulary))
    alike = sum(score >= _ALIKE for score in likeness.scores.values())
    if alike >= min(_LIKE_PAIRS, len(a.species), len(b.species)):
        return align(a, b, seconds, effort="quick").pairs
    ours, theirs = likeness.a.model.vertices, likeness.b.model.vertices
    return [(ours[v], theirs[x]) for v, x in likeness.certain()]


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
