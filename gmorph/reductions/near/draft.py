"""A map that the search is working on. Any change to it can be taken back."""

from collections.abc import Iterable

from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.sides import Places, Sides

# A reaction with faults is one exception however many it has. The small terms lead towards none.
_PER_FAULT, _PER_EXCUSED_FAULT, _UNPAIRED = 0.02, 0.001, 1.5


class Draft:
    """Faults at the `excused` species cost next to nothing, as those are exceptions anyway."""

    def __init__(self, source: Sides, target: Sides) -> None:
        self.source, self.target = source, target
        self.image = [DELETED] * source.model.order
        self.preimages: list[set[int]] = [set() for _ in range(target.model.order)]
        self.excused: set[int] = set()
        self.history: list[tuple[int, int]] = []
        self.work = 0
        self._filled: dict[int, Places] = {}

    def send(self, vertex: int, to: int) -> None:
        self.history.append((vertex, self.image[vertex]))
        if self.image[vertex] != DELETED:
            self.preimages[self.image[vertex]].remove(vertex)
        self.image[vertex] = to
        if to != DELETED:
            self.preimages[to].add(vertex)
        if vertex in self.source.model.species:
            for r in self.source.model.near(vertex):
                self._filled.pop(r, None)

    def take_back(self, mark: int) -> None:
        """Return to when `history` had this length."""
        for vertex, before in reversed(self.history[mark:]):
            self.send(vertex, before)
        del self.history[mark:]

    def filled(self, reaction: int) -> Places:
        """The places of the target that a reaction of the source fills."""
        self.work += 1
        if reaction not in self._filled:
            image = self.image
            self._filled[reaction] = Places(
                2 * image[place >> 1] + (place & 1)
                for place in self.source.places[reaction]
                if image[place >> 1] != DELETED
            )
        return self._filled[reaction]

    def filled_by(self, reactions: Iterable[int]) -> Places:
        return Places().union(*map(self.filled, reactions))

    def charged(self, places: Iterable[int]) -> list[int]:
        """Those at which a fault counts."""
        return [p for p in places if p >> 1 not in self.excused and self.preimages[p >> 1]]

    def cost_of(self, q: int, filled: Places) -> float:
        faults = filled ^ self.target.places[q]
        charged = len(self.charged(faults))
        return min(bool(charged) + _PER_FAULT * charged + _PER_EXCUSED_FAULT * len(faults), 1.4)

    def cost(self, q: int) -> float:
        steps = self.preimages[q]
        return self.cost_of(q, self.filled_by(steps)) if steps else _UNPAIRED
