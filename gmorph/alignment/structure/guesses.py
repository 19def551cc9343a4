"""Guess a one-to-one matching from the shape of two models alone."""

from collections.abc import Mapping

import numpy as np

from gmorph.alignment.network import Network
from gmorph.alignment.numbered import Floats, Indices, Link, Numbered
from gmorph.alignment.structure.beliefs import allowed_pairs, bonuses, propagate, squares_around
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

FIRM = 10.0

_MOST_SQUARES, _LEAST_SEEDS_EACH = 30_000, 4
_ROWS_AT_ONCE = 500
# The weights grow from round to round, so that the beliefs harden.
_SCALES = np.linspace(0.8, 3.5, 30)
_PAIR = 1.5
# No one setting suits all models, so each guess draws its own from these ranges.
_PER_DIFFERENCE, _NOISE = (0.3, 3), (0.02, 0.3)


class Guesser:
    """Pairs the vertices that the `kept` pairs leave free. `work` is what one guess takes."""

    def __init__(
        self, a: Numbered, b: Numbered, kept: list[Link], affinity: Mapping[Link, float]
    ) -> None:
        self._a, self._b, self._kept = a, b, kept
        matching = Matching.of(a, b, kept)
        allowed = allowed_pairs(matching)
        shapes = a.network.derived(_shapes), b.network.derived(_shapes)
        self._squares = squares = squares_around(a, b, _seeds(matching, shapes, allowed), allowed)
        self._differences = np.linalg.norm(
            shapes[0][squares.ours] - shapes[1][squares.theirs], axis=1
        )
        self._priors = _PAIR + bonuses(squares, b.order, {**affinity, **dict.fromkeys(kept, FIRM)})
        self.work = len(_SCALES) * (100 + len(squares.weight) // 12)

    def guess(
        self, taboo: list[Link], random: np.random.Generator, allowance: Allowance
    ) -> list[Link]:
        squares = self._squares
        per_difference, noise = np.exp(random.uniform(*np.log([_PER_DIFFERENCE, _NOISE]).T))
        priors = self._priors - per_difference * self._differences
        priors += random.normal(0, noise, len(priors))
        priors -= bonuses(squares, self._b.order, dict.fromkeys(taboo, FIRM))
        odds = propagate(squares, priors, np.ones(len(squares.weight)), _SCALES, allowance)
        best = np.argsort(-odds, kind="stable")[: 4 * self._a.order]
        matching = Matching.of(self._a, self._b, self._kept)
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
    """The pairs that every square touches: of reactions, or of any vertices in another graph."""
    a, b = matching.ours.model, matching.theirs.model
    rows, columns = (m.reactions if m.network.is_model else range(m.order) for m in (a, b))
    free = set(matching.ours.unpaired(range(a.order)))
    border = [v * b.order + x for v, x in matching if v in rows and not free.isdisjoint(a.near(v))]
    seeds = [np.array(border, np.intp)]
    ours, theirs = matching.ours.unpaired(rows), matching.theirs.unpaired(columns)
    if ours and theirs:
        seeds += _most_alike(a, b, np.array(ours), np.array(theirs), shapes, allowed)
    return np.concatenate(seeds)


def _most_alike(
    a: Numbered,
    b: Numbered,
    ours: Indices,
    theirs: Indices,
    shapes: tuple[Floats, Floats],
    allowed: np.ndarray,
) -> list[Indices]:
    """Each of ours with as many of theirs as can be afforded, nearest in shape first."""
    squares_each = np.take(a.degree, ours).sum() * np.take(b.degree, theirs).mean() / 2
    count = min(max(_LEAST_SEEDS_EACH, int(_MOST_SQUARES / max(squares_each, 1))), len(theirs))
    others = shapes[1][theirs]
    seeds = []
    for rows in np.array_split(ours, 1 + len(ours) // _ROWS_AT_ONCE):
        distances = (others**2).sum(axis=1) - 2 * np.einsum("ik,jk->ij", shapes[0][rows], others)
        # Among equals, each row starts at another column, so that every column gets a seed.
        distances += 1e-9 * ((np.arange(len(theirs)) - rows[:, None] * count) % len(theirs))
        distances[~allowed[np.ix_(rows, theirs)]] = np.inf
        nearest = theirs[np.argpartition(distances, count - 1, axis=1)[:, :count]]
        seeds.append((rows[:, None] * b.order + nearest)[allowed[rows[:, None], nearest]])
    return seeds
