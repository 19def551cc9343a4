"""A model with numbered vertices, the form that the aligner works on."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.network import Network
from gmorph.alignment.traits import traits

NONE = -1

Indices = NDArray[np.intp]
Floats = NDArray[np.float64]
# A vertex of the first model and one of the second.
Link = tuple[int, int]


class Adjacency(NamedTuple):
    """The neighbours of v are `ends[starts[v]:starts[v + 1]]`, each by an arc of some `weight`."""

    starts: Indices
    ends: Indices
    weight: Floats


class Numbered:
    """Species come first. The numbers follow the ids, so the order in a file changes nothing."""

    def __init__(self, network: Network) -> None:
        self.network = network
        graph = network.graph
        self.vertices = sorted(network.species, key=ascii) + sorted(network.reaction_of, key=ascii)
        self.number = {vertex: number for number, vertex in enumerate(self.vertices)}
        self.order = len(self.vertices)
        self.species = range(len(network.species))
        self.reactions = range(len(network.species), self.order)
        self.labels = [graph.nodes[vertex].get("label") for vertex in self.vertices]
        self.succ = [self._numbers(graph.succ[vertex]) for vertex in self.vertices]
        self.pred = [self._numbers(graph.pred[vertex]) for vertex in self.vertices]
        self.degree = [len(a) + len(b) for a, b in zip(self.succ, self.pred, strict=True)]
        self.size = self.order + sum(self.degree) // 2
        # The other direction of each reversible reaction.
        self.twin = [NONE] * self.order
        for reaction in network.reactions:
            if reaction.backward is not None:
                forward, backward = self.number[reaction.vertex], self.number[reaction.backward]
                self.twin[forward], self.twin[backward] = backward, forward

    @cached_property
    def roles(self) -> dict[int, tuple[frozenset[int], frozenset[int], frozenset[int]]]:
        """The reactants, products and modifiers of each reaction vertex, in its own direction."""
        roles = {}
        for reaction in self.network.reactions:
            reactants, products, modifiers = map(self._numbers, reaction[2:])
            roles[self.number[reaction.vertex]] = reactants, products, modifiers
            if reaction.backward is not None:
                roles[self.number[reaction.backward]] = products, reactants, modifiers
        return roles

    @cached_property
    def adjacencies(self) -> tuple[Adjacency, Adjacency]:
        """Successors and predecessors. A catalyst's two arcs weigh as much as one other arc."""
        return self._adjacency(self.succ, self.pred), self._adjacency(self.pred, self.succ)

    @cached_property
    def traits(self) -> list[str]:
        return traits(self.network.graph, self.vertices)

    def near(self, vertex: int) -> frozenset[int]:
        return self.succ[vertex] | self.pred[vertex]

    def _numbers(self, vertices: Iterable[Hashable]) -> frozenset[int]:
        return frozenset(sorted(map(self.number.__getitem__, vertices)))

    def _adjacency(self, ahead: list[frozenset[int]], back: list[frozenset[int]]) -> Adjacency:
        return Adjacency(
            np.cumsum([0, *map(len, ahead)]),
            np.array([end for ends in ahead for end in ends], np.intp),
            np.array([1 - (end in back[v]) / 2 for v, ends in enumerate(ahead) for end in ends]),
        )


def same_ids(a: Numbered, b: Numbered) -> list[Link]:
    return [
        (v, x)
        for v, vertex in enumerate(a.vertices)
        if (x := b.number.get(vertex)) is not None and a.labels[v] == b.labels[x]
    ]
