"""A common reduction of two graphs: the witness of every upper bound."""

from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gmorph.graphs.check import Relation, require_valid
from gmorph.graphs.packed import DELETED, Ints, PackedGraph, from_arcs

Metric = Literal["md", "d", "m"]
METRICS: tuple[Metric, ...] = get_args(Metric)
RELATION_OF: dict[Metric, Relation] = {"md": "sepi", "d": "siso", "m": "epi"}


class Common(NamedTuple):
    """The images of two graphs in a graph of `size` vertices, which they determine."""

    size: int
    first: Ints
    second: Ints

    def flipped(self) -> "Common":
        return Common(self.size, self.second, self.first)


def normalised(distance: ArrayLike, total_order: ArrayLike) -> NDArray[np.float64]:
    """A distance as a share: 1 - |C| / (|G| + |H| - |C|). `total_order` is |G| + |H|.

    >>> normalised([0, 3, np.inf], 11).round(2).tolist()
    [0.0, 0.43, 1.0]
    """
    finite = np.minimum(distance, total_order)
    return 2 * finite / np.maximum(finite + total_order, 1)


def quotient(graph: PackedGraph, image: Ints, size: int) -> PackedGraph:
    """What the deletes and merges of `image` leave of a graph."""
    # DELETED is -1, so deleted vertices write to the extra entry.
    labels = np.zeros(size + 1, np.int32)
    labels[image] = graph.labels
    arcs = np.column_stack((image[graph.tails], image[graph.heads]))
    return from_arcs(labels[:size], arcs[(arcs != DELETED).all(axis=1)])


def checked_graph(
    first: PackedGraph, second: PackedGraph, common: Common, metric: Metric
) -> PackedGraph:
    """The common graph, once both mappings have passed the checker."""
    graph = quotient(first, common.first, common.size)
    require_valid(first, graph, common.first, RELATION_OF[metric])
    require_valid(second, graph, common.second, RELATION_OF[metric])
    return graph


def label_quotient(graph: PackedGraph) -> tuple[PackedGraph, Ints]:
    """Where all merging ends: one vertex for each label. Also the image that leads there."""
    labels, inverse = np.unique(graph.labels, return_inverse=True)
    image = inverse.astype(np.int32)
    return quotient(graph, image, len(labels)), image


def nothing_in_common(first: PackedGraph, second: PackedGraph) -> Common:
    return Common(
        0, np.full(first.order, DELETED, np.int32), np.full(second.order, DELETED, np.int32)
    )


def smallest_common(first: PackedGraph, second: PackedGraph, metric: Metric) -> Common | None:
    """The end of all reducing, or None if the graphs have no common reduction."""
    if metric != "m":
        return nothing_in_common(first, second)
    (end, first_image), (other_end, second_image) = label_quotient(first), label_quotient(second)
    same = all(map(np.array_equal, end, other_end))
    return Common(end.order, first_image, second_image) if same else None
