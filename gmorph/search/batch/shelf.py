"""Many graphs end to end in a few arrays, so that a kernel can take any of them by its number."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import PackedGraph
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import inline
from gmorph.search.batch.masks import Masks, masks_of
from gmorph.search.prepared import Adjacency, prepare

# Columns of `first`.
VERTEX, ARC, LINK = range(3)


class Shelf(NamedTuple):
    """Row g of `first` says where the vertices, arcs and links of graph g begin."""

    first: Words
    packed: PackedGraph
    adjacency: Adjacency
    masks: Masks


def shelve(graphs: Sequence[PackedGraph]) -> Shelf:
    tables = [prepare(graph).adjacency for graph in graphs]
    sizes = [(len(table.labels), len(table.tails), len(table.neighbour)) for table in tables]
    return Shelf(
        np.cumsum([(0, 0, 0), *sizes], axis=0),
        PackedGraph(*map(np.concatenate, zip(*graphs, strict=True))),
        Adjacency(*map(np.concatenate, zip(*tables, strict=True))),
        masks_of(graphs),
    )


@inline
def order_of(shelf: Shelf, number: int) -> int:
    return shelf.first[number + 1, VERTEX] - shelf.first[number, VERTEX]


@inline
def packed_of(shelf: Shelf, number: int) -> PackedGraph:
    low, high, every = shelf.first[number], shelf.first[number + 1], shelf.packed
    arcs = slice(low[ARC], high[ARC])
    return PackedGraph(
        every.labels[low[VERTEX] : high[VERTEX]], every.tails[arcs], every.heads[arcs]
    )


@inline
def adjacency_of(shelf: Shelf, number: int) -> Adjacency:
    low, high, every = shelf.first[number], shelf.first[number + 1], shelf.adjacency
    vertices, arcs = slice(low[VERTEX], high[VERTEX]), slice(low[ARC], high[ARC])
    links = slice(low[LINK], high[LINK])
    return Adjacency(
        every.labels[vertices],
        every.looped[vertices],
        every.start[low[VERTEX] + number : high[VERTEX] + number + 1],
        every.neighbour[links],
        every.joined[links],
        every.tails[arcs],
        every.heads[arcs],
        every.arc_joined[arcs],
        every.arc_kind[arcs],
    )
