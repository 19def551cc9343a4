"""The native engine: local search, complete search and invariants take turns on one pair.

Turns are measured in work, never on the clock, so a seed and a work limit fix the answer. The clock
only ends the search.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import Ints
from gmorph.search.allowance import Allowance
from gmorph.search.complete.tree import EXHAUSTED, FOUND, CompleteSearch
from gmorph.search.invariants.screening import INVARIANTS
from gmorph.search.local.beliefs import SWEEPS, Beliefs, sweep_work
from gmorph.search.local.walk import LocalSearch
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Decision, Limits, Restriction

WORK_PER_SECOND = 3e8
LONGEST_TURN = 5_000_000
_FIRST_TURN = 50_000
# The search that looks less likely to succeed gets this much less work than the other.
_HANDICAP = 6
# A tree is worth searching while it looks at most this many times larger than the work left.
_OPTIMISM = 3
# A walk is close when it has left at most this share of the target's arcs open, and two more.
_CLOSE = 0.06
# A frugal search judges its chances once it has used this share of its limit.
_TRIAL = 1 / 8
_RESTART_GROWTH = 2.5
_LARGEST_SWEEP = 30_000_000
# Invariants and automorphisms need libraries that take most of a second to load, so a lone search
# turns to them only after some work, and only if its limits leave room for that.
_WORK_BEFORE_LIBRARIES = 20_000_000
_WORK_FOR_LIBRARIES = 2 * WORK_PER_SECOND
# An invariant cannot be interrupted, and takes too long on larger graphs.
_MOST_ARCS_FOR_INVARIANTS = 700

# A turn is the work that it took, or the answer.
Turns = Iterator[int | Decision]


def full_restriction(
    source: Prepared, target: Prepared, relation: Relation, given: Restriction | None
) -> Restriction:
    """Labels are kept, a loop goes to a loop, and an EPI deletes nothing."""
    ours, theirs = source.adjacency, target.adjacency
    allowed = ours.labels[:, None] == theirs.labels
    if ours.looped.any():
        allowed &= ours.looped[:, None] <= theirs.looped
    keep = np.full(source.order, relation == "epi")
    if given is None:
        return Restriction(allowed, keep)
    return Restriction(allowed & given.allowed, keep | given.keep)


class Portfolio:
    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        relation: Relation,
        limits: Limits,
        restriction: Restriction | None,
    ) -> None:
        self._clock = Allowance(limits)
        self._pair = source, target
        self._injective = relation == "siso"
        self._limits = limits
        self._symmetric = restriction is None
        self._restriction = full_restriction(source, target, relation, restriction)
        self._expected_work = min(limits.work, limits.seconds * WORK_PER_SECOND)
        self._spent = 0

    def decide(self, hint: Ints | None) -> Decision:
        for turn in self._injective_turns() if self._injective else self._turns(hint):
            if isinstance(turn, Decision):
                return turn
            self._spent += turn
            if self._spent >= self._limits.work or self._clock.over:
                break
        return Decision("unknown")

    def _injective_turns(self) -> Turns:
        """Without merges, propagation is strong enough that local search adds nothing."""
        yield from self._run_tree(self._new_tree(), math.inf)

    def _turns(self, hint: Ints | None) -> Turns:
        source, target = self._pair
        arcs = len(target.packed.tails)
        walk = LocalSearch(*self._pair, self._restriction, self._limits.seed, hint)
        # Most pairs that reduce at all do so within a few steps for each arc of the target.
        yield from self._run_walk(walk, _FIRST_TURN + arcs * (len(source.packed.tails) + 4000))
        tree, turn = self._new_tree(), _FIRST_TURN
        yield from self._run_tree(tree, turn)

        guess_work = sweep_work(*self._pair)
        next_restart = SWEEPS * guess_work / 2 if guess_work < _LARGEST_SWEEP else math.inf
        fewest_open, restarts, invariants_due = walk.fewest_open, 0, self._invariants_help()
        while True:
            fewest_open = min(fewest_open, walk.fewest_open)
            close = fewest_open <= 2 + _CLOSE * arcs
            work_left = tree.work / max(tree.share_done, 1e-30) - tree.work
            finishing = work_left <= _OPTIMISM * (self._expected_work - self._spent)
            on_trial = self._spent < _TRIAL * self._expected_work
            if self._limits.frugal and not (on_trial or close or finishing):
                return
            if invariants_due and self._libraries_pay() and work_left > self._spent:
                invariants_due = False
                yield from self._run_invariants()
            if self._spent >= next_restart and (close or not finishing or not restarts):
                restarts += 1
                walk = yield from self._restart(self._limits.seed + restarts * 7919)
                next_restart = self._spent * _RESTART_GROWTH
            turn = max(turn, self._spent // 8)
            yield from self._run_walk(walk, turn // (_HANDICAP if finishing and not close else 1))
            yield from self._run_tree(tree, turn // (1 if finishing else _HANDICAP))

    def _restart(self, seed: int) -> Generator[int | Decision, None, LocalSearch]:
        """Guess afresh where each vertex goes, and start a new walk from the guess."""
        beliefs = Beliefs(*self._pair, self._restriction.allowed, seed)
        work = sweep_work(*self._pair)
        while not beliefs.sweep():
            yield work
        walk = LocalSearch(*self._pair, self._restriction, seed, beliefs.image, beliefs.cost)
        yield from self._run_walk(walk, SWEEPS * work / 4)
        return walk

    def _new_tree(self) -> CompleteSearch:
        return CompleteSearch(*self._pair, self._restriction, injective=self._injective)

    def _run_walk(self, walk: LocalSearch, work: float) -> Turns:
        for turn in self._slices(work):
            yield Decision("yes", "local-search", walk.image) if walk.advance(turn) else turn

    def _run_tree(self, tree: CompleteSearch, work: float) -> Turns:
        for turn in self._slices(work):
            if self._symmetric and tree.branches:
                tree.use_symmetry(beyond_twins=self._limits.frugal or self._libraries_pay())
            outcome = tree.advance(turn)
            if outcome == FOUND:
                yield Decision("yes", "complete-search", tree.image)
            elif outcome == EXHAUSTED and tree.branches:
                yield Decision("no", "complete-search")
            elif outcome == EXHAUSTED:
                reason = "the source has too few vertices with the arcs that the target's need"
                yield Decision("no", "matching", reason=reason)
            yield turn

    def _slices(self, work: float) -> Iterator[int]:
        """Split work into turns short enough for the clock and Ctrl-C to be seen in time."""
        while work > 0:
            longest = min(LONGEST_TURN, max(_FIRST_TURN, self._expected_work / 20))
            turn = max(1, int(min(work, longest, self._limits.work - self._spent)))
            work -= turn
            yield turn

    def _libraries_pay(self) -> bool:
        return self._spent > _WORK_BEFORE_LIBRARIES and self._expected_work >= _WORK_FOR_LIBRARIES

    def _invariants_help(self) -> bool:
        small = len(self._pair[0].packed.tails) <= _MOST_ARCS_FOR_INVARIANTS
        return small and not self._limits.frugal

    def _run_invariants(self) -> Turns:
        for invariant in INVARIANTS:
            for graph in self._pair:
                invariant.bounds(graph)
                yield 0
            if reason := invariant.shortage(*self._pair):
                yield Decision("no", invariant.name, reason=reason)
