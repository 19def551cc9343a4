"""The reactions of the source that together do what one reaction of the target does."""

from collections.abc import Iterator

from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.draft import Draft
from gmorph.reductions.near.sides import Places

Steps = tuple[int, ...]

_MOST_STARTS = 4
_LONGEST_CHAIN = 6
# A species in more reactions, such as ATP or water, is no intermediate and suggests no pair.
_BUSIEST_INTERMEDIATE, _HUB = 16, 60


class Mechanisms:
    """Merging unrelated reactions can fake any arc, so the steps of one must hang together.

    With `any_merge` they need not. With `borrow`, steps may come from other reactions.
    """

    def __init__(self, draft: Draft, q: int, any_merge: bool, borrow: bool = False) -> None:
        self._draft, self._q, self._any_merge, self._borrow = draft, q, any_merge, borrow
        self._wanted, self._converted = draft.target.places[q], draft.target.converted(q)

    def best(self) -> Steps:
        """The cheapest found. The present steps win a tie."""
        draft = self._draft
        present = tuple(sorted(draft.preimages[self._q]))
        starts = sorted(self._fillers(self._converted or self._wanted), key=self._rank)
        options = [self._grown(present)] if present else []
        for start in starts[:_MOST_STARTS]:
            if any(not self._cost(steps) for steps in options):
                break
            if (start,) != present and self._is_alike(steps := self._grown((start,))):
                options.append(steps)
        return min(options, key=self._cost, default=())

    def _cost(self, steps: Steps) -> float:
        return self._draft.cost_of(self._q, self._draft.filled_by(steps))

    def _rank(self, r: int) -> tuple[float, ...]:
        filled = self._draft.filled(r)
        strays = len(self._draft.charged(filled - self._wanted))
        taken = self._draft.image[r] not in (DELETED, self._q)
        return strays - len(filled & self._wanted), strays, taken, r

    def _is_free(self, r: int) -> bool:
        return self._borrow or self._draft.image[r] in (DELETED, self._q)

    def _fits(self, r: int) -> bool:
        return not self._draft.charged(self._draft.filled(r) - self._wanted)

    def _is_alike(self, steps: Steps) -> bool:
        """They agree in a conversion, and in as many participants as either has alone."""
        filled = self._draft.filled_by(steps)
        shared = filled & self._wanted
        converts = any(place ^ 1 not in filled for place in shared & self._converted)
        own = max(
            len({place >> 1 for place in places if self._draft.preimages[place >> 1]})
            for places in (filled - shared, self._wanted - shared)
        )
        is_sole = len(shared) == 1 and filled - shared and self._wanted - shared and own
        agree = (converts or not self._converted or self._any_merge) and not is_sole
        return agree and len({place >> 1 for place in shared}) >= own

    def _fillers(self, places: Places) -> set[int]:
        """The free reactions that fill any of these places."""
        model, preimages = self._draft.source.model, self._draft.preimages
        found = [
            (model.pred if place & 1 else model.succ)[v]
            for place in places
            for v in preimages[place >> 1]
        ]
        found = [some for some in found if len(some) <= _HUB] or sorted(found, key=len)[:1]
        return set(filter(self._is_free, set().union(*found)))

    def _grown(self, steps: Steps) -> Steps:
        while missing := self._wanted - self._draft.filled_by(steps):
            gains = {
                more: len(missing & self._draft.filled_by(more))
                for more in (*self._chains(steps), *self._parallels(missing))
            }
            if not any(gains.values()):
                break
            steps += max(gains, key=gains.__getitem__)
        return steps

    def _parallels(self, missing: Places) -> Iterator[Steps]:
        """Reactions that make the same conversion, as with another enzyme."""
        for r in sorted(self._fillers(missing)):
            same = self._converted and self._converted <= self._draft.filled(r)
            if (same or self._any_merge) and self._fits(r):
                yield (r,)

    def _chains(self, steps: Steps) -> Iterator[Steps]:
        """The free steps on the ways that lead to or from these through deleted species."""
        draft, model = self._draft, self._draft.source.model
        seen = {*steps, *(model.twin[r] for r in steps)}
        for forward in (True, False):
            ways: list[tuple[int, Steps, int]] = [(r, (), 0) for r in steps]
            for last, way, length in ways:  # grows while it is read
                for r in self._next_steps(last, forward) if length < _LONGEST_CHAIN else ():
                    if r not in seen and self._fits(r):
                        seen.update((r, model.twin[r]))
                        longer = (*way, r) if self._is_free(r) else way
                        ways.append((r, longer, length + 1))
                        if longer != way and draft.filled(r):
                            yield longer

    def _next_steps(self, r: int, forward: bool) -> Iterator[int]:
        model, image = self._draft.source.model, self._draft.image
        for v in sorted(model.succ[r] - model.pred[r] if forward else model.pred[r]):
            if image[v] == DELETED and model.degree[v] <= _BUSIEST_INTERMEDIATE:
                yield from sorted(model.succ[v] if forward else model.pred[v] - model.succ[v])
