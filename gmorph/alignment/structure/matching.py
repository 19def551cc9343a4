"""The pairs made so far."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gmorph.alignment.numbered import Link, Numbered


class Half(NamedTuple):
    """One model, with the partners that each of its vertices has in the other."""

    model: Numbered
    partners: list[list[int]]

    def image(self, vertices: Iterable[int]) -> set[int]:
        return {partner for vertex in vertices for partner in self.partners[vertex]}

    def unpaired(self, vertices: Iterable[int]) -> list[int]:
        return [vertex for vertex in vertices if not self.partners[vertex]]


class Matching:
    """Pairs that form stars: of the two vertices of a pair, at most one has other partners."""

    def __init__(self, ours: Half, theirs: Half) -> None:
        self.ours, self.theirs = ours, theirs

    @classmethod
    def of(cls, a: Numbered, b: Numbered, links: Iterable[Link] = ()) -> "Matching":
        matching = cls(*(Half(model, [[] for _ in range(model.order)]) for model in (a, b)))
        for link in links:
            matching.add(*link)
        return matching

    def __iter__(self) -> Iterator[Link]:
        return ((v, x) for v, partners in enumerate(self.ours.partners) for x in sorted(partners))

    @property
    def mirror(self) -> "Matching":
        """A live view from the second model."""
        return Matching(self.theirs, self.ours)

    def add(self, v: int, x: int) -> None:
        self.ours.partners[v].append(x)
        self.theirs.partners[x].append(v)

    def remove(self, v: int, x: int) -> None:
        self.ours.partners[v].remove(x)
        self.theirs.partners[x].remove(v)

    def add_if_free(self, v: int, x: int) -> bool:
        if free := not self.ours.partners[v] and not self.theirs.partners[x]:
            self.add(v, x)
        return free

    def can_join(self, v: int, x: int) -> bool:
        """Whether v is free, and x would still be the centre of a star with it."""
        return not self.ours.partners[v] and all(
            len(self.ours.partners[other]) == 1 for other in self.theirs.partners[x]
        )

    def kept_arcs(self, v: int, x: int) -> int:
        """How many arcs of v the other model has at x."""
        a, b, partners = self.ours.model, self.theirs.model, self.ours.partners
        return sum(
            not theirs.isdisjoint(partners[u])
            for ours, theirs in ((a.succ[v], b.succ[x]), (a.pred[v], b.pred[x]))
            for u in ours
        )

    def agreement(self, v: int, x: int) -> float:
        """The share of their arcs that two vertices have in common."""
        arcs = self.ours.model.degree[v] + self.theirs.model.degree[x]
        return min(2 * self.kept_arcs(v, x) / arcs, 1) if arcs else 1

    def similarity(self) -> float:
        """The share of both models' vertices and arcs that the other has too."""
        kept = 0
        for view in (self, self.mirror):
            (a, partners), b = view.ours, view.theirs.model
            for v, images in enumerate(partners):
                if images:
                    ahead = b.succ[images[0]].union(*(b.succ[x] for x in images[1:]))
                    kept += 1 + sum(not ahead.isdisjoint(partners[u]) for u in a.succ[v])
        size = self.ours.model.size + self.theirs.model.size
        return kept / size if size else 1.0
