"""Looks for weights that refute a program. Only `Program.is_refuted_by` is trusted.

This is the primal-dual method of Chambolle and Pock. The fractions of each choice move towards its
cheaper options, and a constraint gains weight while they break it. If no fractions meet all
constraints, the weights grow in the direction of a refutation. They are also scaled up as the steps
go by, so that each step disturbs them less.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.kernels.compiling import kernel, subroutine, vectorised
from gmorph.search.relaxation.program import CONSTRAINT, VARIABLE, Program

Floats = NDArray[np.float32]

UNDECIDED, REFUTED, HOPELESS = range(3)
# Each step is taken this many times as far. The method converges for anything below 2.
_STRETCH = np.float32(1.9)
_STEPS_BETWEEN_CHECKS = 5
# Fractions that break the constraints by less than this leave too little to refute them by.
_TOLERANCE = 2e-5
# Weights are scaled in proportion to their age in steps. Those taken over get this age and length.
_FRESH_AGE, _WARM_AGE, _WARM_SIZE = 5, 25, 25
_LEAST_STEPS = 10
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
    """A search for a refutation that can be advanced a little at a time.

    It starts from the weights of an `earlier` one, for a similar program of the same pair. With
    more `patience` it goes on longer where a refutation looks far off.
    """

    def __init__(
        self, program: Program, patience: float, earlier: "Weighing | None" = None
    ) -> None:
        self._program, self._patience, self.steps = program, patience, 0
        self._state = state = State._make(
            (
                *np.zeros((5, program.first[-1]), np.float32),
                *np.zeros((4, len(program.least)), np.float32),
                np.zeros(len(program.first) - 1, np.float32),
            )
        )
        self._age = _FRESH_AGE if earlier is None else _WARM_AGE
        if earlier is not None:
            _take_over(earlier._program, earlier._state, program, state)
        _begin(program, state)

    @property
    def weights(self) -> Floats:
        return self._state.next_weights

    def advance(self, steps: int) -> int:
        """The outcome after at most about this many more steps."""
        outcome, self.steps = _advance(
            self._program, self._state, self.steps, steps, self._age, float(self._patience)
        )
        if outcome == REFUTED and not self._program.is_refuted_by(self.weights):
            return UNDECIDED
        return outcome


@kernel
def _take_over(old: Program, old_state: State, program: Program, state: State) -> None:
    """Copy the weights of the constraints that have the same name."""
    place, length = 0, 1e-30
    for i in range(len(program.names)):
        while place < len(old.names) - 1 and old.names[place] < program.names[i]:
            place += 1
        if old.names[place] == program.names[i]:
            state.weights[i] = weight = old_state.next_weights[place]
            length += weight**2 / old_state.constraint_steps[place]
    for i in range(len(state.weights)):
        state.weights[i] *= _WARM_SIZE / np.sqrt(length)


@kernel
def _begin(program: Program, state: State) -> None:
    """Spread each choice evenly. What occurs in many terms takes short steps."""
    for choice in range(len(state.levels)):
        start, stop = program.first[choice], program.first[choice + 1]
        state.fractions[start:stop] = 1 / (stop - start)
    for terms in (program.needs, program.offers):
        for term in range(terms.shape[1]):
            state.variable_steps[terms[VARIABLE, term]] += 1
            state.constraint_steps[terms[CONSTRAINT, term]] += 1
    for steps in (state.variable_steps, state.constraint_steps):
        for i in range(len(steps)):
            steps[i] = _ONE / max(steps[i], _ONE)
    _add_up(program, state.weights, CONSTRAINT, state.costs, VARIABLE)


@kernel
def _advance(
    program: Program, state: State, taken: int, steps: int, age: int, patience: float
) -> tuple[int, int]:
    stop = taken + steps
    while taken < stop:
        for _ in range(_STEPS_BETWEEN_CHECKS):
            _move_fractions(program, state)
            _move_weights(program, state, np.float32(1 + 1 / (taken + age)))
            taken += 1
        bound, breach = _least_cost(program, state), _breach(state)
        if bound > _TOLERANCE:
            return REFUTED, taken
        # A step raises the bound by about the breach, which only falls.
        if breach < _TOLERANCE or (taken >= _LEAST_STEPS and patience * taken * breach < -bound):
            return HOPELESS, taken
    return UNDECIDED, taken


@vectorised
def _move_weights(program: Program, state: State, growth: np.float32) -> None:
    weights, ahead, excess = state.weights, state.next_weights, state.excess
    costs, next_costs = state.costs, state.next_costs
    for i in range(len(excess)):
        excess[i] = program.least[i]
    _add_up(program, state.ahead, VARIABLE, excess, CONSTRAINT)
    for i in range(len(weights)):
        ahead[i] = max(weights[i] + state.constraint_steps[i] * excess[i], _ZERO)
        weights[i] = growth * (weights[i] + _STRETCH * (ahead[i] - weights[i]))
    for j in range(len(costs)):
        next_costs[j] = 0
    _add_up(program, ahead, CONSTRAINT, next_costs, VARIABLE)
    for j in range(len(costs)):
        costs[j] = growth * (costs[j] + _STRETCH * (next_costs[j] - costs[j]))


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
