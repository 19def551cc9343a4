"""Choosing, among the mappings of a pair, one that makes biological sense."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.best.tidy import MappingCost, tidy
from gmorph.reductions.connected.search import find_connected, joined
from gmorph.reductions.constrained import Question
from gmorph.reductions.hints import SHARE_FOR_ALIGNING
from gmorph.reductions.sameness import UNLIKE, Sameness
from gmorph.reductions.trials import PYTHON_STEP, SINGLE_MOVES, Pair, Trials
from gmorph.reductions.warm import warm_up_joining
from gmorph.search.allowance import Allowance
from gmorph.search.decide import warm_up
from gmorph.search.problem import Decision, Limits, Restriction

# The work for each phase. It is counted, not timed, so that the choice is repeatable.
_WORK_FOR_IDENTITY = 40_000_000
_WORK_FOR_A_BEST_CASE = 8_000_000  # a part of that
_WORK_FOR_THE_UNLIKE = 6_000_000
_WORK_FOR_NEIGHBOURS = 4_000_000
_TURNS_FOR_NEIGHBOURS = 12
_WORK_FOR_TIDYING = 8_000_000


class Best(NamedTuple):
    image: Ints
    finished: bool  # no phase ran out of time, so more time would find no better


def best_image(
    question: Question, image: Ints, limits: Limits, sameness: Sameness | None = None
) -> Best:
    """The mapping of least `MappingCost` that a bounded search finds, or else `image`."""
    if not limits.seconds:
        return Best(image, False)
    warm_up(question.relation, "native")
    warm_up_joining(question.relation)
    clock = Allowance(limits)
    pair = question.source, question.target, question.relation

    def trials(work: float, share_of_time: float) -> Trials:
        own_clock = Allowance(Limits(clock.seconds_left() * share_of_time, work))
        return Trials(*pair, "native", own_clock, limits.seed)

    seconds = SHARE_FOR_ALIGNING * limits.seconds
    search = _Search(question, image, sameness or Sameness.by_aligning(*pair[:2], seconds))
    phases = [(search.keep_identities, _WORK_FOR_IDENTITY, 0.6)]
    if question.relation in SINGLE_MOVES:
        phases.append((search.tidy, _WORK_FOR_TIDYING, 0.3))
        phases.append((search.delete_the_unlike, _WORK_FOR_THE_UNLIKE, 0.5))
        phases.append((search.merge_neighbours, _WORK_FOR_NEIGHBOURS, 0.5))
        phases.append((search.tidy, _WORK_FOR_TIDYING, 1))
    finished = not search.sameness.timed_out
    for phase, work, share_of_time in phases:
        own = trials(work, share_of_time)
        with suppress(TimeoutError):
            phase(own)
        finished &= own.clock.seconds_left() > 0
    question.require_valid(search.best)
    return Best(search.best, finished)


class _Node(NamedTuple):
    """The first `depth` target species are settled by `pins`, all but the last true in `image`."""

    depth: int
    pins: tuple[Pair, ...]
    image: Ints


class _Search:
    def __init__(self, question: Question, image: Ints, sameness: Sameness) -> None:
        self.question, self.sameness = question, sameness
        limited = question.restriction
        self.alike = {p: n for p, n in sameness.wanted.items() if not limited or limited.allowed[p]}
        self.mapping_cost = MappingCost(question.source, sameness, question.connected)
        self.best, self.cost = image, self.mapping_cost.cost(image)
        self.points = self._points(self._anchors_in(image))

    def keep_identities(self, trials: Trials) -> None:
        """Branch and bound over the preimage that gives each target species its identity."""
        wish, hint = _anchors(self.alike, list(self.alike)), self.sameness.hint()
        # The best cases first: no species goes to an unlike one.
        for complexes in (False, True) if wish else ():
            clean = trials.narrowed(self.question.restriction)
            clean.allowed[~self.sameness.fitting(complexes)] = False
            if self._try(trials, clean, hint, _WORK_FOR_A_BEST_CASE).image is not None:
                break
        if self._points(wish) > self.points:
            self._try(trials, self._pinned(trials, wish), hint)
        choices = self._choices()
        stack = [_Node(0, (), self.best)]
        while stack:
            depth, pins, image = stack.pop()
            trials.clock.spend(PYTHON_STEP * len(choices))
            taken = {v for v, _ in pins}
            free = [[pin for pin in options if pin[0] not in taken] for options in choices[depth:]]
            hope = [*pins, *(options[0] for options in free if options)]
            if self._points(hope) <= self.points:
                continue
            if pins and image[pins[-1][0]] != pins[-1][1]:
                if (found := self._try(trials, self._pinned(trials, pins), image).image) is None:
                    continue
                image = found
            if free:
                stack.append(_Node(depth + 1, pins, image))
                stack.extend(_Node(depth + 1, (*pins, pin), image) for pin in reversed(free[0]))

    def delete_the_unlike(self, trials: Trials) -> None:
        """Try to do without each such species, with every reaction free to move."""
        is_species = np.array(self.question.source.is_species, np.bool_)
        for v in np.flatnonzero(
            is_species & (self.sameness.verdicts(self.best) == UNLIKE)
        ).tolist():
            if self.sameness.verdicts(self.best)[v] == UNLIKE:
                without = self._pinned(trials, self._anchors_in(self.best))
                staying = np.zeros_like(without.allowed)
                staying[~is_species] = True
                for pair in (*self.alike, *enumerate(self.best.tolist())):
                    staying[pair] |= pair[1] != DELETED and pair != (v, self.best[v])
                without.allowed[~staying] = False
                self._try(trials, without, self.best)

    def merge_neighbours(self, trials: Trials) -> None:
        """Fewer strangers, with every species that keeps its identity left in its place."""
        if self.question.source.strangers(self.best):
            pins = self._alike_in(self.best)
            anchored = self._pinned(trials, pins)
            for image in islice(joined(trials, anchored, self.best), _TURNS_FOR_NEIGHBOURS):
                self._offer(image)
                if not self.question.source.strangers(image):
                    return

    def tidy(self, trials: Trials) -> None:
        self._offer(tidy(trials, self.mapping_cost, self.question.restriction, self.best))

    def _choices(self) -> list[list[Pair]]:
        """For each target species its possible anchors; surest first, in both orders."""
        by_target = defaultdict(list)
        for pin in sorted(self.alike, key=lambda pin: -self.alike[pin]):
            by_target[pin[1]].append(pin)
        return list(by_target.values())

    def _pinned(self, trials: Trials, pins: Iterable[Pair]) -> Restriction:
        return trials.narrowed(self.question.restriction, pins)

    def _try(self, trials: Trials, restriction: Restriction, hint: Ints, *work: int) -> Decision:
        decision = trials.run(restriction, hint, *work)
        if decision.image is not None and self.question.connected:
            decision = find_connected(trials, restriction, decision.image)
        if decision.image is not None:
            self._offer(decision.image)
        return decision

    def _offer(self, image: Ints) -> None:
        if (cost := self.mapping_cost.cost(image)) < self.cost:
            self.best, self.cost = image, cost
            self.points = self._points(self._anchors_in(image))

    def _anchors_in(self, image: Ints) -> list[Pair]:
        return _anchors(self.alike, self._alike_in(image))

    def _alike_in(self, image: Ints) -> list[Pair]:
        return [pin for pin in enumerate(image.tolist()) if pin in self.alike]

    def _points(self, pins: list[Pair]) -> int:
        return sum(self.alike[pin] for pin in pins)


def _anchors(alike: dict[Pair, int], candidates: list[Pair]) -> list[Pair]:
    """A matching among the candidates, taking the surest first."""
    source_of: dict[int, int] = {}
    taken = set()
    for v, x in sorted(candidates, key=lambda pin: -alike[pin]):
        if x not in source_of and v not in taken:
            source_of[x] = v
            taken.add(v)
    return [(v, x) for x, v in source_of.items()]
