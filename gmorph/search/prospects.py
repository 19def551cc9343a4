"""Which search looks likely to decide a pair. No answer depends on this, only who gets the time."""

import math

from gmorph.search.prepared import Prepared
from gmorph.search.team import Team

# Walks that succeed mostly do so within this much work.
EARLY = 50_000_000
# A walk is close when it has left at most this share of the target's arcs open, and two more.
_CLOSE = 0.06
# A frugal walk with up to this share open, and one more, gets its full part of the limit.
# With twice as many it gets an eighth of that.
_VERY_CLOSE, _PART_FOR_WALKS = 0.03, 0.35
# A source with this many times the target's arcs mostly reduces, whatever a blind walk says.
_ROOMY = 3
# A frugal tree gets this part of the limit before its size is judged.
_TRIAL = 0.03


class Prospects:
    """`limit` is the work that the pair may take in all."""

    def __init__(self, source: Prepared, target: Prepared, team: Team, limit: float) -> None:
        self._arcs, self._team, self._limit = len(target.packed.tails), team, limit
        self.roomy = len(source.packed.tails) >= _ROOMY * self._arcs
        self.fewest_open = self._arcs + target.order + source.order  # every goal of a walk

    def walk_is_close(self, spent: float) -> bool:
        """The longer walks have failed, the closer they must have come."""
        share = _CLOSE * math.sqrt(EARLY / max(spent, EARLY))
        return self.fewest_open <= 2 + share * self._arcs

    def tree_may_finish(self, spent: float, optimism: float) -> bool:
        """Whether the tree may end in time, by its size or by the relaxation of its root."""
        work_left, first = self._limit - spent, self._team.members[0]
        root_may_fall = first.root_due and first.cost <= work_left
        return root_may_fall or self._team.work_left <= optimism * work_left

    def walk_pays(self, spent: float) -> bool:
        """Whether a search that shares a budget should walk on."""
        distance = max(1, self.fewest_open / (1 + _VERY_CLOSE * self._arcs))
        return (spent - self._team.work) * distance**3 <= _PART_FOR_WALKS * self._limit

    def tree_pays(self, spent: float) -> bool:
        """Whether a search that shares a budget should go on with the tree."""
        return self._team.work <= _TRIAL * self._limit or self.tree_may_finish(spent, 1)
