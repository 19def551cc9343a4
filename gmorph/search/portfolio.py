"""The native engine: local search, complete search and invariants take turns on one pair.

Turns are measured in work, never on the clock, so a seed and a work limit fix the answer. The clock
only ends the search.
"""

import itertools
import math
from collections.abc import Generator, Iterator
from operator import methodcaller

import numpy as np

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import Ints
from gmorph.search.allowance import Allowance
from gmorph.search.complete.tree import EXHAUSTED, FOUND, CompleteSearch
from gmorph.search.equal_sizes import compare_degrees, compare_forms
from gmorph.search.invariants.screening import INVARIANTS
from gmorph.search.local.beliefs import SWEEPS, Beliefs, sweep_work
from gmorph.search.local.walk import LocalSearch
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Decision, Limits, Restriction
from gmorph.search.prospects import EARLY, Prospects
from gmorph.search.relaxation.pruning import PrunedSearch
from gmorph.search.small_sources import decide_small, is_small
from gmorph.search.team import Team, Threads

WORK_PER_SECOND = 3e8
LONGEST_TURN = 5_000_000
_FIRST_TURN = 50_000
# The search that looks less likely to succeed gets this much less work than the other.
_HANDICAP = 6
# A tree is worth searching while it looks at most this many times larger than the work left.
_OPTIMISM = 3
# The estimate is rough, so more hope is in order where no walk has come close.
_OPTIMISM_WITHOUT_RIVAL = 1000
_RESTART_GROWTH = 2.5
# The search on masks starts over each time, with this much work, which counts half.
_MASK_TURNS = 2_000_000, 20_000_000, 200_000_000
_LARGEST_SWEEP = 30_000_000
# Canonical codes and automorphisms need igraph, and invariants OR-Tools. Each takes up to half a
# second to load, so a lone search turns to them only after some work, and if its limits leave room.
# The relaxation refutes nearly all that the invariants do, so those come last.
_WORK_BEFORE_CODES = 10_000_000
_WORK_BEFORE_AUTOMORPHISMS = 30_000_000
_WORK_BEFORE_INVARIANTS = 1_200_000_000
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
        self._plain = relation == "sepi" and restriction is None
        self._restriction = full_restriction(source, target, relation, restriction)
        self._expected_work = min(limits.work, limits.seconds * WORK_PER_SECOND)
        self._spent = 0
        self._seeds = itertools.count(limits.seed, 7919)
        self._threads = Threads(limits.cores)

    def decide(self, hint: Ints | None) -> Decision:
        with self._threads:
            for turn in self._turns(hint):
                if isinstance(turn, Decision):
                    return turn
                self._spent += turn
                if self._spent >= self._limits.work or self._clock.over:
                    break
        return Decision("unknown")

    def _turns(self, hint: Ints | None) -> Turns:
        """First what decides most pairs at once, then the searches that go on."""
        source, target = self._pair
        equal_sizes = source.order == target.order
        if equal_sizes and (decision := compare_degrees(source, target)):
            yield decision
        # Without merges, propagation is strong enough that local search adds nothing.
        walks = [] if self._injective else [self._new_walk(hint)]
        # Most pairs that reduce at all do so within a few steps for each arc of the target.
        steps = len(target.packed.tails) * (len(source.packed.tails) + 4000)
        yield from self._run_walks(walks, _FIRST_TURN + (0 if equal_sizes else steps))
        injective = self._injective or equal_sizes
        tree = CompleteSearch(*self._pair, self._restriction, injective=injective, hint=hint)
        waits = equal_sizes and not self._limits.frugal
        # Codes nearly always settle equal sizes, so no program is built before they are compared.
        search = PrunedSearch(*self._pair, tree, delay=2 * _WORK_BEFORE_CODES if waits else 0)
        team = Team(search, self._threads, self._limits.cores)
        yield from self._run_trees(team, _WORK_BEFORE_CODES if waits else _FIRST_TURN)
        if equal_sizes and (decision := compare_forms(source, target, self._restriction)):
            yield decision
        if injective:
            yield from self._run_trees(team, math.inf)
        yield from self._alternate(walks, team, hint)

    def _alternate(self, walks: list[LocalSearch], team: Team, hint: Ints | None) -> Turns:
        """Ever longer turns, with most of the work for the search that looks likelier to end."""
        guess_work = sweep_work(*self._pair)
        next_restart = SWEEPS * guess_work / 2 if guess_work < _LARGEST_SWEEP else math.inf
        restarts, invariants_due, frugal = 0, self._invariants_help(), self._limits.frugal
        mask_turns = list(_MASK_TURNS) if self._plain and is_small(self._pair[0]) else []
        prospects = Prospects(*self._pair, team, self._expected_work)
        while True:
            if mask_turns and mask_turns[0] <= min(8 * self._spent, 2 * team.work_left):
                yield from self._run_masks(mask_turns.pop(0))
            prospects.fewest_open = min(prospects.fewest_open, *(w.fewest_open for w in walks))
            if frugal:
                guess_fits = _RESTART_GROWTH * next_restart < self._expected_work / 2
                first_guess_due = prospects.roomy and guess_fits and not restarts
                walking = guessing = first_guess_due or prospects.walk_pays(self._spent)
                shares = float(walking), float(prospects.tree_pays(self._spent))
                if not any(shares):
                    return
            else:
                finishing = prospects.tree_may_finish(self._spent, _OPTIMISM)
                guessing = prospects.walk_is_close(self._spent) or not finishing or not restarts
                shares = self._shares(prospects, finishing)
            if invariants_due and self._invariants_pay() and team.work_left > self._spent:
                invariants_due = False
                yield from self._run_invariants()
            if guessing and self._spent >= next_restart:
                # Every other guess is blind to the hint, which may be what misleads.
                walks = yield from self._restart(None if restarts % 2 else hint)
                restarts += 1
                next_restart = self._spent * _RESTART_GROWTH
            turn = max(_FIRST_TURN, self._spent // 8)
            yield from self._run_walks(walks, turn * shares[0])
            yield from self._run_trees(team, turn * shares[1])

    def _shares(self, prospects: Prospects, finishing: bool) -> tuple[float, float]:
        """The parts of a turn for the walks and for the tree, where neither is ever dropped."""
        close, early = prospects.walk_is_close(self._spent), self._spent < EARLY
        if prospects.tree_may_finish(self._spent, 1 if close else _OPTIMISM_WITHOUT_RIVAL):
            return 1 / _HANDICAP, 1
        if early and not finishing:
            return 1, 1 / _HANDICAP
        return 1 if close or prospects.roomy else 1 / _HANDICAP, 1

    def _restart(self, hint: Ints | None) -> Generator[int | Decision, None, list[LocalSearch]]:
        """On each core, guess afresh where each vertex goes, and walk from that guess."""
        seeds, work = (
            list(itertools.islice(self._seeds, self._limits.cores)),
            sweep_work(*self._pair),
        )
        guesses = [Beliefs(*self._pair, self._restriction.allowed, seed, hint) for seed in seeds]
        while not all(self._threads.each(Beliefs.sweep, guesses)):
            yield work
        walks = [
            LocalSearch(*self._pair, self._restriction, seed, guess.image, guess.cost)
            for seed, guess in zip(seeds, guesses, strict=True)
        ]
        yield from self._run_walks(walks, SWEEPS * work / 4)
        return walks

    def _new_walk(self, hint: Ints | None) -> LocalSearch:
        return LocalSearch(*self._pair, self._restriction, next(self._seeds), hint)

    def _run_walks(self, walks: list[LocalSearch], work: float) -> Turns:
        for turn in self._slices(work if walks else 0):
            found = self._threads.each(methodcaller("advance", turn), walks)
            yield (
                Decision("yes", "local-search", walks[found.index(True)].image)
                if any(found)
                else turn
            )

    def _run_masks(self, work: int) -> Turns:
        in_time = self._clock.seconds_left() * WORK_PER_SECOND
        work = int(min(work, in_time, self._limits.work - self._spent))
        yield decide_small(*self._pair, work) or work // 2

    def _run_trees(self, team: Team, work: float) -> Turns:
        for turn in self._slices(work):
            for member in team.members:
                if self._symmetric and member.tree.branches:
                    member.tree.use_symmetry(self._limits.frugal or self._automorphisms_pay())
            outcome, done = team.advance(turn)
            if outcome == FOUND:
                yield Decision("yes", "complete-search", team.image)
            elif outcome == EXHAUSTED and team.pruned:
                yield Decision("no", "relaxation")
            elif outcome == EXHAUSTED and team.members[0].tree.branches:
                yield Decision("no", "complete-search")
            elif outcome == EXHAUSTED:
                reason = "the source has too few vertices with the arcs that the target's need"
                yield Decision("no", "matching", reason=reason)
            yield done

    def _slices(self, work: float) -> Iterator[int]:
        """Split work into turns short enough for the clock and Ctrl-C to be seen in time."""
        while work > 0:
            longest = min(LONGEST_TURN, max(_FIRST_TURN, self._expected_work / 20))
            turn = max(1, int(min(work, longest, self._limits.work - self._spent)))
            work -= turn
            yield turn

    def _automorphisms_pay(self) -> bool:
        return (
            self._spent > _WORK_BEFORE_AUTOMORPHISMS
            and self._expected_work >= _WORK_FOR_LIBRARIES / 2
        )

    def _invariants_pay(self) -> bool:
        return self._spent > _WORK_BEFORE_INVARIANTS and self._expected_work >= _WORK_FOR_LIBRARIES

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
