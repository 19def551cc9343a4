"""Align two models that are a few edits apart, where names do not say how."""

import math
from collections import Counter

import numpy as np

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.numbered import Link
from gmorph.alignment.structure.descent import descend, drop_guesses
from gmorph.alignment.structure.edit_cost import Grouping
from gmorph.alignment.structure.guesses import Guesser
from gmorph.search.allowance import Allowance

# Unrelated models of like size are seldom within this many edits for each vertex. Names that
# differ speak against a match, so they raise the bar.
_EDITS_IF_NAMELESS, _EDITS_IF_NAMED = 0.4, 0.2
_ALWAYS_FEW = 10

_PER_SAME_ID = 0.02
_ATTEMPTS, _PATIENCE_PER_EDIT = 100, 5
_HOPELESS, _HOPELESS_AFTER = 3, 3
# Work is counted in arcs looked at. A model gets this much for each _SIZE of vertices and arcs.
_WORK, _WORK_PER_DESCENT, _SIZE = 750_000, 100_000, 1_500
_TABOO_SHARE = 0.6
_MOST_NEIGHBOURS_RELEASED = 8
_TOLERANCE = 1e-6


def fewest_edits(
    likeness: Likeness, settled: list[Link], start: list[Link], allowance: Allowance
) -> list[Link] | None:
    """The cheapest alignment found that keeps the settled pairs; None if it could be chance."""
    a, b = likeness.a.model, likeness.b.model
    order = (a.order + b.order) / 2
    if likeness.a.is_nameless or likeness.b.is_nameless:
        limit = max(_ALWAYS_FEW, _EDITS_IF_NAMELESS * order)
    else:
        limit = _EDITS_IF_NAMED * order
    ours, theirs = Counter(a.labels), Counter(b.labels)
    fewest = (ours - theirs).total() + (theirs - ours).total()
    if fewest > limit or not ours & theirs or allowance.over:
        return None
    search = _Search(likeness, settled, allowance)
    if len(start) > order / 2:
        search.descend_from(start)
    while not search.is_spent and search.edits > max(fewest, 1):
        if search.attempts >= _HOPELESS_AFTER and search.edits > _HOPELESS * limit:
            break
        search.attempt()
    return search.outcome() if search.edits <= limit else None


class _Search:
    """Guesses by belief propagation, each improved by a descent. The best one is kept."""

    def __init__(self, likeness: Likeness, settled: list[Link], allowance: Allowance) -> None:
        self._a, self._b = a, b = likeness.a.model, likeness.b.model
        self._allowance = allowance
        self._affinity = Counter(likeness.scores)
        self._affinity.update(dict.fromkeys(likeness.same_ids, _PER_SAME_ID))
        self._grouping = Grouping(a, b, self._affinity)
        self._fixed = {vertex for v, x in settled for vertex in (v, a.order + x)}
        self._whole = Guesser(a, b, settled, self._affinity)
        self._random = np.random.default_rng(0)
        self._scale = max(1, min(a.size, b.size) // _SIZE)
        self._guessing = self._improved_at = self.attempts = 0
        self._best, self._cost, self.edits = settled, math.inf, a.order + b.order
        self._troubled: list[int] = []

    @property
    def is_spent(self) -> bool:
        return (
            self._allowance.over
            or self._grouping.work + self._guessing > _WORK * self._scale
            or self.attempts >= min(_ATTEMPTS, self._improved_at + _PATIENCE_PER_EDIT * self.edits)
        )

    def attempt(self) -> None:
        """Guess the whole matching anew, or only the part around the edits of the best."""
        anew = self.attempts % (1 + self._scale) == 0
        guesser = self._whole if anew else Guesser(self._a, self._b, self._calm(), self._affinity)
        self.attempts += 1
        self._guessing += guesser.work + 4 * (self._a.size + self._b.size)
        self.descend_from(guesser.guess(self._taboo(), self._random, self._allowance))

    def descend_from(self, links: list[Link]) -> None:
        grouping = self._grouping
        grouping.reset(links)
        order = self._random.permutation(len(grouping.group)).tolist()
        descend(grouping, order, self._fixed, _WORK_PER_DESCENT * self._scale, self._allowance)
        if grouping.cost < self._cost - _TOLERANCE:
            self._improved_at = self.attempts
        if grouping.cost < self._cost + _TOLERANCE:
            self._best, self._cost, self.edits = grouping.links(), grouping.cost, grouping.edits
            self._troubled = list(filter(grouping.is_troubled, order))

    def outcome(self) -> list[Link]:
        self._grouping.reset(self._best)
        drop_guesses(self._grouping, self._fixed)
        return self._grouping.links()

    def _calm(self) -> list[Link]:
        """The best pairs, less those at an edit and some of their neighbours."""
        succ, pred = self._grouping.succ, self._grouping.pred
        released = list(self._troubled)
        wanted = len(released) * self._random.uniform(1.5, 4)
        seen = set(released)
        for vertex in released:  # grows while it is read
            near = [u for u in (*succ[vertex], *pred[vertex]) if u not in seen]
            if len(seen) < wanted and len(near) <= _MOST_NEIGHBOURS_RELEASED:
                released += near
                seen.update(near)
        loose = seen - self._fixed
        return [(v, x) for v, x in self._best if v not in loose and self._a.order + x not in loose]

    def _taboo(self) -> list[Link]:
        """A pair at an edit to do without. Isoforms that were swapped wholesale then swap back."""
        if not self._troubled or self._random.random() > _TABOO_SHARE:
            return []
        spot = self._random.choice(self._troubled)
        chosen = self._random.choice([spot, *self._grouping.succ[spot], *self._grouping.pred[spot]])
        return [(v, x) for v, x in self._best if chosen in (v, self._a.order + x)]
