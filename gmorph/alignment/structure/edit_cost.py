"""The edits that turn one model into the other under a grouping of their vertices."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from gmorph.alignment.numbered import NONE, Link, Numbered

# An arc that goes with its vertex is no edit of its own, but keeping it is better.
_PER_LOST_ARC = 0.15


class Grouping:
    """Groups of vertices that count as one. Vertex x of the second model is `offset + x` here.

    An edit adds, removes or merges a vertex, or adds or removes an arc between two groups.
    """

    def __init__(self, a: Numbered, b: Numbered, affinity: Mapping[Link, float]) -> None:
        self.offset = offset = a.order
        self.succ, self.pred = (
            [sorted(ends) for ends in ours]
            + [[offset + x for x in sorted(ends)] for ends in theirs]
            for ours, theirs in ((a.succ, b.succ), (a.pred, b.pred))
        )
        self.labels = a.labels + b.labels
        self.degree = a.degree + b.degree
        self.group = [NONE] * len(self.labels)
        # For each group, its members in each model.
        self.members: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        self._affinity = {(v, offset + x): bonus for (v, x), bonus in affinity.items()}
        self._affinity |= {(x, v): bonus for (v, x), bonus in self._affinity.items()}
        self._arcs: tuple[dict[Link, int], dict[Link, int]] = defaultdict(int), defaultdict(int)
        self._lost_arcs = (sum(a.degree) + sum(b.degree)) // 2
        self._bonus = 0.0
        self._fresh = 0
        self.edits = len(self.group)
        self.work = 0

    @property
    def cost(self) -> float:
        return self.edits + _PER_LOST_ARC * self._lost_arcs - self._bonus

    def links(self) -> list[Link]:
        return [(v, x - self.offset) for v in range(self.offset) for x in self.partners(v)]

    def partners(self, vertex: int) -> list[int]:
        group = self.group[vertex]
        return [] if group == NONE else self.members[group][vertex < self.offset]

    def fellows(self, vertex: int) -> list[int]:
        """The members of its group in its own model."""
        group = self.group[vertex]
        return [vertex] if group == NONE else self.members[group][vertex >= self.offset]

    def new_group(self) -> int:
        self._fresh += 1
        return self._fresh

    def reset(self, links: Iterable[Link]) -> None:
        wanted = set(links)
        wrong = {
            end
            for v, x in wanted.symmetric_difference(self.links())
            for end in (v, self.offset + x)
        }
        wrong |= {member for end in wrong for member in (*self.fellows(end), *self.partners(end))}
        for vertex in sorted(wrong):
            self.move(vertex, NONE)
        for v, x in sorted(wanted):
            group = max(self.group[v], self.group[self.offset + x])
            group = self.new_group() if group == NONE else group
            self.move(v, group)
            self.move(self.offset + x, group)

    def move(self, vertex: int, group: int) -> None:
        if self.group[vertex] == group:
            return
        side = vertex >= self.offset
        if self.group[vertex] != NONE:
            self.members[self.group[vertex]][side].remove(vertex)
            self._count(vertex, -1)
        self.group[vertex] = group
        if group != NONE:
            self._count(vertex, 1)
            self.members[group][side].append(vertex)

    def is_troubled(self, vertex: int) -> bool:
        """Whether an edit touches the vertex."""
        group = self.group
        own, others = group[vertex], self._arcs[vertex < self.offset]
        return (
            own == NONE
            or len(self.fellows(vertex)) > 1
            or not all(others.get((own, group[u])) for u in self.succ[vertex])
            or not all(others.get((group[u], own)) for u in self.pred[vertex])
        )

    def _count(self, vertex: int, sign: int) -> None:
        side = vertex >= self.offset
        group, own = self.group, self.group[vertex]
        ours, theirs = self._arcs[side], self._arcs[not side]
        arcs = [(own, group[u]) for u in self.succ[vertex] if group[u] != NONE]
        arcs += [(group[u], own) for u in self.pred[vertex] if group[u] != NONE and u != vertex]
        edits, first = 0, sign < 0
        for arc in arcs:
            if ours[arc] == first:
                edits += -1 if theirs.get(arc) else 1
            ours[arc] += sign
        members = self.members[own]
        if members[not side]:
            edits -= 2 * (not members[side])
            for partner in members[not side] if self._affinity else ():
                self._bonus += sign * self._affinity.get((vertex, partner), 0)
        self.edits += sign * edits
        self._lost_arcs -= sign * len(arcs)
        self.work += 4 + len(arcs)
