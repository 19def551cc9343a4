"""Improving a mapping by moving one vertex at a time."""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.named_graph import NamedGraph, groups
from gmorph.reductions.sameness import Sameness
from gmorph.reductions.trials import PYTHON_STEP, Pair, Trials
from gmorph.search.problem import Restriction


class MappingCost:
    """The cost of a mapping, as a sum over its groups. Each aim outweighs all later ones together.

    1. Every target species has a preimage that is as like it as can be.
    2. Few vertices go to an unlike one.
    3. Many source species go to one that is like them.
    4. Few strangers merge. With `connected`, this comes first.
    5. Few vertices merge.
    """

    def __init__(self, source: NamedGraph, sameness: Sameness, connected: bool) -> None:
        self.source, self.sameness, self.alike = source, sameness, sameness.wanted
        self._base = source.packed.order + 1
        above_all = self._base**4 * (sum(self.alike.values()) + 1)
        self._per_stranger = above_all if connected else self._base

    def cost(self, image: Ints) -> int:
        return sum(self.group_cost(group, x) for x, group in groups(image).items())

    def group_cost(self, group: list[int], x: int) -> int:
        points = [self.alike.get((v, x), 0) for v in group]
        reward = max(points) * self._base - len(self.sameness.unlike_in(group, x))
        reward = reward * self._base + len(points) - points.count(0)
        strangers = len(self.source.clusters(group)) - 1
        return strangers * self._per_stranger + len(group) - reward * self._base**2


def tidy(
    trials: Trials, mapping_cost: MappingCost, restriction: Restriction | None, image: Ints
) -> Ints:
    """A SEPI or EPI that no single move makes cheaper, or the best one when the limits end."""
    state = _Mapping(trials, mapping_cost, restriction, image)
    with suppress(TimeoutError):
        while sum(state.improve(v) for v in range(len(image))):
            pass
    return np.array(state.image, np.int32)


class _Mapping:
    """A valid SEPI or EPI, with the number of source arcs that cover each target arc."""

    def __init__(
        self,
        trials: Trials,
        mapping_cost: MappingCost,
        restriction: Restriction | None,
        image: Ints,
    ) -> None:
        self.trials, self.mapping_cost, self.restriction = trials, mapping_cost, restriction
        self.source, self.target = trials.source, trials.target
        self.image: list[int] = image.tolist()
        self.groups = groups(image)
        self.costs = {x: mapping_cost.group_cost(group, x) for x, group in self.groups.items()}
        _, tails, heads = self.source.packed
        self.covers = Counter(zip(image[tails].tolist(), image[heads].tolist(), strict=True))

    def improve(self, v: int) -> bool:
        """Make v's best move, if it has one that lowers the cost."""
        self.trials.clock.spend(PYTHON_STEP * len(self.source.surroundings[v]))
        if self._is_needed(v):
            return False
        here = self.image[v]
        options = [x for x in self._destinations(v) if x != here]
        if not options:
            return False
        joining, x = min((self._change(x, self._with(v, x)), x) for x in options)
        if joining + self._change(here, self._without(v)) >= 0:
            return False
        self._move(v, x)
        return True

    def _is_needed(self, v: int) -> bool:
        """Whether a target vertex or arc has no cover without v."""
        if (x := self.image[v]) == DELETED:
            return False
        return len(self.groups[x]) == 1 or any(
            DELETED not in arc and self.covers[arc] == count for arc, count in self._arcs(v).items()
        )

    def _arcs(self, v: int) -> Counter[Pair]:
        image = self.image
        arcs = Counter((image[v], image[w]) for w in self.source.successors[v])
        arcs.update((image[u], image[v]) for u in self.source.predecessors[v] if u != v)
        return arcs

    def _destinations(self, v: int) -> Iterable[int]:
        """Where v can go with all its arcs to kept vertices still going to arcs."""
        source, target, image = self.source, self.target, self.image
        fits = target.packed.labels == source.packed.labels[v]
        if self.restriction is not None:
            fits &= self.restriction.allowed[v]
        options = set(np.flatnonzero(fits).tolist())
        for neighbours, opposite in (
            (source.successors[v], target.predecessors),
            (source.predecessors[v], target.successors),
        ):
            for w in neighbours:
                if w != v and image[w] != DELETED:
                    options &= opposite[image[w]]
        if v in source.successors[v]:
            options = {x for x in options if x in target.successors[x]}
        if image[v] == DELETED:
            # Keeping one more vertex pays only if it is alike, or can join two of a group.
            return [
                x for x in options if (v, x) in self.mapping_cost.alike or len(self.groups[x]) > 1
            ]
        must_stay = self.restriction is not None and self.restriction.keep[v]
        return options if must_stay or self.trials.relation == "epi" else {DELETED, *options}

    def _with(self, v: int, x: int) -> list[int]:
        return [*self.groups.get(x, ()), v]

    def _without(self, v: int) -> list[int]:
        return [u for u in self.groups.get(self.image[v], ()) if u != v]

    def _change(self, x: int, group: list[int]) -> int:
        if x == DELETED:
            return 0
        self.trials.clock.spend(PYTHON_STEP * sum(len(self.source.surroundings[v]) for v in group))
        return self.mapping_cost.group_cost(group, x) - self.costs[x]

    def _move(self, v: int, to: int) -> None:
        for x, group in ((self.image[v], self._without(v)), (to, self._with(v, to))):
            if x != DELETED:
                self.groups[x], self.costs[x] = group, self.mapping_cost.group_cost(group, x)
        self.covers.subtract(self._arcs(v))
        self.image[v] = to
        self.covers.update(self._arcs(v))
