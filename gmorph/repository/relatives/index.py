"""An inverted index of the models' features, which says how like each of them a model is.

A feature counts for more the fewer models have it. Each channel gives a cosine, and likeness is
the weighted mean of their square roots: some agreement in many channels beats much in one.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.relatives.features import Channel, Features, channels_of

Floats = NDArray[np.float64]

_WEIGHT_OF = {
    Channel.SPECIES: 1.0,
    Channel.COMMON_SPECIES: 0.3,
    Channel.SPECIES_WORDS: 1.0,
    Channel.TRIGRAMS: 2.0,
    Channel.ANNOTATIONS: 1.0,
    Channel.REACTIONS: 2.0,
    Channel.EQUATIONS: 0.5,
    Channel.CONVERSIONS: 0.5,
    Channel.PARAMETERS: 1.0,
    Channel.NUMBERS: 1.0,
    Channel.CONSTANTS: 2.0,
    Channel.COMPARTMENTS: 0.3,
    Channel.SHAPE: 0.7,
}
_WEIGHTS = np.array([_WEIGHT_OF[channel] for channel in Channel])
# Models that reach none of these cosines may be alike by chance, as small ones with X and Y are.
_TELLING = {
    Channel.SPECIES: 0.04,
    Channel.ANNOTATIONS: 0.08,
    Channel.PARAMETERS: 0.25,
    Channel.CONSTANTS: 0.08,
}

# A feature of more models than this says little, and would make a look-up grow with the index.
_MOST_HOLDERS = 1500
# Rarity is judged as if there were this many more models, or among a few all would seem common.
_UNSEEN_MODELS = 30
# A channel with only a few common features counts for less: by half at this squared length.
_THIN = 25.0
# Small shapes agree by chance: a cosine counts half where the lengths multiply to this.
_CHANCE_SHAPE = 400.0


class Index(NamedTuple):
    """The models that have `features[f]` are `holders[starts[f] : starts[f + 1]]`."""

    features: Features
    starts: NDArray[np.int64]
    holders: NDArray[np.int32]
    scales: Floats  # by channel and model: 1 / length, or 0 where the channel is empty
    breadths: Floats  # by model: the total weight of the channels that it fills

    @classmethod
    def build(cls, models: Sequence[Features]) -> Self:
        every = np.concatenate(models)
        owners = np.repeat(np.arange(len(models), dtype=np.int32), [len(one) for one in models])
        order = np.argsort(every)
        every, owners = every[order], owners[order]
        starts = np.flatnonzero(np.concatenate(([True], every[1:] != every[:-1], [True])))
        counts = np.diff(starts)
        cells = channels_of(every) * len(models) + owners
        squares = np.repeat(_rarity(counts, len(models)) ** 2, counts)
        lengths = _totals(cells, squares, len(Channel) * len(models))
        scales, breadths = _scales(lengths.reshape(len(Channel), -1).T)
        return cls(every[starts[:-1]], starts, owners, scales.T.copy(), breadths)

    def likeness(self, features: Features) -> tuple[Floats, NDArray[np.bool_]]:
        """How like each model these features are, from 0 to 1, and whether that is telling."""
        size = len(self.breadths)
        at = np.searchsorted(self.features, features).clip(max=len(self.features) - 1)
        counts = np.where(self.features[at] == features, self.starts[at + 1] - self.starts[at], 0)
        channels, squares = channels_of(features), _rarity(counts, size) ** 2
        own, breadth = _scales(_totals(channels, squares, len(Channel)))
        total, shape, telling = np.zeros(size), np.zeros(size), np.zeros(size, np.bool_)
        useful = (counts > 0) & (squares > 0)
        for channel in map(Channel, np.unique(channels[useful])):
            chosen = useful & (channels == channel)
            cosine = self._shared(at[chosen], counts[chosen], squares[chosen] * own[channel])
            cosine *= self.scales[channel]
            total += _WEIGHTS[channel] * np.sqrt(cosine)
            if channel == Channel.SHAPE:
                shape = cosine
            elif channel in _TELLING:
                telling |= cosine >= _TELLING[channel]
        # Without a floor, two nameless models would be alike for lack of anything to differ in.
        possible = np.maximum(np.sqrt(breadth * self.breadths), self.breadths.mean() / 2 or 1)
        # A large shape that is nearly the same is evidence by itself, whatever the names say.
        shape /= 1 + _CHANCE_SHAPE * own[Channel.SHAPE] * self.scales[Channel.SHAPE]
        return 1 - (1 - total / possible).clip(min=0) * (1 - shape * np.sqrt(shape)), telling

    def _shared(self, at: NDArray[np.intp], counts: NDArray[np.int64], weights: Floats) -> Floats:
        """For each model, the weight of those of the features that it has."""
        ends = np.cumsum(counts)
        places = np.arange(ends[-1]) + np.repeat(self.starts[at] - (ends - counts), counts)
        return _totals(self.holders[places], np.repeat(weights, counts), len(self.breadths))


def _totals(bins: NDArray[np.integer], weights: Floats, size: int) -> Floats:
    return np.bincount(bins, weights, size).astype(np.float64, copy=False)


def _rarity(holders: NDArray[np.int64], models: int) -> Floats:
    rarity = np.log((models + _UNSEEN_MODELS) / np.maximum(holders, 1))
    return np.where(holders > _MOST_HOLDERS, 0, rarity)


def _scales(squared_lengths: Floats) -> tuple[Floats, Floats]:
    """The scale of each channel (the last axis), and the breadth."""
    scales = np.where(squared_lengths > 0, 1 / np.sqrt(squared_lengths + _THIN), 0)
    return scales, (_WEIGHTS * np.sqrt(squared_lengths) * scales).sum(axis=-1)
