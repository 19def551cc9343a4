"""The complete search, with the relaxation tried on the nodes that it is slow to finish.

A try costs as much as hundreds of nodes. So a node gets one only after the search has spent some of
that below it, and has to wait longer at depths where tries have failed.
"""

import copy
import math
from collections import Counter
from dataclasses import dataclass

from gmorph.search.complete.tree import PAUSED, CompleteSearch
from gmorph.search.prepared import Prepared
from gmorph.search.relaxation.model import Relaxation
from gmorph.search.relaxation.weighing import REFUTED, UNDECIDED, Weighing

# A program has a few terms for each pair of a source link and a target link.
_TERMS_PER_LINK_PAIR = 5
# Beyond this, building one would hold up the clock and Ctrl-C for too long.
_MOST_TERMS = 3_000_000
# In the searches' units: a step costs this for each term, and setting up a try as much as some.
_WORK_PER_TERM = 0.7
_WORK_TO_SET_UP, _STEPS_TO_SET_UP = 60_000, 8
# The first program is built, and the others are cut from it.
_WORK_TO_BUILD, _STEPS_TO_BUILD = 150_000, 15
_USUAL_STEPS, _MOST_STEPS, _MOST_STEPS_AT_ROOT = 45, 250, 500
# A try ends once its progress promises no refutation within this many times its steps so far.
_HOPE, _HOPE_AT_ROOT = 2.8, 4
# How many tries' work a node waits for its first try, and for one on the branches that remain.
_PATIENCE, _PATIENCE_AGAIN = 0.15, 2
_SHARE_FOR_FAILURES = 0.5


@dataclass
class _Attempt:
    """A try under way. With `again`, the node has had one before, when it had more branches."""

    depth: int
    again: bool
    weighing: Weighing
    step_work: float


class PrunedSearch:
    """Advances like its `tree`. `work` includes that of the relaxation, which waits for `delay`."""

    def __init__(
        self, source: Prepared, target: Prepared, tree: CompleteSearch, delay: int = 0
    ) -> None:
        self.tree = tree
        self.work, self._delay = 0, delay
        self._graphs = source, target
        self._relaxation: Relaxation | None = None
        link_pairs = len(source.adjacency.neighbour) * len(target.adjacency.neighbour) / 4
        terms = _TERMS_PER_LINK_PAIR * link_pairs
        # What a try is expected to cost.
        self.cost = _cost(_WORK_PER_TERM * terms, _USUAL_STEPS) if terms < _MOST_TERMS else math.inf
        # By depth, and by whether the node had had a try before.
        self._tries: Counter[tuple[int, bool]] = Counter()
        self._successes: Counter[tuple[int, bool]] = Counter()
        # By depth: the tree's work at the latest try, and when that node had last branched.
        self._latest: dict[int, tuple[int, int]] = {}
        self._attempt: _Attempt | None = None
        # By depth: the latest try that succeeded, and the latest that failed.
        self._failures: dict[int, Weighing] = {}
        self._refutations: dict[int, Weighing] = {}
        self._wasted = 0  # on failed tries

    @property
    def root_due(self) -> bool:
        """Whether the try on the whole pair is still to come."""
        return not self._tries and self.cost < math.inf

    @property
    def pruned(self) -> bool:
        """Whether the relaxation has refuted any node."""
        return self._successes.total() > 0

    def advance(self, work: int) -> int:
        stop = self.work + work
        while self.work < stop:
            if self._attempt is not None:
                self._weigh(self._attempt, stop - self.work)
                continue
            before = self.tree.work
            outcome = self.tree.advance(int(min(stop - self.work, _PATIENCE * self.cost)))
            self.work += self.tree.work - before
            if outcome != PAUSED:
                return outcome
            if self.work >= self._delay and self._wasted <= _SHARE_FOR_FAILURES * self.work:
                self._begin_highest_due()
        return PAUSED

    def split(self) -> "PrunedSearch | None":
        """Hand over a part of what is left, if this is a moment for that."""
        trying_top = self._attempt is not None and self._attempt.depth == self.tree.top
        if trying_top or len(self.tree.branching_times()) < self.tree.top + 2:
            return None
        others = copy.copy(self)
        others.tree, others._attempt = self.tree.split(), None
        others._tries, others._successes = self._tries.copy(), self._successes.copy()
        others._latest, others._refutations = self._latest.copy(), self._refutations.copy()
        others._failures = self._failures.copy()
        return others

    def _begin_highest_due(self) -> None:
        now, times = self.tree.work, self.tree.branching_times()
        for depth in range(self.tree.top, len(times)):
            entered = times[depth - 1] if depth else 0
            tried_at, tried_branch = self._latest.get(depth, (-1, -1))
            again = tried_branch > entered
            odds = (self._tries[depth, again] + 1) / (self._successes[depth, again] + 1)
            patience = (_PATIENCE_AGAIN if again else _PATIENCE) * odds * self.cost
            if times[depth] != tried_branch and now - max(tried_at, entered) >= patience:
                self._latest[depth] = now, times[depth]
                self._begin(depth, again)
                return

    def _begin(self, depth: int, again: bool) -> None:
        first = self._relaxation is None
        self._relaxation = self._relaxation or Relaxation(*self._graphs)
        if (program := self._relaxation.program(self.tree.restriction_at(depth))) is None:
            self.work += _WORK_TO_SET_UP
            self._conclude(depth, again, refuted=True)
            return
        # What refuted the branch before is the best start, and next what was tight above.
        if again:
            earlier = self._failures.get(depth)
        else:
            earlier = self._refutations.pop(depth, None) or self._failures.get(depth - 1)
        weighing = Weighing(program, _HOPE if depth else _HOPE_AT_ROOT, earlier)
        step_work = _WORK_PER_TERM * program.terms
        self._attempt = _Attempt(depth, again, weighing, step_work)
        self.work += _cost(step_work, 0) + first * int(_WORK_TO_BUILD + _STEPS_TO_BUILD * step_work)

    def _weigh(self, attempt: _Attempt, work: int) -> None:
        most, weighing = _MOST_STEPS if attempt.depth else _MOST_STEPS_AT_ROOT, attempt.weighing
        before = weighing.steps
        outcome = weighing.advance(min(math.ceil(work / attempt.step_work), most - before))
        self.work += int((weighing.steps - before) * attempt.step_work)
        if outcome != UNDECIDED or weighing.steps >= most:
            self._attempt = None
            self._conclude(attempt.depth, attempt.again, outcome == REFUTED)
            cost = _cost(attempt.step_work, weighing.steps)
            self.cost += (cost - self.cost) / 8
            if outcome != REFUTED:
                self._wasted += cost
                _remember(self._failures, attempt)
            elif not attempt.again:
                _remember(self._refutations, attempt)

    def _conclude(self, depth: int, again: bool, refuted: bool) -> None:
        self._tries[depth, again] += 1
        self._successes[depth, again] += refuted
        if refuted:
            self.tree.abandon(depth)


def _remember(tries: dict[int, Weighing], attempt: _Attempt) -> None:
    """Each holds its program, so of a large pair only the latest are kept."""
    tries.pop(attempt.depth, None)
    while tries and (len(tries) + 1) * attempt.step_work > _WORK_PER_TERM * _MOST_TERMS:
        del tries[next(iter(tries))]
    tries[attempt.depth] = attempt.weighing


def _cost(step_work: float, steps: int) -> int:
    return int(_WORK_TO_SET_UP + (_STEPS_TO_SET_UP + steps) * step_work)
