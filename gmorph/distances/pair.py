"""Closing in on the size of a largest common reduction of two graphs, from both sides."""

import itertools
from contextlib import suppress

import numpy as np

from gmorph.distances.bounds import arcless_common
from gmorph.distances.common import RELATION_OF, Common, Metric, checked_graph, smallest_common
from gmorph.distances.complete_search import CompleteSearch, clause_estimate
from gmorph.distances.identities import NO_IDENTITIES, Identities
from gmorph.distances.local.search import search_common
from gmorph.errors import SoundnessError
from gmorph.search.allowance import Allowance
from gmorph.search.decide import decide
from gmorph.search.prepared import Prepared

_FIRST_TRIALS = 40_000
_FIRST_TRIALS_PER_VERTEX = 100
# With fewer, a fresh start cannot catch up with the best so far.
_LEAST_TRIALS_PER_SLOT = 10
# The search for a reduction sets up tables over all pairs of vertices before it looks at the time.
_SECONDS_PER_VERTEX_PAIR = 4e-8
_FIRST_SECONDS = 0.02
_SECONDS_WORTH_A_TURN = 0.15
# Past this, a formula takes too much memory, and no SAT solver would finish with it.
_MOST_CLAUSES = 1_000_000


class PairSearch:
    """The best common reduction found, and a proved `ceiling` on the size of any."""

    def __init__(
        self,
        first: Prepared,
        second: Prepared,
        metric: Metric,
        common: Common,
        ceiling: int,
        floor: int = 0,
        identities: Identities = NO_IDENTITIES,
    ) -> None:
        """`floor` is a size that some common reduction is known to have, if not `common`."""
        self._flipped = first.order < second.order
        self._larger, self._smaller = (second, first) if self._flipped else (first, second)
        self._metric = metric
        self._best = common.flipped() if self._flipped else common
        self._identities = identities.flipped() if self._flipped else identities
        self.ceiling = ceiling
        self.floor = max(floor, common.size)
        self._complete_searches: dict[bool, CompleteSearch] = {}

    @property
    def closed(self) -> bool:
        return self.floor >= self.ceiling

    def checked_common(self) -> Common:
        checked_graph(self._larger.packed, self._smaller.packed, self._best, self._metric)
        if self.floor > self.ceiling:
            raise SoundnessError("a common reduction is larger than was proved possible")
        return self._best.flipped() if self._flipped else self._best

    def run(self, clock: Allowance, seed: int) -> None:
        """Take turns among the searches, for twice as long each round."""
        trials = max(_FIRST_TRIALS, _FIRST_TRIALS_PER_VERTEX * self._larger.order)
        for round_number in itertools.count():
            seconds = _FIRST_SECONDS * 2**round_number
            self.grow(trials * 2**round_number, clock, seed + round_number)
            self.prove(clock.at_most(4 * seconds))
            self.try_reduction(clock.at_most(seconds), seed + round_number)
            if self.closed or clock.over:
                return

    def grow(self, trials: int, clock: Allowance, seed: int) -> None:
        """Local search: from the best so far, and afresh, since a start can be a dead end."""
        graphs, metric = (self._larger.packed, self._smaller.packed), self._metric
        starts = [(self._best, self._identities)]
        if trials // 2 >= _LEAST_TRIALS_PER_SLOT * self._best.size:
            starts.append((smallest_common(*graphs, metric) or self._best, NO_IDENTITIES))
        for number, (start, identities) in enumerate(starts):
            if not self.closed and not clock.over:
                share = clock.limits(trials // 2, 2 * seed + number)
                self._offer(search_common(*graphs, metric, start, self.ceiling, share, identities))
        if metric != "m":
            self._offer(arcless_common(*graphs))

    def try_reduction(self, clock: Allowance, seed: int) -> None:
        """Ask whether the larger graph reduces to the smaller, if that is still open."""
        order = self._smaller.order
        setting_up = _SECONDS_PER_VERTEX_PAIR * order * self._larger.order
        if self.floor < self.ceiling == order and clock.seconds_left() > setting_up:
            limits = clock.limits(seed=seed)
            decision = decide(self._larger, self._smaller, RELATION_OF[self._metric], limits)
            if decision.image is not None:
                self._offer(Common(order, decision.image, np.arange(order, dtype=np.int32)))
            elif decision.status == "no":
                self.ceiling -= 1

    def prove(self, clock: Allowance) -> None:
        """Lower the ceiling by complete search, until a common reduction meets it.

        Which graph is the host can change the time a hundredfold, either way, so both get a turn.
        The easy proofs, though, are with the smaller one.
        """
        half = clock.seconds_left() / 2
        if half > _SECONDS_WORTH_A_TURN and self._larger.order < 1.5 * self._smaller.order:
            self._prove_with(False, clock.at_most(half))
            self._prove_with(True, clock)
        else:
            self._prove_with(False, clock)

    def _prove_with(self, larger_hosts: bool, clock: Allowance) -> None:
        guest, host = self._larger.packed, self._smaller.packed
        if larger_hosts:
            guest, host = host, guest
        if self.closed or clause_estimate(guest, host) > _MOST_CLAUSES:
            return
        if larger_hosts not in self._complete_searches:
            self._complete_searches[larger_hosts] = CompleteSearch(
                guest, host, self._metric, self.floor
            )
        with suppress(TimeoutError):
            while not self.closed:
                if found := self._complete_searches[larger_hosts].find(self.ceiling, clock):
                    self._offer(found.flipped() if larger_hosts else found)
                else:
                    self.ceiling -= 1

    def _offer(self, common: Common) -> None:
        if common.size > self._best.size:
            self._best = common
            self.floor = max(self.floor, common.size)
