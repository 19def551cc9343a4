"""Complete search for a common reduction of a given size, by a SAT solver.

The vertices of one graph, the host, serve as the vertices of the common graph: each merged group
is represented by its member of highest degree. So no two solutions differ only in numbering. What
the solver learns about one size holds for the next.
"""

import itertools
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence

import numpy as np
from pysat.card import ITotalizer
from pysat.solvers import Solver

from gmorph.distances.bounds import arc_kinds
from gmorph.distances.common import Common, Metric
from gmorph.graphs.packed import DELETED, Ints, PackedGraph
from gmorph.search.allowance import Allowance

Clause = Sequence[int]
# For each vertex, the variable that sends it to each host vertex that it may go to.
Choices = list[dict[int, int]]

_CLAUSES_PER_BATCH = 5_000
_PROPAGATIONS_PER_CALL = 200_000


def clause_estimate(guest: PackedGraph, host: PackedGraph) -> int:
    """Roughly how many clauses the search needs."""
    return (guest.order + host.order) * host.order**2 // 2


class CompleteSearch:
    """Answers, a little at a time, whether a common reduction of some size exists."""

    def __init__(self, guest: PackedGraph, host: PackedGraph, metric: Metric, floor: int) -> None:
        """Only sizes above `floor` may be asked for."""
        self._formula = _Formula(guest, host, metric, host.order - floor - 1)
        self._unsent = self._formula.clauses()
        self._solver = Solver(name="minisat22")

    def find(self, size: int, clock: Allowance) -> Common | None:
        """A common reduction of `size` vertices or more, or None if there is none.

        Raises TimeoutError when the time is up. A later call goes on from there.
        """
        while not clock.over:
            if batch := list(itertools.islice(self._unsent, _CLAUSES_PER_BATCH)):
                self._solver.append_formula(batch)
                continue
            self._solver.prop_budget(_PROPAGATIONS_PER_CALL)
            # With expect_interrupt, Ctrl-C is left to Python.
            exists = self._solver.solve_limited(self._formula.demand(size), expect_interrupt=True)
            if exists is not None:
                return self._formula.decode(self._solver.get_model()) if exists else None
        raise TimeoutError


class _Formula:
    def __init__(
        self, guest: PackedGraph, host: PackedGraph, metric: Metric, most_lost: int
    ) -> None:
        self.guest, self.host, self.metric, self.most_lost = guest, host, metric, most_lost
        self.variables = 0
        self.kin: dict[int, list[int]] = defaultdict(list)  # the host's vertices by label
        degree = np.bincount(np.concatenate((host.tails, host.heads)), minlength=host.order)
        self.host_choices: Choices = [{} for _ in range(host.order)]
        for vertex in np.argsort(-degree, kind="stable").tolist():
            elders = self.kin[host.labels[vertex]]
            elders.append(vertex)
            self.host_choices[vertex] = self._fresh(elders if "m" in metric else [vertex])
        self.guest_choices = [self._fresh(self.kin[label]) for label in guest.labels]
        self.kept = [choices[vertex] for vertex, choices in enumerate(self.host_choices)]
        self.more_lost_than: list[int] = []

    def demand(self, size: int) -> list[int]:
        """The assumption that the common graph has at least `size` vertices."""
        return [-self.more_lost_than[self.host.order - size]]

    def decode(self, model: list[int]) -> Common:
        true = set(model)
        numbers = np.cumsum([variable in true for variable in self.kept]) - 1

        def image(side: Choices) -> Ints:
            chosen = (
                next((numbers[to] for to, x in choices.items() if x in true), DELETED)
                for choices in side
            )
            return np.fromiter(chosen, np.int32)

        return Common(int(numbers[-1]) + 1, image(self.guest_choices), image(self.host_choices))

    def clauses(self) -> Iterator[Clause]:
        yield from self._mappings()
        yield from self._same_arcs()
        yield from self._counts()

    def _variable(self) -> int:
        self.variables += 1
        return self.variables

    def _fresh(self, vertices: list[int]) -> dict[int, int]:
        return {vertex: self._variable() for vertex in vertices}

    def _mappings(self) -> Iterator[Clause]:
        """Each vertex goes to at most one kept vertex, and the guest reaches all of them."""
        for choices in self.host_choices + self.guest_choices:
            yield from itertools.combinations([-x for x in choices.values()], 2)
            yield from ((-x, self.kept[to]) for to, x in choices.items())
            if "d" not in self.metric:
                yield list(choices.values())
        for vertex, kept in enumerate(self.kept):
            arrivals = [choices[vertex] for choices in self.guest_choices if vertex in choices]
            yield [-kept, *arrivals]
            if "m" not in self.metric:
                yield from itertools.combinations([-x for x in arrivals], 2)

    def _same_arcs(self) -> Iterator[Clause]:
        """An arc of the common graph is there exactly if each graph has an arc that goes to it."""
        present: dict[tuple[int, int], int] = defaultdict(self._variable)
        reasons: list[dict[tuple[int, int], list[int]]] = [defaultdict(list), defaultdict(list)]
        sides = (self.guest, self.guest_choices), (self.host, self.host_choices)
        for (graph, choices), reasons_for in zip(sides, reasons, strict=True):
            for hub, spokes, outward in _stars(graph):
                arrivals = defaultdict(list)
                for spoke in spokes:
                    for far, x in choices[spoke].items():
                        arrivals[far].append(x)
                for far, options in arrivals.items():
                    reached = options[0]
                    if len(options) > 1:
                        reached = self._variable()
                        yield [-reached, *options]
                        yield from ((-x, reached) for x in options)
                    for near, x in choices[hub].items():
                        arc, reason = (near, far) if outward else (far, near), self._variable()
                        reasons_for[arc].append(reason)
                        yield from ((-x, -reached, present[arc]), (-reason, x), (-reason, reached))
        for arc, variable in present.items():
            yield from ([-variable, *reasons_for[arc]] for reasons_for in reasons)

    def _counts(self) -> Iterator[Clause]:
        self.more_lost_than = yield from self._counter([-x for x in self.kept], self.most_lost)
        # These follow from the other clauses, but a SAT solver is slow to count.
        for label, vertices in self.kin.items():
            if (room := int(np.count_nonzero(self.guest.labels == label))) < len(vertices):
                more_than = yield from self._counter([self.kept[v] for v in vertices], room)
                yield [-more_than[room]]

    def _counter(self, literals: list[int], limit: int) -> Generator[Clause, None, list[int]]:
        """Variables of which the k-th is true if more than k literals are, up to `limit`."""
        with ITotalizer(literals, ubound=limit, top_id=self.variables) as counter:
            self.variables = max(self.variables, counter.top_id)
            yield from counter.cnf.clauses
            return list(counter.rhs)


def _stars(graph: PackedGraph) -> Iterator[tuple[int, list[int], bool]]:
    """Every arc once, in few groups that share an end: that end, the others, and the direction."""
    kinds = arc_kinds(graph)
    for kind in np.unique(kinds):
        tails, heads = graph.tails[kinds == kind], graph.heads[kinds == kind]
        outward = len(np.unique(tails)) <= len(np.unique(heads))
        hubs, spokes = (tails, heads) if outward else (heads, tails)
        for hub in np.unique(hubs).tolist():
            yield hub, spokes[hubs == hub].tolist(), outward
