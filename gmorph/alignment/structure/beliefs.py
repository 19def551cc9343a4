"""How likely each pair of vertices is, by belief propagation over one-to-one matchings.

A matching weighs the sum of its pairs' priors, and a gain for each square: an arc of one model and
an arc of the other whose ends are both paired.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gmorph.alignment.numbered import Adjacency, Floats, Indices, Link, Numbered
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

_LARGEST_EXPONENT = 200.0
_DAMPING = 0.5


class Squares(NamedTuple):
    """Pair i is (`ours[i]`, `theirs[i]`). Square k joins the pairs `first[k]` and `second[k]`."""

    ours: Indices
    theirs: Indices
    first: Indices
    second: Indices
    weight: Floats


def allowed_pairs(matching: Matching) -> np.ndarray:
    """A matrix of the pairs that are made, and of those of free vertices with one label."""
    codes: dict[object, int] = {}
    ours, theirs = (
        np.array(
            [
                taken if partners else codes.setdefault(label, len(codes))
                for label, partners in zip(half.model.labels, half.partners, strict=True)
            ],
            np.int32,
        )
        for half, taken in ((matching.ours, -1), (matching.theirs, -2))
    )
    allowed = ours[:, None] == theirs
    for link in matching:
        allowed[link] = True
    return allowed


def neighbour_pairs(
    a: Adjacency, b: Adjacency, ours: Indices, theirs: Indices
) -> tuple[Indices, Indices, Indices, Floats]:
    """For each pair, every neighbour of one with every neighbour of the other.

    Returns the index of the pair, the two neighbours and the lesser weight of the two arcs.
    """
    widths = b.starts[theirs + 1] - b.starts[theirs]
    counts = (a.starts[ours + 1] - a.starts[ours]) * widths
    pair = np.repeat(np.arange(len(ours)), counts)
    row, column = np.divmod(np.arange(len(pair)) - (np.cumsum(counts) - counts)[pair], widths[pair])
    row += a.starts[ours[pair]]
    column += b.starts[theirs[pair]]
    return pair, a.ends[row], b.ends[column], np.minimum(a.weight[row], b.weight[column])


def squares_around(a: Numbered, b: Numbered, seeds: Indices, allowed: np.ndarray) -> Squares:
    """The seeds, the allowed pairs next to them, and the squares between these.

    A pair (v, x) is given as `v * b.order + x`. `allowed` is a matrix.
    """
    ours, theirs = np.divmod(seeds, b.order)
    firsts, seconds, weights = [], [], []
    for way, adjacencies in enumerate(zip(a.adjacencies, b.adjacencies, strict=True)):
        seed, v, x, weight = neighbour_pairs(*adjacencies, ours, theirs)
        keep = allowed[v, x]
        near = v * b.order + x
        if way and not a.network.is_model:
            keep &= ~np.isin(near, seeds)  # a square between two seeds is found from both
        firsts.append(seeds[seed[keep]])
        seconds.append(near[keep])
        weights.append(weight[keep])
    pairs, index = np.unique(np.concatenate((*firsts, *seconds)), return_inverse=True)
    (v, x), (first, second) = np.divmod(pairs, b.order), np.split(index, 2)
    return Squares(v, x, first, second, np.concatenate(weights))


def bonuses(squares: Squares, width: int, bonus: Mapping[Link, float]) -> Floats:
    """The bonus of each pair, 0 where it has none. `width` is the order of the second model."""
    keys = np.array([v * width + x for v, x in bonus], np.intp)
    _, at, which = np.intersect1d(squares.ours * width + squares.theirs, keys, True, True)
    found = np.zeros(len(squares.ours))
    found[at] = np.array(list(bonus.values()))[which]
    return found


def propagate(
    squares: Squares, priors: Floats, gains: Floats, scales: Floats, allowance: Allowance
) -> Floats:
    """The log odds of each pair after a round for each scale, which multiplies all weights."""
    ours, theirs, first, second, _ = squares
    count = len(ours)
    to_first, to_second = np.zeros(len(first)), np.zeros(len(first))
    our_room, their_room = np.ones(count), np.ones(count)
    odds = priors
    for scale in scales:
        if allowance.over:
            break
        field = (
            scale * priors
            + np.bincount(first, to_first, count)
            + np.bincount(second, to_second, count)
        )
        weights = np.exp(np.clip(field, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
        for _ in range(2):
            our_room = _room(ours, weights * their_room)
            their_room = _room(theirs, weights * our_room)
        odds = field + np.log(our_room) + np.log(their_room)
        lift = np.expm1(scale * gains)
        to_first, to_second = (
            _damped(to_first, lift, odds[second] - to_second),
            _damped(to_second, lift, odds[first] - to_first),
        )
    return odds


def _room(vertex: Indices, claims: Floats) -> Floats:
    """How far the other pairs of its vertex leave room for each pair."""
    return 1 / (1 + np.maximum(np.bincount(vertex, claims)[vertex] - claims, 0))


def _damped(message: Floats, lift: Floats, odds: Floats) -> Floats:
    chance = 0.5 + 0.5 * np.tanh(odds / 2)
    return _DAMPING * message + (1 - _DAMPING) * np.log1p(lift * chance)
