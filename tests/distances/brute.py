"""Distances and unions straight from their definitions."""

import itertools
import math
from functools import cache

from gmorph.graphs.packed import from_arcs
from tests.oracle import reduces


def plain(packed):
    arcs = zip(packed.tails.tolist(), packed.heads.tolist(), strict=True)
    return tuple(packed.labels.tolist()), frozenset(arcs)


@cache
def smallest_numbering(labels, arcs):
    ordered = tuple(sorted(labels))
    numberings = (
        new
        for new in itertools.permutations(range(len(labels)))
        if all(ordered[number] == label for number, label in zip(new, labels, strict=True))
    )
    return ordered, min(tuple(sorted((new[u], new[v]) for u, v in arcs)) for new in numberings)


@cache
def all_reductions(labels, arcs, metric):
    """Every graph, up to isomorphism, that single operations lead to."""
    found = {smallest_numbering(labels, arcs)}
    for lost in range(len(labels)):
        rest = [v for v in range(len(labels)) if v != lost]
        fates = [None] * ("d" in metric)
        fates += [v for v in rest if "m" in metric and labels[v] == labels[lost]]
        for fate in fates:
            new = {v: number for number, v in enumerate(rest)}
            if fate is not None:
                new[lost] = new[fate]
            left = frozenset((new[u], new[v]) for u, v in arcs if u in new and v in new)
            smaller = smallest_numbering(tuple(labels[v] for v in rest), left)
            found |= all_reductions(*smaller, metric)
    return found


def brute_distance(first, second, metric):
    shared = all_reductions(*plain(first), metric) & all_reductions(*plain(second), metric)
    size = max((len(labels) for labels, _ in shared), default=-math.inf)
    return first.order + second.order - 2 * size


def has_refinement(first, second, order, relation):
    """Whether any graph at all of this order reduces to both."""
    pairs = list(itertools.product(range(order), repeat=2))
    kinds = sorted({*first.labels.tolist(), *second.labels.tolist()})
    for labels in itertools.combinations_with_replacement(kinds, order):
        for present in itertools.product((0, 1), repeat=len(pairs)):
            graph = from_arcs(labels, list(itertools.compress(pairs, present)))
            if reduces(graph, first, relation) and reduces(graph, second, relation):
                return True
    return False


def has_refinement_by_maps(first, second, order):
    """The same for merges and deletes, trying all pairs of maps with every arc that they allow."""
    graphs = [plain(first), plain(second)]
    fates = [
        (u, v)
        for u, v in itertools.product([None, *range(first.order)], [None, *range(second.order)])
        if None in (u, v) or first.labels[u] == second.labels[v]
    ]
    for vertices in itertools.combinations_with_replacement(fates, order):
        arcs = [
            images
            for tail, head in itertools.product(vertices, repeat=2)
            for images in [list(zip(tail, head, strict=True))]
            if all(None in arc or arc in g[1] for arc, g in zip(images, graphs, strict=True))
        ]
        if all(
            {v[side] for v in vertices} >= set(range(len(labels)))
            and {arc[side] for arc in arcs} >= wanted
            for side, (labels, wanted) in enumerate(graphs)
        ):
            return True
    return False
