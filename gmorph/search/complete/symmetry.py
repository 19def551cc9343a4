"""A refuted branch refutes its mirror images.

When "u goes to x" fails, no reduction at all extends the present mapping that way. Let s be an
automorphism of the source and t one of the target, both of which leave the present mapping as it
is. A reduction f that extends it and sends s(u) to t(x) would give the reduction t^-1 f s, which
extends it too and sends u to x. So s(u) cannot go to t(x).

Swapping two twins is an automorphism that needs no search. The others come from igraph.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.complete.domains import MAPPED, PREIMAGES, WORK, Domains, remove, width
from gmorph.search.prepared import Prepared

# Any automorphisms may be left out; the search only repeats itself more.
MOST_AUTOMORPHISMS = 64


class Symmetry(NamedTuple):
    """Twins have the same label, loop and neighbours, each joined in the same way.

    `next_twin` runs in a cycle through each class. A row of `automorphisms` is a permutation.
    """

    next_twin: Ints
    automorphisms: Ints


def no_symmetry(graph: Prepared) -> Symmetry:
    return Symmetry(np.arange(graph.order, dtype=np.int32), np.empty((0, graph.order), np.int32))


def symmetry_of(graph: Prepared, beyond_twins: bool) -> Symmetry:
    if (key := (symmetry_of, beyond_twins)) not in graph.memo:
        classes = _twin_classes(graph)
        next_twin, none = no_symmetry(graph)
        for members in classes:
            next_twin[members] = members[1:] + members[:1]
        automorphisms = _automorphisms(graph, classes) if beyond_twins else none
        graph.memo[key] = Symmetry(next_twin, automorphisms)
    return graph.memo[key]


def _twin_classes(graph: Prepared) -> list[list[int]]:
    labels, looped, start, neighbour, joined = graph.adjacency[:5]
    classes: dict[object, list[int]] = {}
    for v in range(graph.order):
        links = slice(start[v], start[v + 1])
        key = labels[v], looped[v], neighbour[links].tobytes(), joined[links].tobytes()
        classes.setdefault(key, []).append(v)
    return list(classes.values())


def _automorphisms(graph: Prepared, classes: list[list[int]]) -> Ints:
    """Some automorphisms other than the identity: the shortest products of the generators."""
    generators, identity = list(_generators(graph, classes)), np.arange(graph.order, dtype=np.int32)
    found, queue = {identity.tobytes(): identity}, deque([identity])
    while queue and len(found) <= MOST_AUTOMORPHISMS:
        element = queue.popleft()
        for generator in generators:
            product = generator[element]
            if found.setdefault(product.tobytes(), product) is product:
                queue.append(product)
    elements = list(found.values())[1 : MOST_AUTOMORPHISMS + 1]
    return np.array(elements, np.int32).reshape(len(elements), graph.order)


def _generators(graph: Prepared, classes: list[list[int]]) -> Iterator[Ints]:
    """Those of the graph in which each class of twins is one vertex, lifted member by member.

    A class is coloured by its label, loop and size, so it goes only to one that can take its place.
    """
    import igraph

    labels, tails, heads = graph.packed
    class_of = np.empty(graph.order, np.int64)
    for number, members in enumerate(classes):
        class_of[members] = number
    palette: dict[object, int] = {}
    colours = [
        palette.setdefault((labels[v], graph.adjacency.looped[v], len(twins)), len(palette))
        for v, *twins in classes
    ]
    arcs = set(zip(class_of[tails].tolist(), class_of[heads].tolist(), strict=True))
    quotient = igraph.Graph(len(classes), sorted((a, b) for a, b in arcs if a != b), directed=True)
    in_class_order = [v for members in classes for v in members]
    for permutation in quotient.automorphism_group(color=colours):
        generator = np.empty(graph.order, np.int32)
        generator[in_class_order] = [v for number in permutation for v in classes[number]]
        yield generator


@subroutine
def forbid(
    source: Symmetry, target: Symmetry, domains: Domains, mirrored: Words, u: int, x: int
) -> None:
    """Rule out sending u to x, and its mirror images. `mirrored` is filled with every s(u)."""
    mirrored[:] = 0
    _add_free_twins(source, domains, mirrored, u)
    for automorphism in source.automorphisms:
        v = automorphism[u]
        if not mirrored[v >> 6] & bit(v) and _keeps_images(automorphism, domains):
            _add_free_twins(source, domains, mirrored, v)
    _withdraw_from_twins(target, domains, mirrored, x)
    for automorphism in target.automorphisms:
        if automorphism[x] != x and _fixes_images(automorphism, domains):
            _withdraw_from_twins(target, domains, mirrored, automorphism[x])
    domains.counters[WORK] += 2 * (len(source.automorphisms) + len(target.automorphisms))


@inline
def _add_free_twins(source: Symmetry, domains: Domains, mirrored: Words, u: int) -> None:
    """Swapping the free vertex u with a free twin leaves the mapping as it is."""
    mirrored[u >> 6] |= bit(u)
    twin = source.next_twin[u]
    while twin != u:
        if domains.image[twin] == DELETED:
            mirrored[twin >> 6] |= bit(twin)
        twin = source.next_twin[twin]


@inline
def _withdraw_from_twins(target: Symmetry, domains: Domains, mirrored: Words, x: int) -> None:
    """Swapping x with a twin leaves the mapping as it is if nothing is mapped to either."""
    twin = x
    while True:
        twin = target.next_twin[twin]
        if twin == x or domains.tally[x, PREIMAGES] == domains.tally[twin, PREIMAGES] == 0:
            for word in range(width(domains)):
                remove(domains, twin, word, mirrored[word])
        if twin == x:
            return


@subroutine
def _keeps_images(automorphism: Ints, domains: Domains) -> bool:
    """Whether each mapped source vertex goes to one with the same image."""
    for index in range(domains.counters[MAPPED]):
        v = domains.mapped[index]
        if domains.image[automorphism[v]] != domains.image[v]:
            return False
    return True


@subroutine
def _fixes_images(automorphism: Ints, domains: Domains) -> bool:
    """Whether each target vertex that has a preimage stays in its place."""
    for index in range(domains.counters[MAPPED]):
        y = domains.image[domains.mapped[index]]
        if automorphism[y] != y:
            return False
    return True
