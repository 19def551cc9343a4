"""The reactions of the source that together do what one reaction of the target does."""

import math
from collections.abc import Iterator

from gmorph.alignment.numbered import NONE
from gmorph.alignment.structure.reactions import HUB
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.draft import Draft
from gmorph.reductions.near.sides import Places

Steps = tuple[int, ...]

_MOST_STARTS = 3
_LONGEST_CHAIN = 6
# A species in more reactions, such as ATP or water, is no intermediate.
_BUSIEST_INTERMEDIATE = 8


class Mechanisms:
    """Merging unrelated reactions can fake any arc, so the steps of one must hang together.

    With `any_merge` they need not. With `borrow`, steps may come from other reactions.
    """

    def __init__(self, draft: Draft, q: int, any_merge: bool, borrow: bool = False) -> None:
        self._draft, self._q, self._any_merge, self._borrow = draft, q, any_merge, borrow
        self._wanted, self._converted = draft.target.places[q], draft.target.converted[q]

    def best(self) -> Steps:
        """The cheapest found. The present steps win a tie."""
        draft = self._draft
        present = tuple(sorted(draft.preimages[self._q] or self._reversed_steps()))
        best = self._grown(present) if present else ()
        least = self._cost(best) if best else math.inf
        starts = self._fillers(self._converted or self._wanted) if least else set()
        for start in sorted(starts, key=self._rank)[:_MOST_STARTS]:
            if least and (start,) != present:
                steps = self._grown((start,))
                if (cost := self._cost(steps)) < least and self._is_alike(steps):
                    best, least = steps, cost
        return best

    def _reversed_steps(self) -> list[int]:
        """The free reverses of the steps that the other direction has."""
        draft = self._draft
        other = draft.target.model.twin[self._q]
        twins = (draft.source.model.twin[r] for r in draft.preimages[other] if other != NONE)
        return [r for r in twins if r != NONE and draft.image[r] == DELETED]

    def _cost(self, steps: Steps) -> float:
        return self._draft.cost_of(self._q, self._draft.filled_by(steps))

    def _rank(self, r: int) -> tuple[float, ...]:
        filled = self._draft.filled(r)
        shared = len(filled & self._wanted)
        taken = self._draft.image[r] not in (DELETED, self._q)
        return len(filled) - 2 * shared - len(filled & self._converted), -shared, taken, r

    def _is_free(self, r: int) -> bool:
        return self._borrow or self._draft.image[r] in (DELETED, self._q)

    def _fits(self, r: int) -> bool:
        excused = self._draft.excused
        return all(place >> 1 in excused for place in self._draft.filled(r) - self._wanted)

    def _is_alike(self, steps: Steps) -> bool:
        """They agree in more reactants and products than either has alone."""
        draft, image = self._draft, self._draft.image
        if self._any_merge or not self._converted:
            filled = draft.filled_by(steps)
            return len(filled & self._wanted) >= max(1, len(draft.charged(filled - self._wanted)))
        places = (place for r in steps for place in draft.source.converted[r])
        ours = {2 * image[p >> 1] + (p & 1) for p in places if image[p >> 1] != DELETED}
        ours = {place for place in ours if place ^ 1 not in ours}
        missing = self._converted - ours
        new = sum(not draft.preimages[place >> 1] for place in missing)
        # An added species may have taken the place of one that the source has.
        alone = max(len(missing), len(ours - self._converted)) - new
        return len(ours & self._converted) > alone

    def _fillers(self, places: Places, even_at_hubs: bool = True) -> set[int]:
        """The free reactions that fill any of these places. A hub is only the last resort."""
        model, preimages = self._draft.source.model, self._draft.preimages
        found = [
            (model.pred if place & 1 else model.succ)[v]
            for place in places
            for v in preimages[place >> 1]
        ]
        least_busy = sorted(found, key=len)[:even_at_hubs]
        found = [some for some in found if len(some) <= HUB] or least_busy
        return set(filter(self._is_free, set().union(*found)))

    def _grown(self, steps: Steps) -> Steps:
        draft = self._draft
        while missing := Places(
            place for place in self._wanted - draft.filled_by(steps) if draft.preimages[place >> 1]
        ):
            if not (helpers := sorted(filter(self._fits, self._fillers(missing, self._any_merge)))):
                break
            options = *self._chains(steps), *((r,) for r in helpers if self._is_parallel(r))
            gains = {more: len(missing & draft.filled_by(more)) for more in options}
            if not any(gains.values()):
                break
            steps += max(gains, key=gains.__getitem__)
        return steps

    def _is_parallel(self, r: int) -> bool:
        """It makes the whole conversion too, as with another enzyme."""
        return self._any_merge or Places() < self._converted <= self._draft.filled(r)

    def _chains(self, steps: Steps) -> Iterator[Steps]:
        """The free steps on the ways that lead to or from these through deleted species."""
        draft, model = self._draft, self._draft.source.model
        seen = {*steps, *(model.twin[r] for r in steps)}
        for forward in (True, False):
            ways: list[tuple[int, Steps, int]] = [(r, (), 0) for r in steps]
            for last, way, length in ways:  # grows while it is read
                for r in sorted(self._next_steps(last, forward)) if length < _LONGEST_CHAIN else ():
                    if r not in seen and self._fits(r):
                        seen.update((r, model.twin[r]))
                        longer = (*way, r) if self._is_free(r) else way
                        ways.append((r, longer, length + 1))
                        if longer != way and draft.filled(r):
                            yield longer

    def _next_steps(self, r: int, forward: bool) -> Iterator[int]:
        source, image = self._draft.source, self._draft.image
        for place in source.converted[r]:
            v = place >> 1
            if place & 1 == forward and image[v] == DELETED:
                beyond = source.model.succ[v] if forward else source.model.pred[v]
                if len(beyond) <= _BUSIEST_INTERMEDIATE:
                    yield from (step for step in beyond if place ^ 1 in source.converted[step])
