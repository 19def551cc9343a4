"""Counting the rewired sources that reduce to the target."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from gmorph.graphs.packed import from_arcs
from gmorph.reductions.chance.rewiring import Rewirer
from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits

TRIALS = 100
RARE = 0.05  # a chance up to this counts as seldom
_TAIL = 0.025  # of the 95% interval, on each side
# Every trial gets a short search before any gets a longer one.
_FIRST_WORK, _GROWTH = 300_000, 8


@dataclass(frozen=True)
class Significance:
    """How often a source that is rewired at random, with the same degrees, reduces to the target.

    Attributes
    ----------
    yes, no, unknown : int
        The answers for the rewired sources. A trial that the time left unsearched is unknown.
    """

    yes: int
    no: int
    unknown: int

    @property
    def trials(self) -> int:
        """The number of rewired sources."""
        return self.yes + self.no + self.unknown

    @property
    def lower(self) -> float:
        """The low end of a 95% Clopper-Pearson interval, with every unknown taken for a no."""
        return _least_chance(self.yes, self.trials)

    @property
    def upper(self) -> float:
        """The high end, with every unknown taken for a yes. If it is small, chance is ruled out."""
        return 1 - _least_chance(self.no, self.trials)

    def rounded(self, digits: int = 3) -> tuple[float, float]:
        """Both ends, rounded outwards."""
        scale = 10**digits
        return math.floor(self.lower * scale) / scale, math.ceil(self.upper * scale) / scale


def rewired_trials(question: Question, trials: int, limits: Limits) -> Significance:
    """Ask the question of rewired sources. `limits.work` is the most for one search.

    The number of trials is fixed beforehand. Stopping when the time is up, and counting only those
    made, would favour whichever answer is quicker to find.
    """
    clock, rewirer = Allowance(limits), Rewirer(question.source.packed)
    pending = [limits.seed * trials + trial for trial in range(trials)]
    tally: Counter[str] = Counter()
    work = min(_FIRST_WORK, limits.work)
    while pending and not clock.over:
        seeds, pending = pending, []
        for seed in seeds:
            if clock.over:
                break
            source = NamedGraph(question.source.graph, rewirer.rewired(seed))
            own = replace(question, source=source)
            status = own.decide(clock.limits(work, seed % 2**31)).status
            tally[status] += 1
            if status == "unknown":
                pending.append(seed)
        if work == limits.work:
            break
        work = min(work * _GROWTH, limits.work)
    return Significance(tally["yes"], tally["no"], trials - tally["yes"] - tally["no"])


def warm_up_rewiring() -> None:
    """Load or compile the kernel, so that this does not count against a time limit."""
    Rewirer(from_arcs([0, 1], [(0, 1)])).rewired(0)


def _least_chance(successes: int, trials: int) -> float:
    from scipy.special import betaincinv

    return float(betaincinv(successes, trials - successes + 1, _TAIL)) if successes else 0.0
