"""The check of a SEPI for batches, which run without Python. It too searches for nothing."""

from gmorph.graphs.packed import DELETED, Ints, PackedGraph
from gmorph.kernels.compiling import subroutine


@subroutine
def is_sepi(source: PackedGraph, target: PackedGraph, image: Ints, reached: Ints) -> bool:
    """`reached` is scratch space, with room for the target's vertices and arcs."""
    order, arcs = len(target.labels), len(target.tails)
    for place in range(order + arcs):
        reached[place] = 0
    for u in range(len(source.labels)):
        if image[u] != DELETED:
            if not 0 <= image[u] < order or source.labels[u] != target.labels[image[u]]:
                return False
            reached[image[u]] = 1
    for arc in range(len(source.tails)):
        x, y = image[source.tails[arc]], image[source.heads[arc]]
        if x != DELETED and y != DELETED:
            found = _first_arc_from(target, x, y)
            if found == arcs or target.tails[found] != x or target.heads[found] != y:
                return False
            reached[order + found] = 1
    count = 0
    for place in range(order + arcs):
        count += reached[place]
    return count == order + arcs


@subroutine
def _first_arc_from(graph: PackedGraph, x: int, y: int) -> int:
    low, high = 0, len(graph.tails)
    while low < high:
        middle = (low + high) // 2
        if graph.tails[middle] < x or (graph.tails[middle] == x and graph.heads[middle] < y):
            low = middle + 1
        else:
            high = middle
    return low
