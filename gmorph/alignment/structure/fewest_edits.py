"""Align two models that are a few edits apart, where names do not say how."""

import math
from collections import Counter

import numpy as np

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Floats, Indices, Link, Numbered
from gmorph.alignment.structure.anchored import allowed_pairs
from gmorph.alignment.structure.beliefs import Squares, bonuses, propagate, squares_around
from gmorph.alignment.structure.descent import descend, drop_guesses
from gmorph.alignment.structure.edit_cost import Grouping
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

_MOST_SQUARES = 30_000
_LEAST_SEEDS_EACH = 4
_ROWS_AT_ONCE = 500
_ROUNDS = 30
_SCALES = (0.8, 3.5)
_PER_DIFFERENCE, _NOISE, _PAIR = (0.3, 3), (0.02, 0.3), 1.5
_PER_LIKENESS, _PER_SAME_ID = 1.0, 0.02
_ATTEMPTS, _PATIENCE_PER_EDIT, _ANEW_EVERY = 100, 5, 2
_MOST_RELEASED = 60
_TABOO_SHARE, _FIRM = 0.6, 10.0
_WORK, _WORK_PER_DESCENT = 850_000, 100_000
_SIZE_PER_BUDGET = 1_500
_HOPELESS = 3


def fewest_edits(
    likeness: Likeness, settled: list[Link], start: list[Link], allowance: Allowance
) -> list[Link] | None:
    """The cheapest alignment found that keeps the settled pairs; None if it could be chance."""
    a, b = likeness.a.model, likeness.b.model
    limit = _most_edits(likeness)
    ours, theirs = Counter(a.labels), Counter(b.labels)
    fewest = (ours - theirs).total() + (theirs - ours).total()
    if fewest > limit or not ours & theirs:
        return None
    affinity = Counter({link: _PER_LIKENESS * score for link, score in likeness.scores.items()})
    affinity.update(dict.fromkeys(likeness.same_ids, _PER_SAME_ID))
    search = _Search(a, b, settled, affinity, allowance)
    if 2 * len(start) > a.order:
        search.descend_from(start)
    stale = 0
    for attempt in range(_ATTEMPTS):
        if allowance.over or search.work > _WORK * search.scale or search.edits <= max(fewest, 1):
            break
        if stale >= _PATIENCE_PER_EDIT * search.edits or (
            attempt >= 3 and search.edits > _HOPELESS * limit
        ):
            break
        before = search.cost
        search.descend_from(
            search.guess_anew() if attempt % _ANEW_EVERY == 0 else search.guess_near_best()
        )
        stale = stale + 1 if search.cost == before else 0
    return search.outcome() if search.edits <= limit else None


def _most_edits(likeness: Likeness) -> float:
    """Small networks are always a few edits apart, so names that differ raise the bar."""
    order = (likeness.a.model.order + likeness.b.model.order) / 2
    if likeness.a.is_nameless or likeness.b.is_nameless:
        return max(10, 0.4 * order)
    return 0.2 * order


