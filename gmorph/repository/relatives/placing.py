"""Where a model that is not in the run belongs in its hierarchy. Nothing is stored."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Lock
from typing import NamedTuple

import networkx as nx
import numpy as np

from gmorph.graphs.canonical import canonical_form
from gmorph.graphs.packed import pack
from gmorph.reductions.named_graph import NamedGraph
from gmorph.repository.matrices.statuses import NO, STATUS_NAMES, UNKNOWN, YES, Flags, Statuses
from gmorph.repository.pairs.schedule import SHARE_OF_LIMIT_USED, next_limit
from gmorph.repository.pairs.solver import OUTSIDER, Solver
from gmorph.repository.results import Results
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.graphs import read_profiles
from gmorph.search.allowance import Allowance
from gmorph.search.invariants.screening import PROFILE_VERSION, profile
from gmorph.search.problem import Limits

# The two directions: the model as the source of a pair, and as its target.
DOWN, UP = 0, 1

_FOR_RELATIVES = 8  # times the limit
_FRUGAL_BELOW = 1.0  # seconds


class Placement(NamedTuple):
    """Names of the run's models. The nearest are those with no other known to lie between."""

    same: list[str]
    reduces_to: list[str]
    reduces_from: list[str]
    nearest_below: list[str]
    nearest_above: list[str]
    unknown_to: list[str]
    unknown_from: list[str]
    pairs: int
    searched: int

    def statuses(self, name: str) -> tuple[str, str]:
        """Whether the model reduces to this one, and whether this one reduces to it."""
        down, up = (
            "yes" if name in self.same or name in yes else "unknown" if name in unknown else "no"
            for yes, unknown in (
                (self.reduces_to, self.unknown_to),
                (self.reduces_from, self.unknown_from),
            )
        )
        return down, up


def place_model(
    results: Results, graph: nx.DiGraph, seconds: float, first: Sequence[str] = (), cores: int = 1
) -> Placement:
    """Decide the model against every class both ways, under the run's relation and constraints.

    Each round gives the open pairs more time, those with the models in `first` before the others.
    """
    clock = Allowance(Limits(seconds))
    model = NamedGraph(graph, *canonical_form(pack(graph)))
    solver, known = Solver(results, model), _Answers(results, len(graph))
    for twin in _twins(results, model):
        known.add(DOWN, twin, YES)
        known.add(UP, twin, YES)
    for way, ruled_out in enumerate(_screened(results, model)):
        known.status[way, ruled_out] = NO
    favoured = {int(results.class_of[results.index(name)]) for name in first}
    searched, learning = set(), Lock()

    def attempt(limit: float, seed: int, way: int, other: int) -> None:
        if known.status[way, other] == UNKNOWN and (left := clock.seconds_left()):
            related = other in favoured
            share = min(limit * (_FOR_RELATIVES if related else 1), left)
            limits = Limits(share, seed=seed, frugal=not related and limit < _FRUGAL_BELOW)
            pair = (OUTSIDER, other) if way == DOWN else (other, OUTSIDER)
            status = solver.outcome(*pair, limits, related)[0].partition(" ")[0]
            with learning:
                known.add(way, other, STATUS_NAMES.index(status))
                searched.add((way, other))

    limit, seed, engine = 0.0, results.settings["seed"], results.settings["engine"]
    with ThreadPoolExecutor(cores) as threads:
        while clock.seconds_left() and (waiting := known.open_pairs(favoured)):
            affordable = cores * clock.seconds_left() / len(waiting) / SHARE_OF_LIMIT_USED[engine]
            # With no end to the time, one hard pair must still not hold up the others.
            limit = min(next_limit(limit, affordable, engine), max(1.0, 10 * limit))
            seed += 1
            list(threads.map(partial(attempt, limit, seed), *zip(*waiting, strict=True)))
    return known.placement(len(searched))


def _twins(results: Results, model: NamedGraph) -> Iterator[int]:
    """The class with the model's own graph. Under constraints that does not settle a pair."""
    if results.transitive:
        for number, other in enumerate(results.class_graphs):
            if all(map(np.array_equal, other, model.packed)):
                yield number


def _screened(results: Results, model: NamedGraph) -> tuple[Flags, Flags]:
    """The classes that invariants rule out, as targets and as sources."""
    stored = read_profiles(
        results.store, PROFILE_VERSION, version_in(results.manifest, "invariants")
    )
    lower, upper = profile(model.prepared)
    # A class whose invariants are not in the store is left to the search.
    vague = np.array([np.zeros_like(lower), np.full_like(upper, np.iinfo(upper.dtype).max)])
    theirs = np.stack([stored[k].array if k in stored else vague for k in results.class_digests])
    return (upper < theirs[:, 0]).any(axis=1), (theirs[:, 1] < lower).any(axis=1)


class _Answers:
    """The status of the model against each class in both directions, with all that it implies."""

    def __init__(self, results: Results, size: int) -> None:
        self._results, self._size = results, size
        self.status: Statuses = np.full((2, len(results.classes)), UNKNOWN, np.uint8)
        self._sizes = np.array([graph.order for graph in results.class_graphs])

    def add(self, way: int, other: int, status: int) -> None:
        """In words for DOWN, with m the model and c the other. UP is the mirror image."""
        if status == UNKNOWN:
            return
        if self._results.transitive and status == YES:
            onward = self._line(way, other)
            # m reduces to all that c reduces to.
            self.status[way, onward == YES] = YES
            # What does not reduce to c cannot reduce to m, as it would go on to c.
            self.status[1 - way, self._line(1 - way, other) == NO] = NO
        elif self._results.transitive:
            # m reduces to nothing that reduces to c.
            self.status[way, self._line(1 - way, other) == YES] = NO
        self.status[way, other] = status

    def open_pairs(self, favoured: set[int]) -> list[tuple[int, int]]:
        """Large targets and small sources first: there a yes settles the most."""
        waiting = np.argwhere(self.status == UNKNOWN).tolist()
        return sorted(
            ((way, other) for way, other in waiting),
            key=lambda p: (p[1] not in favoured, p[0], self._sizes[p[1]] * (1 if p[0] else -1)),
        )

    def placement(self, searched: int) -> Placement:
        yes, unknown = self.status == YES, self.status == UNKNOWN
        same = yes[DOWN] & yes[UP]
        strict = yes & ~same
        nearest = [self._nearest(way, strict[way]) for way in (DOWN, UP)]
        lists = map(self._names, (same, *strict, *nearest, *unknown))
        return Placement._make((*lists, 2 * len(self._results.models), searched))

    def _nearest(self, way: int, reached: Flags) -> Flags:
        nearest = reached.copy()
        if self._results.transitive:
            for other in np.flatnonzero(reached).tolist():
                if nearest[other]:
                    nearest &= self._line(way, other) != YES
                    nearest[other] = True
        return nearest

    def _line(self, way: int, other: int) -> Statuses:
        """The stored answers of a class as the source (DOWN) or as the target (UP)."""
        status = self._results.class_status
        return status[other] if way == DOWN else status[:, other]

    def _names(self, classes: Flags) -> list[str]:
        """The nearest in size come first."""
        chosen = np.flatnonzero(classes)
        chosen = chosen[np.argsort(abs(self._sizes[chosen] - self._size), kind="stable")]
        return [name for number in chosen for name in self._results.classes[number]]
