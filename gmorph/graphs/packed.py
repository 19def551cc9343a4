"""Graphs and mappings as arrays, the form that searches and stores work on."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SettingError

Ints = NDArray[np.int32]

# An image is a mapping as an array: the target vertex of each source vertex, or DELETED.
DELETED = -1

SPECIES = 0
REACTION = 1
REACTION_LABELS: Mapping[Hashable, int] = {"species": SPECIES, "reaction": REACTION}


class PackedGraph(NamedTuple):
    """Vertices are 0..n-1 with a label code each. Arcs are distinct and sorted."""

    labels: Ints
    tails: Ints
    heads: Ints

    @property
    def order(self) -> int:
        return len(self.labels)


def from_arcs(labels: Sequence[int] | Ints, arcs: Sequence[tuple[int, int]] | Ints) -> PackedGraph:
    """Pack label codes and (tail, head) pairs, which may repeat."""
    pairs = np.asarray(arcs, np.int64).reshape(-1, 2)
    order = max(len(labels), 1)
    tails, heads = np.divmod(np.unique(pairs[:, 0] * order + pairs[:, 1]), order)
    return PackedGraph(np.array(labels, np.int32), tails.astype(np.int32), heads.astype(np.int32))


def label_codes(*graphs: nx.Graph) -> dict[Hashable, int]:
    """Number the labels of graphs that will be compared. A missing label is one more label."""
    codes = dict(REACTION_LABELS)
    for graph in graphs:
        if not isinstance(graph, nx.Graph):
            raise SettingError(
                f"expected a networkx graph, not {type(graph).__name__}; "
                "read a file with gmorph.read_model first"
            )
        for vertex, label in graph.nodes(data="label"):
            if not isinstance(label, Hashable):
                raise SettingError(f"the label of vertex {vertex!r} is not hashable: {label!r}")
            codes.setdefault(label, len(codes))
    return codes


def pack(graph: nx.Graph, codes: Mapping[Hashable, int] = REACTION_LABELS) -> PackedGraph:
    """Pack a graph in the order of its vertices. An undirected edge is an arc each way."""
    index = {vertex: position for position, vertex in enumerate(graph)}
    arcs = [(index[tail], index[head]) for tail, heads in graph.adjacency() for head in heads]
    return from_arcs([codes[label] for _, label in graph.nodes(data="label")], arcs)


def pack_pair(first: nx.Graph, second: nx.Graph) -> tuple[PackedGraph, PackedGraph]:
    codes = label_codes(first, second)
    return pack(first, codes), pack(second, codes)


def named_mapping(image: Ints, source: nx.Graph, target: nx.Graph) -> dict[Hashable, Hashable]:
    """The kept vertices of an image, under the graphs' own vertex names."""
    names = list(target)
    return {v: names[to] for v, to in zip(source, image.tolist(), strict=True) if to != DELETED}


def compose(first: Ints, second: Ints) -> Ints:
    """The image of applying `first`, then `second`."""
    # DELETED is -1, so it picks the appended entry.
    return np.append(second, np.int32(DELETED))[first]
