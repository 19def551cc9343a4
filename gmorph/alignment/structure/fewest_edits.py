"""Align two models that are a few edits apart, where names do not say how."""

from collections import Counter

import numpy as np

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Floats, Indices, Link, Numbered
from gmorph.alignment.structure.anchored import allowed_pairs
from gmorph.alignment.structure.beliefs import bonuses, propagate, squares_around
from gmorph.alignment.structure.descent import descend
from gmorph.alignment.structure.edit_cost import Grouping
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

_MOST_SQUARES = 30_000
_LEAST_SEEDS_EACH = 4
_ROWS_AT_ONCE = 500
_ROUNDS = 30
_SCALES = (0.6, 2.5)
_PER_DIFFERENCE, _NOISE, _PAIR = 1.0, 0.25, 1.0
_PER_LIKENESS, _PER_SAME_ID = 1.0, 0.02
_ATTEMPTS, _AGREEING = 12, 3
_WORK, _WORK_PER_DESCENT = 600_000, 100_000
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
    grouping = Grouping(a, b, affinity)
    fixed = {vertex for v, x in settled for vertex in (v, a.order + x)}
    guesses = _Guesses(a, b, settled, affinity)
    best: list[Link] = []
    least, edits, agreeing = np.inf, len(grouping.group), 0
    for attempt in range(_ATTEMPTS):
        if allowance.over or grouping.work + guesses.work > _WORK:
            break
        grouping.reset(
            start if attempt == 0 and 2 * len(start) > a.order else guesses.next(allowance)
        )
        descend(grouping, fixed, _WORK_PER_DESCENT, allowance)
        if grouping.cost < least - 0.1:
            best, least, edits, agreeing = grouping.links(), grouping.cost, grouping.edits, 0
        agreeing += grouping.cost < least + 0.1
        if (
            edits <= max(fewest, 1)
            or agreeing >= _AGREEING
            or (attempt and edits > _HOPELESS * limit)
        ):
            break
    if edits > limit:
        return None
    matching = Matching.of(a, b, best)
    return [
        link for link in best if matching.kept_arcs(*link) or link in affinity or link in settled
    ]


def _most_edits(likeness: Likeness) -> float:
    """Small networks are always a few edits apart, so names that differ raise the bar."""
    order = (likeness.a.model.order + likeness.b.model.order) / 2
    if likeness.a.is_nameless or likeness.b.is_nameless:
        return min(0.7 * order, max(10, 0.25 * order))
    return 0.2 * order


class _Guesses:
    """Matchings by belief propagation, each under other noise."""

    def __init__(
        self, a: Numbered, b: Numbered, settled: list[Link], affinity: Counter[Link]
    ) -> None:
        self._a, self._b, self._settled = a, b, settled
        shapes = a.network.derived(_shapes), b.network.derived(_shapes)
        allowed = allowed_pairs(Matching.of(a, b, settled))
        self._squares = squares = squares_around(a, b, _seeds(a, b, shapes, allowed), allowed)
        differences = np.linalg.norm(shapes[0][squares.ours] - shapes[1][squares.theirs], axis=1)
        self._priors = _PAIR - _PER_DIFFERENCE * differences
        self._priors += bonuses(squares, b.order, affinity + Counter(dict.fromkeys(settled, 10)))
        self._random = np.random.default_rng(0)
        self.work = 0

    def next(self, allowance: Allowance) -> list[Link]:
        squares = self._squares
        priors = self._priors + self._random.normal(0, _NOISE, len(self._priors))
        odds = propagate(squares, priors, squares.weight, np.linspace(*_SCALES, _ROUNDS), allowance)
        self.work += _ROUNDS * (100 + len(squares.weight) // 12)
        best = np.argsort(-odds, kind="stable")[: 4 * self._a.order]
        matching = Matching.of(self._a, self._b, self._settled)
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


def _seeds(a: Numbered, b: Numbered, shapes: tuple[Floats, Floats], allowed: np.ndarray) -> Indices:
    """For each reaction, or each vertex of another kind of graph, those most like it in shape."""
    models = a.network.is_model and b.network.is_model
    ours, theirs = (np.array(m.reactions if models else range(m.order), np.intp) for m in (a, b))
    if not len(ours) or not len(theirs):
        return ours[:0]
    squares_each = np.take(a.degree, ours).sum() * np.take(b.degree, theirs).mean() / 2
    count = min(max(_LEAST_SEEDS_EACH, int(_MOST_SQUARES / max(squares_each, 1))), len(theirs))
    others = shapes[1][theirs]
    seeds = []
    for rows in np.array_split(ours, 1 + len(ours) // _ROWS_AT_ONCE):
        distances = (others**2).sum(axis=1) - 2 * np.einsum("ik,jk->ij", shapes[0][rows], others)
        # Among equals, each row starts at another column, so that no column is left without a seed.
        distances += 1e-9 * ((np.arange(len(theirs)) - rows[:, None] * count) % len(theirs))
        distances[~allowed[np.ix_(rows, theirs)]] = np.inf
        nearest = theirs[np.argpartition(distances, count - 1, axis=1)[:, :count]]
        seeds.append((rows[:, None] * b.order + nearest)[allowed[rows[:, None], nearest]])
    return np.concatenate(seeds)
