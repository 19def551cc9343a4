"""A model as a modeller reads it: species, and reactions with their participants."""

import hashlib
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import networkx as nx

from gmorph.graphs.packed import label_codes

_BACKWARD_SUFFIX = "~rev"

# The stoichiometry of each species on one side of a reaction, None where it is not a constant.
Side = dict[Hashable, float | None]
_Derived = TypeVar("_Derived")


class Reaction(NamedTuple):
    """`vertex` runs from reactants to products; a reversible reaction also has `backward`."""

    vertex: Hashable
    backward: Hashable | None
    reactants: Side
    products: Side
    modifiers: tuple[Hashable, ...]

    @property
    def vertices(self) -> tuple[Hashable, ...]:
        return (self.vertex,) if self.backward is None else (self.vertex, self.backward)


class Network:
    """A graph made ready for any number of alignments. The graph must not change afterwards.

    A graph that is not one of species and reactions, or is taken as `plain`, has no `reactions`:
    all its vertices count as `species`, and only those of equal label are paired.

    >>> graph = nx.DiGraph([("S", "r"), ("r", "P"), ("E", "r"), ("r", "E")])
    >>> graph.add_nodes_from("SPE", label="species")
    >>> graph.add_node("r", label="reaction")
    >>> Network(graph).reactions
    [Reaction(vertex='r', backward=None, reactants={'S': 1}, products={'P': 1}, modifiers=('E',))]
    """

    def __init__(self, graph: nx.Graph, *, plain: bool = False) -> None:
        label_codes(graph)  # refuses what is not a labelled graph
        self.graph = graph if type(graph) is nx.DiGraph else nx.DiGraph(graph)
        labels = dict(self.graph.nodes(data="label"))
        self.is_model = (
            not plain
            and set(labels.values()) <= {"species", "reaction"}
            and all(labels[tail] != labels[head] for tail, head in self.graph.edges)
        )
        steps = [v for v, label in labels.items() if self.is_model and label == "reaction"]
        self.species: list[Hashable] = [
            v for v, label in labels.items() if not self.is_model or label == "species"
        ]
        self.reactions = _join_directions({v: _one_way(self.graph, v) for v in steps})
        self._derived: dict[Callable[[Network], Any], Any] = {}

    @cached_property
    def reaction_of(self) -> dict[Hashable, Reaction]:
        """The reaction that each reaction vertex, forward or backward, belongs to."""
        return {vertex: reaction for reaction in self.reactions for vertex in reaction.vertices}

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the content, whatever the order of vertices and arcs."""
        vertices = sorted(
            ascii((vertex, [data.get(key) for key in _DESCRIBING]))
            for vertex, data in self.graph.nodes(data=True)
        )
        arcs = sorted(map(ascii, self.graph.edges(data="stoichiometry")))
        return hashlib.sha256("\n".join(vertices + arcs).encode()).hexdigest()

    def derived(self, derive: "Callable[[Network], _Derived]") -> _Derived:
        """`derive(self)`, computed once."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        found: _Derived = self._derived[derive]
        return found


_DESCRIBING = ("label", "name", "compartment", "compartment_name", "annotations", "parts")


def as_network(model: nx.Graph | Network) -> Network:
    return model if isinstance(model, Network) else Network(model)


def _one_way(graph: nx.DiGraph, vertex: Hashable) -> Reaction:
    """The arcs say who takes part. The roles that a file declared settle what arcs leave open."""
    reactants, products = _side(graph.pred[vertex]), _side(graph.succ[vertex])
    declared = graph.nodes[vertex]
    reacting = {*declared.get("reactants", ()), *declared.get("products", ())}
    listed = declared.get("modifiers", ())
    modifiers = tuple(
        species
        for species, amount in reactants.items()
        if species in listed or (species not in reacting and products.get(species, 0) == amount)
    )
    for species in modifiers:
        both_ways = species in products
        for side, role in ((reactants, "reactants"), (products, "products")):
            if species not in declared.get(role, ()):
                side.pop(species, None)
            elif both_ways and (amount := side.get(species)) and amount > 1:
                side[species] = amount - 1
    return Reaction(vertex, None, reactants, products, modifiers)


def _side(arcs: Mapping[Hashable, Mapping[str, Any]]) -> Side:
    return {species: arc.get("stoichiometry", 1) for species, arc in arcs.items()}


def _join_directions(steps: dict[Hashable, Reaction]) -> list[Reaction]:
    joined = dict(steps)
    for vertex, forward in steps.items():
        backward = joined.get(f"{vertex}{_BACKWARD_SUFFIX}")
        if (
            backward
            and vertex in joined
            and (backward.products, backward.reactants) == (forward.reactants, forward.products)
            and set(backward.modifiers) == set(forward.modifiers)
        ):
            joined[vertex] = forward._replace(backward=backward.vertex)
            del joined[backward.vertex]
    return list(joined.values())
