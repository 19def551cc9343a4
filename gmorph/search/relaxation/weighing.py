"""Looks for weights that refute a program. Only `Program.is_refuted_by` is trusted.

This is the primal-dual method of Chambolle and Pock. The fractions of each choice move towards its
cheaper options, and a constraint gains weight while they break it. If no fractions meet all
constraints, the weights grow in the direction of a refutation.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.kernels.compiling import kernel, subroutine, vectorised
from gmorph.search.relaxation.program import CONSTRAINT, VARIABLE, Program

Floats = NDArray[np.float32]

UNDECIDED, REFUTED, SATISFIED = range(3)
# Each step is taken this many times as far. The method converges for anything below 2.
_STRETCH = np.float32(1.9)
_STEPS_BETWEEN_CHECKS = 5
# Fractions that break the constraints by less than this leave too little to refute them by.
_TOLERANCE = 2e-5
# Weights that are taken over get this length. Longer ones would be slow to change.
_WARM_SIZE = 80
_ZERO, _ONE = np.float32(0), np.float32(1)


class State(NamedTuple):
    """For each variable, then each constraint, then each choice.

    A step leads from `fractions` and `weights` to the next ones, and is then stretched. `costs`
    are what the weights make each variable cost. `ahead` is where two steps would lead. `levels`
    are what the last projection took off each choice, which is a good guess for the next.
    """

    fractions: Floats
    ahead: Floats
    costs: Floats
    next_costs: Floats
    variable_steps: Floats
    weights: Floats
    next_weights: Floats
    excess: Floats
    constraint_steps: Floats
    levels: Floats


class Weighing:
    """A search for a refutation that can be advanced a little at a time."""

    def __init__(self, program: Program) -> None:
        self._program = program
        sizes, terms = np.diff(program.first), np.hstack([program.needs, program.offers])
        even = np.repeat(1 / sizes, sizes).astype(np.float32)
        uses = np.bincount(terms[VARIABLE], minlength=len(even)).clip(1)
        lengths = np.bincount(terms[CONSTRAINT], minlength=len(program.least)).clip(1)
        self._state = State(
            fractions=even,
            ahead=even.copy(),
            costs=np.zeros_like(even),
            next_costs=np.zeros_like(even),
            variable_steps=(1 / uses).astype(np.float32),
            weights=np.zeros_like(program.least),
            next_weights=np.zeros_like(program.least),
            excess=np.zeros_like(program.least),
            constraint_steps=(1 / lengths).astype(np.float32),
            levels=np.zeros(len(sizes), np.float32),
        )

    def start_from(self, other: "Weighing") -> None:
        """Take over what refuted a similar program, such as that of the branch before."""
        names, old_names, old = self._program.names, other._program.names, other._state
        places = old_names.searchsorted(names).clip(max=len(old_names) - 1)
        scale = _WARM_SIZE / np.sqrt((old.next_weights**2 / old.constraint_steps).sum())
        self._state.weights[:] = scale * old.next_weights[places] * (old_names[places] == names)
        self._state.costs[:] = self._program.costs(self._state.weights)

    @property
    def weights(self) -> Floats:
        return self._state.next_weights

    def advance(self, steps: int) -> tuple[int, int]:
        """The outcome after at most about this many steps, and how many were taken."""
        outcome, taken = _advance(self._program, self._state, steps, _TOLERANCE)
        if outcome == REFUTED and not self._program.is_refuted_by(self._state.next_weights):
            outcome = UNDECIDED
        return outcome, taken


@kernel
def _advance(program: Program, state: State, steps: int, tolerance: float) -> tuple[int, int]:
    taken = 0
    while taken < steps:
        for _ in range(_STEPS_BETWEEN_CHECKS):
            _move_fractions(program, state)
            _move_weights(program, state)
        taken += _STEPS_BETWEEN_CHECKS
        if _least_cost(program, state) > tolerance:
            return REFUTED, taken
        if _breach(state) < tolerance:
            return SATISFIED, taken
    return UNDECIDED, taken


@vectorised
def _move_weights(program: Program, state: State) -> None:
    weights, excess, costs = state.next_weights, state.excess, state.next_costs
    for i in range(len(excess)):
        excess[i] = program.least[i]
    _add_up(program, state.ahead, VARIABLE, excess, CONSTRAINT)
    for i in range(len(weights)):
        weights[i] = max(state.weights[i] + state.constraint_steps[i] * excess[i], _ZERO)
    for j in range(len(costs)):
        costs[j] = 0
    _add_up(program, weights, CONSTRAINT, costs, VARIABLE)
    _stretch(state.weights, weights)
    _stretch(state.costs, costs)


@vectorised
def _stretch(values: Floats, towards: Floats) -> None:
    for i in range(len(values)):
        values[i] += _STRETCH * (towards[i] - values[i])


@subroutine
def _add_up(program: Program, values: Floats, given: int, sums: Floats, wanted: int) -> None:
    """Multiply by the matrix of the constraints, or by its transpose."""
    sources, places = program.needs[given], program.needs[wanted]
    for term in range(len(places)):
        sums[places[term]] += values[sources[term]]
    sources, places = program.offers[given], program.offers[wanted]
    for term in range(len(places)):
        sums[places[term]] -= values[sources[term]]


@vectorised
def _move_fractions(program: Program, state: State) -> None:
    fractions, ahead, steps = state.fractions, state.ahead, state.variable_steps
    for j in range(len(fractions)):
        ahead[j] = fractions[j] - steps[j] * state.costs[j]
    for choice in range(len(state.levels)):
        start, stop = program.first[choice], program.first[choice + 1]
        state.levels[choice] = _project(ahead[start:stop], steps[start:stop], state.levels[choice])
    for j in range(len(fractions)):
        step = ahead[j] - fractions[j]
        ahead[j] += step
        fractions[j] += _STRETCH * step


@vectorised
def _project(values: Floats, steps: Floats, level: np.float32) -> np.float32:
    """Take `level` steps off each value, so that the positive ones add up to 1. Returns `level`.

    Newton's method: after its first round the positive values only get fewer.
    """
    previous = len(values) + 1
    for attempt in range(len(values) + 2):
        total, slope, positive = _ZERO, _ZERO, 0
        for j in range(len(values)):
            stays = values[j] > level * steps[j]
            total += values[j] if stays else _ZERO
            slope += steps[j] if stays else _ZERO
            positive += stays
        level = (total - _ONE) / slope if positive else (values[0] - _ONE) / steps[0]
        if positive == previous or (positive > previous and attempt > 1):
            break
        previous = positive
    for j in range(len(values)):
        values[j] = max(values[j] - level * steps[j], _ZERO)
    return level


@vectorised
def _least_cost(program: Program, state: State) -> float:
    """By how much the cheapest choices break the weighted sum of the constraints."""
    total = 0.0
    for i in range(len(state.weights)):
        total += state.next_weights[i] * program.least[i]
    for choice in range(len(state.levels)):
        costs = state.next_costs[program.first[choice] : program.first[choice + 1]]
        cheapest = costs[0]
        for j in range(len(costs)):
            cheapest = min(cheapest, costs[j])
        total += cheapest
    return total


@vectorised
def _breach(state: State) -> float:
    total = _ZERO
    for i in range(len(state.excess)):
        total += max(state.excess[i], _ZERO) ** 2 * state.constraint_steps[i]
    return float(total)
