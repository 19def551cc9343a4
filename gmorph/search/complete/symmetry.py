"""A refuted branch refutes its mirror images.

When "u goes to x" fails, no reduction at all extends the present mapping that way. The same then
holds for s(u) and t(x), for any automorphisms s of the source and t of the target that leave the
present mapping as it is.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit
from gmorph.kernels.compiling import subroutine
from gmorph.search.complete.domains import MAPPED, PREIMAGES, WORK, Domains, remove, width
from gmorph.search.prepared import Prepared

# Any automorphisms may be left out; the search only repeats itself more.
MOST_AUTOMORPHISMS = 64


class Symmetry(NamedTuple):
    """Twins have the same label and neighbours; `next_twin` runs in a cycle through each class."""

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
    """The shortest products of generators of the graph in which twins are one vertex."""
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
    generators = []
    for permutation in quotient.automorphism_group(color=colours):
        generator = np.empty(graph.order, np.int32)
        generator[in_class_order] = [v for number in permutation for v in classes[number]]
        generators.append(generator)
    identity = np.arange(graph.order, dtype=np.int32)
    found, queue = {identity.tobytes(): identity}, deque([identity])
    while queue and len(found) <= MOST_AUTOMORPHISMS:
        element = queue.popleft()
        for generator in generators:
            product = generator[element]
            if found.setdefault(product.tobytes(), product) is product:
                queue.append(product)
    elements = list(found.values())[1 : MOST_AUTOMORPHISMS + 1]
    return np.array(elements, np.int32).reshape(len(elements), graph.order)


@subroutine
def forbid(
    source: Symmetry, target: Symmetry, domains: Domains, mirrored: Words, u: int, x: int
) -> None:
    """Rule out sending u to x, and its mirror images. `mirrored` is scratch space for a set."""
    for word in range(width(domains)):
        mirrored[word] = 0
    for index in range(-1, len(source.automorphisms)):
        first = u if index < 0 else source.automorphisms[index, u]
        if mirrored[first >> 6] & bit(first):
            continue
        if index < 0 or _keeps_images(source.automorphisms[index], domains):
            twin = first
            while True:
                if domains.image[twin] == DELETED:
                    mirrored[twin >> 6] |= bit(twin)
                twin = source.next_twin[twin]
                if twin == first:
                    break
    unused = domains.tally[x, PREIMAGES] == 0
    for index in range(-1, len(target.automorphisms) if unused else 0):
        first = x if index < 0 else target.automorphisms[index, x]
        if index < 0 or (first != x and _fixes_images(target.automorphisms[index], domains)):
            twin = first
            while True:
                if twin == x or (unused and domains.tally[twin, PREIMAGES] == 0):
                    for word in range(width(domains)):
                        remove(domains, twin, word, mirrored[word])
                twin = target.next_twin[twin]
                if twin == first:
                    break
    domains.counters[WORK] += 2 * (len(source.automorphisms) + len(target.automorphisms))


@subroutine
def _keeps_images(automorphism: Ints, domains: Domains) -> bool:
    for index in range(domains.counters[MAPPED]):
        v = domains.mapped[index]
        if domains.image[automorphism[v]] != domains.image[v]:
            return False
    return True


@subroutine
def _fixes_images(automorphism: Ints, domains: Domains) -> bool:
    for index in range(domains.counters[MAPPED]):
        y = domains.image[domains.mapped[index]]
        if automorphism[y] != y:
            return False
    return True
