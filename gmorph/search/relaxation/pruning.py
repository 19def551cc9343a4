"""When to try the relaxation on a node of the complete search. No answer depends on this.

A try costs as much as hundreds of nodes. So a node gets one only after the search has spent about
that much below it, and has to wait longer at depths where tries have failed.
"""

from collections import Counter
from collections.abc import Generator, Iterator

from gmorph.search.complete.tree import CompleteSearch
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Restriction
from gmorph.search.relaxation.model import Relaxation
from gmorph.search.relaxation.weighing import REFUTED, UNDECIDED, Weighing

_MOST_STEPS = 400
_STEPS_PER_TURN = 20
_USUAL_STEPS = 60
_WORK_PER_TERM = 0.6
_WORK_TO_BUILD, _STEPS_TO_BUILD = 200_000, 25
_PATIENCE = 0.3
_PATIENCE_AGAIN = 8


class Pruner:
    def __init__(self, source: Prepared, target: Prepared) -> None:
        self._relaxation = Relaxation(source, target)
        links = len(source.adjacency.neighbour) * len(target.adjacency.neighbour) / 4
        self.cost = _WORK_TO_BUILD + 5 * links * _WORK_PER_TERM * (_USUAL_STEPS + _STEPS_TO_BUILD)
        self._tries: Counter[tuple[int, bool]] = Counter()
        self._successes: Counter[tuple[int, bool]] = Counter()
        self._last: dict[int, tuple[int, int]] = {}
        self.work = 0

    def prune(self, tree: CompleteSearch) -> Iterator[int]:
        """Try the highest node that is due, if any. Yields the work as it is done."""
        entered = 0
        for depth, branched in enumerate(tree.branching_times()):
            tried_at, tried_branch = self._last.get(depth, (-1, -1))
            again = tried_branch >= entered
            odds = (self._tries[depth, again] + 1) / (self._successes[depth, again] + 1)
            waited = tree.work - (tried_at if again else entered)
            patience = (_PATIENCE_AGAIN if again else _PATIENCE) * odds * self.cost
            if branched != tried_branch and waited >= patience:
                refuted = yield from self._refutes(tree.restriction_at(depth), tree)
                self._tries[depth, again] += 1
                self._successes[depth, again] += refuted
                self._last[depth] = tree.work, branched
                if refuted:
                    tree.abandon(depth)
                return
            entered = branched + 1

    def _refutes(self, restriction: Restriction, tree) -> Generator[int, None, bool]:
        if (program := self._relaxation.program(restriction)) is None:
            return True
        weighing, step = Weighing(program), _WORK_PER_TERM * program.terms
        work = int(_WORK_TO_BUILD + _STEPS_TO_BUILD * step)
        yield work
        for _ in range(_MOST_STEPS // _STEPS_PER_TURN):
            outcome, steps = weighing.advance(_STEPS_PER_TURN)
            work += int(steps * step)
            yield int(steps * step)
            if outcome != UNDECIDED:
                break
        self.cost += (work - self.cost) / min(self._tries.total() + 1, 8)
        self.work += work
        return outcome == REFUTED
