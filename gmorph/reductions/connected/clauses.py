"""Connected merges by clause learning, on MiniSat.

A group that cannot be connected mostly fails for a reason among a few vertices. Learning finds that
reason once, where a tree meets it again under every unrelated choice.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.named_graph import NamedGraph, groups
from gmorph.search.problem import Restriction

# In the kernels' units of work.
_WORK_PER_CLAUSE, _WORK_PER_PROPAGATION = 500, 50
# MiniSat starts each turn with its shortest restarts and fewest learned clauses, so turns grow.
_FIRST_TURN, _LONGEST_TURN = 20_000, 600_000
MOST_CLAUSES = 2_000_000

Clauses = Iterator[list[int]]


class ClauseSearch:
    """`goes[u][x]` is the variable for "u goes to x". Other variables only imply clauses."""

    def __init__(self, source: NamedGraph, target: NamedGraph, restriction: Restriction) -> None:
        self._source, self._target, self._keep = source, target, restriction.keep
        self._new = itertools.count(1).__next__
        self._goes = [
            {x: self._new() for x in np.flatnonzero(row).tolist()} for row in restriction.allowed
        ]
        self._kept = [self._new() for _ in self._goes]
        self._labels = source.packed.labels.tolist()
        self.image: Ints | None = None

    @staticmethod
    def size(restriction: Restriction) -> int:
        """About how many clauses there will be."""
        return sum(int((restriction.allowed.sum(axis) ** 2).sum()) for axis in (0, 1))

    def turns(self) -> Iterator[int]:
        """Yields the work of each turn. At the end, `image` is a connected reduction or None."""
        from pysat.solvers import Minisat22

        order = range(len(self._goes))
        parts = [*map(self._mapping, order), self._covering(), *(self._chains({u}) for u in order)]
        turn = _FIRST_TURN
        with Minisat22() as solver:
            while True:
                for part in parts:
                    solver.append_formula(clauses := list(part))
                    yield _WORK_PER_CLAUSE * len(clauses)
                outcome = None
                while outcome is None:
                    before = solver.accum_stats()["propagations"]
                    solver.prop_budget(turn := min(2 * turn, _LONGEST_TURN))
                    # This leaves Ctrl-C to Python, which sees it after the turn.
                    outcome = solver.solve_limited(expect_interrupt=True)
                    yield _WORK_PER_PROPAGATION * (solver.accum_stats()["propagations"] - before)
                if not outcome:
                    return
                image = self._read(solver.get_model())
                split = map(self._source.clusters, groups(image).values())
                parts = [
                    self._chains(set(c)) for clusters in split if clusters[1:] for c in clusters
                ]
                if not parts:
                    self.image = image
                    return

    def _read(self, model: list[int]) -> Ints:
        true = set(model)
        images = (next((x for x in row if row[x] in true), DELETED) for row in self._goes)
        return np.fromiter(images, np.int32)

    def _mapping(self, u: int) -> Clauses:
        """u has at most one image, and its arcs to kept vertices go to arcs."""
        goes, kept, source, target = self._goes, self._kept, self._source, self._target
        if self._keep[u]:
            yield [kept[u]]
        yield [-kept[u], *goes[u].values()]
        yield from ([-a, -b] for a, b in itertools.combinations(goes[u].values(), 2))
        for x, there in goes[u].items():
            yield [-there, kept[u]]
            for v in source.successors[u] | source.predecessors[u]:
                places = set(goes[v])
                if v in source.successors[u]:
                    places &= target.successors[x]
                if v in source.predecessors[u]:
                    places &= target.predecessors[x]
                yield [-there, -kept[v], *(goes[v][y] for y in places)]

    def _covering(self) -> Clauses:
        """Each vertex has a preimage, and each end of an arc has one that covers the arc."""
        goes, source, target = self._goes, self._source, self._target
        for x in range(target.packed.order):
            candidates = [u for u, row in enumerate(goes) if x in row]
            yield [goes[u][x] for u in candidates]
            for ahead, back, ends, two_way in (
                (source.successors, source.predecessors, target.successors, target.predecessors),
                (source.predecessors, source.successors, target.predecessors, target.successors),
            ):
                for y in ends[x]:
                    covers = []
                    for u in candidates:
                        partners = ahead[u] if y in two_way[x] else ahead[u] - back[u]
                        if options := [goes[v][y] for v in partners if y in goes[v]]:
                            covers.append(self._new())
                            yield [-covers[-1], goes[u][x]]
                            yield [-covers[-1], *options]
                    yield covers

    def _chains(self, inside: set[int]) -> Clauses:
        """A group that meets `inside` and misses a layer around it has nothing beyond that layer.

        Layers go by the length of a chain of near vertices, so no chain can skip one.
        """
        goes, label = self._goes, self._labels[min(inside)]
        left = {v for v, other in enumerate(self._labels) if other == label} - inside
        layers = [inside]
        while layers[-1]:
            layers.append(self._source.around(layers[-1]) & left)
            left -= layers[-1]
        layers.append(left)
        for x in set().union(*(goes[u] for u in inside)):
            meets, ended = self._new(), 0
            yield from ([-goes[u][x], meets] for u in inside if x in goes[u])
            for layer, beyond in itertools.pairwise(layers[1:]):
                earlier, ended = ended, self._new()
                yield [-meets, ended, *(goes[v][x] for v in layer if x in goes[v])]
                if earlier:
                    yield [-earlier, ended]
                yield from ([-ended, -goes[v][x]] for v in beyond if x in goes[v])
