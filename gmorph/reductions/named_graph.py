"""A graph made ready for any number of questions that look at its names."""

import hashlib
from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import NamedTuple

import networkx as nx
import numpy as np

from gmorph.alignment.identity import (
    Identity,
    first_identity,
    identify,
    is_read_anew,
    shared_entries,
)
from gmorph.alignment.network import Network
from gmorph.alignment.pins import vertices_called
from gmorph.alignment.weights import key_weights
from gmorph.graphs.packed import DELETED, Ints, PackedGraph
from gmorph.reductions.constraints import Constraints
from gmorph.search.prepared import Prepared, prepare


class Weight(NamedTuple):
    by_name: float
    overall: float


class NamedGraph:
    """`packed` is what gets searched; `position[v]` is the number there of the graph's v-th vertex.

    Without `position`, both have the same order.
    """

    def __init__(self, graph: nx.Graph, packed: PackedGraph, position: Ints | None = None) -> None:
        self.graph = graph
        self.packed = packed
        self.vertices: list[Hashable] = list(graph)
        if position is not None:
            self.vertices = [self.vertices[v] for v in np.argsort(position)]

    @cached_property
    def prepared(self) -> Prepared:
        return prepare(self.packed)

    @cached_property
    def number(self) -> dict[Hashable, int]:
        return {vertex: number for number, vertex in enumerate(self.vertices)}

    @property
    def has_names(self) -> bool:
        return any(isinstance(v, str) or "name" in data for v, data in self.graph.nodes(data=True))

    @cached_property
    def identities(self) -> list[Identity]:
        return [identify(vertex, self.graph.nodes[vertex]) for vertex in self.vertices]

    @cached_property
    def network(self) -> Network:
        return Network(self.graph)

    @cached_property
    def is_species(self) -> list[bool]:
        """In a graph that is no model, every vertex counts as one."""
        return [vertex not in self.network.reaction_of for vertex in self.vertices]

    @cached_property
    def conversions(self) -> dict[int, set[int]]:
        """The species that each one turns into, or comes from, with nothing else used or made."""
        found = defaultdict(set)
        for ins, outs in self._sides:
            if len(ins) == len(outs) == 1:
                found[ins[0]].add(outs[0])
                found[outs[0]].add(ins[0])
        return found

    def parts_of(self, species: int) -> set[int]:
        """What binds to form it, and what binds to form those. Nothing, unless it is a complex."""
        found = list(self._bound_in.get(species, ()))
        for part in found:  # grows while it is read
            found += self._bound_in.get(part, set()).difference(found)
        return set(found)

    @cached_property
    def _bound_in(self) -> dict[int, set[int]]:
        found = defaultdict(set)
        for ins, outs in self._sides:
            if len(ins) > len(outs) == 1 and outs[0] not in ins:
                found[outs[0]].update(ins)
        return found

    @cached_property
    def _sides(self) -> list[tuple[list[int], list[int]]]:
        """The reactants and products of each reaction, and of the way back if it is reversible."""
        sides = []
        for reaction in self.network.reactions:
            ins, outs = ([self.number[v] for v in side] for side in reaction[2:4])
            sides += [(ins, outs), (outs, ins)][: len(reaction.vertices)]
        return sides

    @cached_property
    def weights(self) -> list[Weight]:
        """What it says about two models that both have each species."""
        return [
            Weight(
                max((each[k] for k in each.keys() & identity.words), default=0),
                max(each.values(), default=0),
            )
            for identity, each in zip(
                self.identities, map(key_weights, self.identities), strict=True
            )
        ]

    @cached_property
    def holders(self) -> dict[str, list[int]]:
        """The species that have each word and term."""
        return _holders(identity.keys for identity in self.identities)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the graph, its ids, names and annotations, the same in every version."""
        described = [
            (vertex, self.graph.nodes[vertex].get("name"), sorted(identity.keys))
            for vertex, identity in zip(self.vertices, self._first_identities, strict=True)
        ]
        return _digest(described, [array.tolist() for array in self.packed])

    def key(self, constraints: Constraints | None) -> str:
        """What the store knows the graph by, in answers that look at names.

        Only `compatible` makes an answer depend on how annotations are read. So only there does
        a graph that is now read differently get a new key, and leave its old answers behind.
        """
        return (
            self._key_with_entries if constraints and constraints.compatible else self.fingerprint
        )

    @cached_property
    def _key_with_entries(self) -> str:
        if not any(map(is_read_anew, self.identities, self._first_identities)):
            return self.fingerprint
        return _digest(self.fingerprint, [sorted(each.entries) for each in self.identities])

    @cached_property
    def _first_identities(self) -> list[Identity]:
        return [first_identity(vertex, self.graph.nodes[vertex]) for vertex in self.vertices]

    def sharing_entries(self, entries: frozenset[str]) -> list[int]:
        """The species that have a database entry in common with one that has these."""
        having = {v for entry in entries for v in self._entry_holders.get(entry, ())}
        return [v for v in having if shared_entries(entries, self.identities[v].entries)]

    @cached_property
    def _entry_holders(self) -> dict[str, list[int]]:
        return _holders(identity.entries for identity in self.identities)

    @cached_property
    def successors(self) -> list[set[int]]:
        return self._adjacency(self.packed.tails, self.packed.heads)

    @cached_property
    def predecessors(self) -> list[set[int]]:
        return self._adjacency(self.packed.heads, self.packed.tails)

    @cached_property
    def surroundings(self) -> list[set[int]]:
        """Each vertex with its neighbours. Two vertices are near if their surroundings meet."""
        return [{v, *self.successors[v], *self.predecessors[v]} for v in range(self.packed.order)]

    def around(self, vertices: Iterable[int]) -> set[int]:
        """These vertices, and all that are near one of them."""
        places = set().union(*(self.surroundings[v] for v in vertices))
        return set().union(*(self.surroundings[place] for place in places))

    def called(self, species: Hashable) -> list[int]:
        return [self.number[vertex] for vertex in vertices_called(self.graph, species)]

    def strangers(self, image: Ints) -> int:
        """The merges that an image needs between vertices that no chain of near ones joins."""
        return sum(len(self.clusters(group)) - 1 for group in groups(image).values())

    def clusters(self, group: list[int]) -> list[list[int]]:
        """Split vertices into the parts that chains of near vertices hold together."""
        if len(group) == 1:
            return [group]
        touching = defaultdict(list)
        for vertex in group:
            for place in self.surroundings[vertex]:
                touching[place].append(vertex)
        parts, left = [], set(group)
        for first in group:
            if first in left:
                left.remove(first)
                parts.append(part := [first])
                for vertex in part:  # grows while it is read
                    for place in self.surroundings[vertex]:
                        joined = [near for near in touching.pop(place, ()) if near in left]
                        left.difference_update(joined)
                        part += joined
        return parts

    def _adjacency(self, near: Ints, far: Ints) -> list[set[int]]:
        adjacent: list[set[int]] = [set() for _ in range(self.packed.order)]
        for u, v in zip(near.tolist(), far.tolist(), strict=True):
            adjacent[u].add(v)
        return adjacent


def _holders(keys_of_each: Iterable[frozenset[str]]) -> dict[str, list[int]]:
    holders = defaultdict(list)
    for vertex, keys in enumerate(keys_of_each):
        for key in keys:
            holders[key].append(vertex)
    return dict(holders)


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


def groups(image: Ints) -> dict[int, list[int]]:
    """The source vertices that go to each target vertex."""
    found = defaultdict(list)
    for v, x in enumerate(image.tolist()):
        if x != DELETED:
            found[x].append(v)
    return dict(found)
