"""A model in the form that near reductions compare: the places that each reaction has filled."""

from collections import Counter
from functools import cached_property

from gmorph.alignment.identity import identify
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import NONE, Numbered
from gmorph.alignment.weights import WEAK, key_weights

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
        # Both directions of a reversible reaction go by the forward one.
        self.unit = list(model.species) + [
            model.number[network.reaction_of[model.vertices[r]].vertex] for r in model.reactions
        ]
        self.units = len(set(self.unit))

    def directions(self, vertex: int) -> list[int]:
        return sorted({vertex, self.model.twin[vertex]} - {NONE})

    def is_echo(self, reaction: int, place: int) -> bool:
        """Whether only the listing of a participant as a modifier too fills this place."""
        facts = self.model.network.graph.nodes[self.model.vertices[reaction]]
        species, role = self.model.vertices[place >> 1], ("products", "reactants")[place & 1]
        listed = species in facts.get("modifiers", ()) and species in facts.get(role, ())
        return listed and place ^ 1 in self.converted[reaction]

    @cached_property
    def converted(self) -> dict[int, Places]:
        """The places of what each reaction consumes or makes, and does not give back."""
        return {
            r: Places([*(2 * v for v in ins - outs), *(2 * v + 1 for v in outs - ins)])
            for r, (ins, outs, _) in self.model.roles.items()
        }

    @cached_property
    def keys(self) -> list[dict[str, float]]:
        """The names and database entries of each species, with how much each says."""
        nodes = self.model.network.graph.nodes
        species = self.model.vertices[: len(self.model.species)]
        keys = [key_weights(identify(vertex, nodes[vertex])) for vertex in species]
        # What most species carry, such as the term for a disease, identifies none of them.
        carriers = Counter(key for own in keys for key in own)
        common = {key for key, count in carriers.items() if count > max(2, len(keys) / 2)}
        return [own | dict.fromkeys(common.intersection(own), WEAK) for own in keys]
