"""From an alignment to the map with the fewest exceptions that a local search finds."""

import math
from collections import Counter
from collections.abc import Iterable

from gmorph.alignment.numbered import Link
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.draft import Draft
from gmorph.reductions.near.edits import fewest_edits
from gmorph.reductions.near.mechanisms import Mechanisms
from gmorph.reductions.near.sides import Sides
from gmorph.search.allowance import Allowance

_ROUNDS = 5
_MOST_CANDIDATES = 4
# Work is counted in reactions looked at.
_WORK, _WORK_PER_VERTEX = 10_000, 60
_TOLERANCE = 1e-9
# In a version of the source, these shares of the species and reactions keep their ids.
_SAME_SPECIES, _SAME_REACTIONS = 0.6, 0.5
_RENAMED_REACTIONS = 0.1
_NAMED_IF_NAMELESS = 0.25


def search_image(
    source: Sides, target: Sides, links: list[Link], clock: Allowance, hopeless: float = math.inf
) -> list[int]:
    """`links` are the alignment's. A species that they pair goes to a partner, and no other.

    The search gives up if over `hopeless` exceptions are left once the reactions are paired.
    """
    return _Search(source, target, links, clock).run(hopeless)


class _Search:
    def __init__(self, source: Sides, target: Sides, links: list[Link], clock: Allowance) -> None:
        self._a, self._b, self._clock = source.model, target.model, clock
        self._draft = draft = Draft(source, target)
        self._most_work = _WORK + _WORK_PER_VERTEX * target.model.order
        # Unlike species that stand where an added one stands. They only help to pair reactions.
        self._stand_ins: set[int] = set()
        self._best: list[int] = []
        self._fewest: tuple[float, ...] = (math.inf,)
        self._partners: dict[int, list[int]] = {}
        for v, x in sorted(links):
            self._partners.setdefault(v, []).append(x)
        for v, partners in sorted(self._partners.items()):
            if v in self._a.species:
                draft.send(v, max(partners, key=self._b.degree.__getitem__))
            else:
                draft.send(v, min(partners, key=lambda q: draft.cost_of(q, draft.filled(v))))
        self._is_nameless = _is_nameless(source) or _is_nameless(target)
        self._any_merge = self._is_nameless or _is_version(draft)

    def run(self, hopeless: float) -> list[int]:
        self._note()
        for _ in range(_ROUNDS):
            before = self._fewest
            for move in (self._explain_all, self._place_species, self._borrow_all):
                if not self._fewest[0] or self._is_spent:
                    return self._best
                self._draft.history.clear()
                move()
                if self._draft.history:
                    self._note()
                if self._fewest[0] > hopeless:
                    return self._best
            if self._fewest == before:
                break
        return self._best

    @property
    def _is_spent(self) -> bool:
        return self._draft.work > self._most_work or self._clock.over

    def _note(self) -> None:
        """Count the exceptions, which the costs that guide the moves only estimate."""
        draft = self._draft
        image = [DELETED if v in self._stand_ins else x for v, x in enumerate(draft.image)]
        edits = fewest_edits(draft.source, draft.target, image)
        size = len(edits), sum(len(e.added) for e in edits), sum(len(e.faults) for e in edits)
        if size < self._fewest:
            self._best, self._fewest = image, size
        # A species with a fault in one reaction says no more than that reaction does.
        draft.excused = {
            edit.subject
            for edit in edits
            if edit.subject in self._b.species
            and len({draft.target.unit[fault.reaction] for fault in edit.faults}) > 1
        }

    def _troubled(self) -> Iterable[int]:
        return (q for q in self._b.reactions if not self._is_spent and self._draft.cost(q))

    def _explain(self, q: int, borrow: bool = False) -> set[int]:
        """Give q its best steps. Returns the reactions that lost one by that."""
        draft = self._draft
        steps = set(Mechanisms(draft, q, self._any_merge, borrow).best())
        lenders = {draft.image[r] for r in steps} - {q, DELETED}
        for r in sorted(steps ^ draft.preimages[q]):
            draft.send(r, q if r in steps else DELETED)
        return lenders

    def _explain_all(self) -> None:
        for q in self._troubled():
            self._explain(q)

    def _borrow_all(self) -> None:
        for q in self._troubled():
            mark = len(self._draft.history)
            for lender in sorted(self._explain(q, borrow=True)):
                self._explain(lender)
            self._keep_if_better(mark, set())

    def _place_species(self) -> None:
        """Try the species that stand, in paired reactions, where the target has one unexplained."""
        draft, votes = self._draft, Counter[Link]()
        for q in self._troubled():
            for place in draft.target.places[q] - draft.filled_by(draft.preimages[q]):
                side = self._a.succ if place & 1 else self._a.pred
                for r in draft.preimages[q]:
                    # Only the very same reaction shows that a named species was merged.
                    is_witness = self._is_nameless or self._a.vertices[r] == self._b.vertices[q]
                    standing = (v for v in side[r] if self._may_go(v, place >> 1, is_witness))
                    votes.update((v, place >> 1) for v in standing)
        tried = Counter[int]()
        for v, x in sorted(votes, key=lambda link: (-votes[link], self._a.degree[link[0]], link)):
            if tried[x] < _MOST_CANDIDATES and self._may_go(v, x) and not self._is_spent:
                tried[x] += 1
                self._try_species(v, x)

    def _may_go(self, v: int, x: int, may_merge: bool = True) -> bool:
        if v in self._partners:
            return x in self._partners[v] and self._draft.image[v] != x
        is_open = (self._any_merge and may_merge) or not self._draft.preimages[x]
        return is_open and self._draft.image[v] == DELETED

    def _try_species(self, v: int, x: int) -> None:
        draft = self._draft
        mark = len(draft.history)
        touched = {draft.image[r] for r in self._a.near(v)} - {DELETED} | self._b.near(x)
        draft.send(v, x)
        for q in sorted(touched):
            if draft.cost(q) and not self._is_spent:
                self._explain(q)
        if self._keep_if_better(mark, touched) and not (self._any_merge or v in self._partners):
            self._stand_ins.add(v)

    def _keep_if_better(self, mark: int, touched: set[int]) -> bool:
        """Judge the changes since `mark`, which are felt at their own ends and at `touched`."""
        draft = self._draft
        moves = [(v, draft.image[v]) for v, _ in draft.history[mark:]]
        ends = {x for _, x in (*moves, *draft.history[mark:])} - {DELETED} | touched
        after = self._cost(ends)
        draft.take_back(mark)
        if is_better := after < self._cost(ends) - _TOLERANCE:
            for move in moves:
                draft.send(*move)
        return is_better

    def _cost(self, vertices: set[int]) -> float:
        draft = self._draft
        return sum(
            draft.cost(x) if x in self._b.reactions else not draft.preimages[x]
            for x in sorted(vertices)
        )


def _is_version(draft: Draft) -> bool:
    """Whether much of the target is the source, id for id. Its reactions then say what merged."""
    a, b = draft.source.model, draft.target.model
    ids = {x: [a.vertices[v] for v in behind] for x, behind in enumerate(draft.preimages)}
    species = sum(b.vertices[x] in ids[x] for x in b.species)
    # A reaction that sums up a mechanism may keep the id of a step, and is a new one all the same.
    reactions = sum([b.vertices[q]] == ids[q] for q in b.reactions)
    renamed = sum(bool(ids[q]) and b.vertices[q] not in a.number for q in b.reactions)
    return (
        species >= _SAME_SPECIES * len(b.species)
        and reactions >= _SAME_REACTIONS * len(b.reactions)
        and renamed <= _RENAMED_REACTIONS * len(b.reactions)
    )


def _is_nameless(model: Sides) -> bool:
    """Then no species is unlike another."""
    return sum(map(bool, model.keys)) <= _NAMED_IF_NAMELESS * len(model.keys)
