"""An alignment of vertices, read as one of species, whole reactions and compartments."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from networkx.utils import UnionFind

from gmorph.alignment.changes.result import Vertices
from gmorph.alignment.network import Network, Reaction
from gmorph.alignment.result import Pair


class Group(NamedTuple):
    """Things of a and things of b that stand for each other. One side may be empty."""

    a: Vertices
    b: Vertices

    @property
    def is_pair(self) -> bool:
        return len(self.a) == len(self.b) == 1


class Groups:
    """Every species, reaction and compartment of both models, each in one group.

    A reaction is named by its forward vertex. Groups come in a's order, then in b's.
    """

    def __init__(self, a: Network, b: Network, pairs: Iterable[Pair]) -> None:
        self.a, self.b = a, b
        self.are_models = a.is_model and b.is_model
        self.pairs = set(pairs)
        steps = [network.reaction_of if self.are_models else {} for network in (a, b)]
        self.species = _grouped(
            [[v for v in a.graph if v not in steps[0]], [x for x in b.graph if x not in steps[1]]],
            ((v, x) for v, x in self.pairs if v not in steps[0]),
        )
        self.reactions = _grouped(
            [list(dict.fromkeys(r.vertex for r in side.values())) for side in steps],
            ((steps[0][v].vertex, steps[1][x].vertex) for v, x in self.pairs if v in steps[0]),
        )
        self.numbers = [
            {species: n for n, group in enumerate(self.species) for species in group[side]}
            for side in (0, 1)
        ]
        self.compartment_names = a.derived(_compartments), b.derived(_compartments)
        self.compartments = self._paired_compartments()

    def is_flipped(self, ours: Reaction, theirs: Reaction) -> bool:
        """Whether the reactants of one are the products of the other."""
        if (ours.vertex, theirs.vertex) not in self.pairs:
            return (ours.backward, theirs.backward) not in self.pairs
        left, right, other_left, other_right = (
            {numbers[species] for species in side}
            for numbers, reaction in zip(self.numbers, (ours, theirs), strict=True)
            for side in (reaction.reactants, reaction.products)
        )
        return left != right and (left, right) == (other_right, other_left)

    def _paired_compartments(self) -> dict[str, str]:
        """Those of one id or name, and then those that hold the most paired species."""
        ours, theirs = self.compartment_names
        nodes = self.a.graph.nodes, self.b.graph.nodes
        shared = Counter(
            (nodes[0][v].get("compartment"), nodes[1][x].get("compartment")) for v, x in self.pairs
        )
        named = {name: key for key, name in sorted(theirs.items())}
        candidates = {(key, key) for key in ours.keys() & theirs.keys()}
        candidates |= {(key, named[name]) for key, name in ours.items() if name in named}
        candidates |= {(c, d) for c, d in shared if c in ours and d in theirs}

        def rank(pair: tuple[str, str]) -> tuple[object, ...]:
            c, d = pair
            is_held = shared[pair] > 0
            alike = (ours[c] == theirs[d]) * 3 + (c == d) * 2
            return -(alike + 1.5 * is_held), -shared[pair], sorted(pair)

        paired: dict[str, str] = {}
        reached = set()
        for c, d in sorted(candidates, key=rank):
            if c not in paired and d not in reached:
                paired[c] = d
                reached.add(d)
        return paired


def _compartments(network: Network) -> dict[str, str]:
    """The name of each compartment that holds a species of the graph."""
    return {
        data["compartment"]: data.get("compartment_name") or data["compartment"]
        for _, data in network.graph.nodes(data=True)
        if data.get("compartment")
    }


def _grouped(sides: list[list[Hashable]], links: Iterable[Pair]) -> list[Group]:
    sets = UnionFind()
    for v, x in links:
        sets.union((0, v), (1, x))
    groups: dict[Hashable, tuple[list[Hashable], list[Hashable]]] = {}
    for side, things in enumerate(sides):
        for thing in things:
            groups.setdefault(sets[side, thing], ([], []))[side].append(thing)
    return [Group(tuple(ours), tuple(theirs)) for ours, theirs in groups.values()]