class _Search:
    """Guesses by belief propagation, each under other noise and improved by a descent."""

    def __init__(
        self,
        a: Numbered,
        b: Numbered,
        settled: list[Link],
        affinity: Counter[Link],
        allowance: Allowance,
    ) -> None:
        self._a, self._b, self._settled, self._allowance = a, b, settled, allowance
        self._affinity = affinity
        self._shapes = a.network.derived(_shapes), b.network.derived(_shapes)
        self._grouping = Grouping(a, b, affinity)
        self._fixed = {vertex for v, x in settled for vertex in (v, a.order + x)}
        self._random = np.random.default_rng(0)
        self._whole = self._problem(settled)
        self._propagating = 0
        self.scale = max(1, min(a.size, b.size) // _SIZE_PER_BUDGET)
        self._troubled: list[int] = []
        self.best: list[Link] = []
        self.cost, self.edits = math.inf, a.order + b.order

    @property
    def work(self) -> int:
        return self._grouping.work + self._propagating

    def descend_from(self, links: list[Link]) -> None:
        grouping = self._grouping
        grouping.reset(links)
        order = self._random.permutation(len(grouping.group)).tolist()
        descend(
            grouping,
            [vertex for vertex in order if vertex not in self._fixed],
            self._fixed,
            _WORK_PER_DESCENT * self.scale,
            self._allowance,
        )
        if grouping.cost < self.cost + 1e-6:
            self.cost = grouping.cost if grouping.cost < self.cost - 1e-6 else self.cost
            self.best, self.edits = grouping.links(), grouping.edits
            self._troubled = list(filter(grouping.is_troubled, range(len(grouping.group))))

    def outcome(self) -> list[Link]:
        self._grouping.reset(self.best)
        drop_guesses(self._grouping, self._fixed)
        return self._grouping.links()

    def guess_anew(self) -> list[Link]:
        return self._guess(self._whole, self._settled)

    def guess_near_best(self) -> list[Link]:
        """Release the vertices around the edits of the best alignment, and pair them anew."""
        succ, pred = self._grouping.succ, self._grouping.pred
        released = self._random.permutation(self._troubled).tolist()[:_MOST_RELEASED]
        wanted = min(len(released) * self._random.uniform(1.5, 4), 2 * _MOST_RELEASED)
        seen = set(released)
        for vertex in released:  # grows while it is read
            near = [u for u in (*succ[vertex], *pred[vertex]) if u not in seen]
            if len(seen) < wanted and len(near) <= 8:
                released += near
                seen.update(near)
        loose = seen - self._fixed
        kept = [(v, x) for v, x in self.best if v not in loose and self._a.order + x not in loose]
        return self._guess(self._problem(kept), kept)

    def _between(self, least: float, most: float) -> float:
        return least * (most / least) ** self._random.random()

    def _taboo(self) -> dict[Link, float]:
        """Forbid a pair at an edit. Isoforms that were swapped wholesale then swap back."""
        grouping, offset = self._grouping, self._a.order
        spot = self._random.choice(self._troubled)
        chosen = self._random.choice([spot, *grouping.succ[spot], *grouping.pred[spot]])
        return {(v, x): -_FIRM for v, x in self.best if chosen in (v, offset + x)}

    def _problem(self, kept: list[Link]) -> tuple[Squares, Floats]:
        a, b, shapes = self._a, self._b, self._shapes
        matching = Matching.of(a, b, kept)
        allowed = allowed_pairs(matching)
        squares = squares_around(a, b, _seeds(matching, shapes, allowed), allowed)
        differences = np.linalg.norm(shapes[0][squares.ours] - shapes[1][squares.theirs], axis=1)
        bonus = {**self._affinity, **dict.fromkeys(kept, _FIRM)}
        return squares, bonuses(squares, b.order, bonus), differences

    def _guess(self, problem: tuple[Squares, Floats], kept: list[Link]) -> list[Link]:
        squares, bonus, differences = problem
        priors = _PAIR + bonus - self._between(*_PER_DIFFERENCE) * differences
        priors += self._random.normal(0, self._between(*_NOISE), len(priors))
        if self._troubled and self._random.random() < _TABOO_SHARE:
            priors += bonuses(squares, self._b.order, self._taboo())
        odds = propagate(
            squares,
            priors,
            np.ones(len(squares.weight)),
            np.linspace(*_SCALES, _ROUNDS),
            self._allowance,
        )
        self._propagating += _ROUNDS * (100 + len(squares.weight) // 12)
        best = np.argsort(-odds, kind="stable")[: 4 * self._a.order]
        matching = Matching.of(self._a, self._b, kept)
        for v, x in zip(squares.ours[best].tolist(), squares.theirs[best].tolist(), strict=True):
            matching.add_if_free(v, x)
        return list(matching)


def _shapes(network: Network) -> Floats:
    """A row for each vertex that describes its surroundings, and that an edit changes little."""
    model = network.derived(Numbered)
    both_ways = [len(ahead & back) for ahead, back in zip(model.succ, model.pred, strict=True)]
    layers = [np.log1p([list(map(len, model.succ)), list(map(len, model.pred)), both_ways]).T]
    for _ in range(2):
        means = []
        for starts, ends, _weights in model.adjacencies:
            sums = np.cumsum(np.vstack((np.zeros(layers[-1].shape[1]), layers[-1][ends])), axis=0)
            means.append(np.diff(sums[starts], axis=0) / np.maximum(np.diff(starts), 1)[:, None])
        layers.append(np.hstack(means) / 2)
    return np.hstack(layers)


def _seeds(matching: Matching, shapes: tuple[Floats, Floats], allowed: np.ndarray) -> Indices:
    """For each reaction, or each vertex of another kind of graph, those most like it in shape."""
    a, b = matching.ours.model, matching.theirs.model
    models = a.network.is_model and b.network.is_model
    ours, theirs = (
        np.array(
            half.unpaired(half.model.reactions if models else range(half.model.order)), np.intp
        )
        for half in (matching.ours, matching.theirs)
    )
    free = set(matching.ours.unpaired(range(a.order)))
    seeds = [
        np.array(
            [
                v * b.order + x
                for v, x in matching
                if (not models or v in a.reactions) and not free.isdisjoint(a.near(v))
            ],
            np.intp,
        )
    ]
    if not len(ours) or not len(theirs):
        return seeds[0]
    squares_each = np.take(a.degree, ours).sum() * np.take(b.degree, theirs).mean() / 2
    count = min(max(_LEAST_SEEDS_EACH, int(_MOST_SQUARES / max(squares_each, 1))), len(theirs))
    others = shapes[1][theirs]
    for rows in np.array_split(ours, 1 + len(ours) // _ROWS_AT_ONCE):
        distances = (others**2).sum(axis=1) - 2 * np.einsum("ik,jk->ij", shapes[0][rows], others)
        # Among equals, each row starts at another column, so that no column is left without a seed.
        distances += 1e-9 * ((np.arange(len(theirs)) - rows[:, None] * count) % len(theirs))
        distances[~allowed[np.ix_(rows, theirs)]] = np.inf
        nearest = theirs[np.argpartition(distances, count - 1, axis=1)[:, :count]]
        seeds.append((rows[:, None] * b.order + nearest)[allowed[rows[:, None], nearest]])
    return np.concatenate(seeds)
