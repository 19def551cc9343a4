"""Pairs that reduce by construction."""

import random
from collections.abc import Container

from gmorph.graphs.packed import DELETED, PackedGraph, from_arcs


def random_reduction(
    rng: random.Random,
    graph: PackedGraph,
    steps: int,
    merge_share: float = 0.5,
    labels: Container[int] | None = None,
) -> tuple[PackedGraph, list[int]]:
    """Delete or merge `steps` vertices, of the given labels, and shuffle the rest.

    Returns the result and the image that leads to it.
    """
    image, left = list(range(graph.order)), list(range(graph.order))
    for _ in range(steps):
        if not (eligible := [v for v in left if labels is None or graph.labels[v] in labels]):
            break
        left.remove(gone := rng.choice(eligible))
        alike = [v for v in left if graph.labels[v] == graph.labels[gone]]
        into = rng.choice(alike) if alike and rng.random() < merge_share else DELETED
        image = [into if v == gone else v for v in image]
    rng.shuffle(left)
    number = {v: position for position, v in enumerate(left)}
    image = [number.get(v, DELETED) for v in image]
    arcs = [(image[u], image[v]) for u, v in zip(graph.tails, graph.heads, strict=True)]
    return from_arcs(graph.labels[left], [arc for arc in arcs if DELETED not in arc]), image
