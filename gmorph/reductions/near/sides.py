"""A model in the form that near reductions compare: the places that each reaction has filled."""

from functools import cached_property

from gmorph.alignment.identity import identify
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import NONE, Numbered
from gmorph.alignment.weights import key_weights

# A place is an arc of a reaction: twice its species' number, and one more if it leads out.
Places = frozenset[int]


class Sides:
    """Get it as `network.derived(Sides)`. Its lists have an entry for every vertex."""

    def __init__(self, network: Network) -> None:
        self.model = model = network.derived(Numbered)
        self.places = [Places()] * len(model.species) + [
            Places([*(2 * v for v in model.pred[r]), *(2 * v + 1 for v in model.succ[r])])
            for r in model.reactions
        ]
        # Both directions of a reversible reaction go by the first, which is the forward one.
        self.unit = [v if twin == NONE else min(v, twin) for v, twin in enumerate(model.twin)]
        self.units = len(set(self.unit))

    def directions(self, vertex: int) -> list[int]:
        return sorted({vertex, self.model.twin[vertex]} - {NONE})

    def converted(self, reaction: int) -> Places:
        """The places of what it consumes or makes, and does not give back."""
        places = self.places[reaction]
        return Places(place for place in places if place ^ 1 not in places)

    @cached_property
    def keys(self) -> list[dict[str, float]]:
        """The names and database entries of each species, with how much each says."""
        nodes = self.model.network.graph.nodes
        species = self.model.vertices[: len(self.model.species)]
        return [key_weights(identify(vertex, nodes[vertex])) for vertex in species]
