"""An inverted index of the models' features, which finds the models most like a given one.

A feature counts for more the fewer models have it. Likeness is a weighted mean of one cosine a
channel, over the channels that the models have: so one with no names is compared by its shape.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.relatives.features import Channel, Features, channels_of

Floats = NDArray[np.float64]

WEIGHTS = np.array(
    [
        {
            Channel.SPECIES: 1.0,
            Channel.COMMON_SPECIES: 0.3,
            Channel.SPECIES_WORDS: 1.0,
            Channel.TRIGRAMS: 2.0,
            Channel.ANNOTATIONS: 1.5,
            Channel.REACTIONS: 1.0,
            Channel.EQUATIONS: 0.5,
            Channel.CONVERSIONS: 0.5,
            Channel.PARAMETERS: 1.0,
            Channel.NUMBERS: 1.0,
            Channel.CONSTANTS: 1.5,
            Channel.COMPARTMENTS: 0.3,
            Channel.SHAPE: 0.7,
        }[channel]
        for channel in Channel
    ]
)
# A feature of more models than this says little, and would make a look-up grow with the index.
_MOST_HOLDERS = 1500
# Rarity is judged as if there were this many more models, or in a few all would seem common.
_UNSEEN_MODELS = 30
# A channel with only a few common features counts for less: by half at this squared length.
_THIN = 25.0


class Index(NamedTuple):
    """The models that have `features[f]` are `holders[starts[f] : starts[f + 1]]`."""

    features: Features
    starts: NDArray[np.int64]
    holders: NDArray[np.int32]
    scales: NDArray[np.float32]  # by channel and model: they give each model's vector length 1

    @classmethod
    def build(cls, models: Sequence[Features]) -> Self:
        every = np.concatenate(models)
        owners = np.repeat(np.arange(len(models), dtype=np.int32), [len(one) for one in models])
        order = np.argsort(every, kind="stable")
        every, owners = every[order], owners[order]
        starts = np.flatnonzero(np.concatenate(([True], every[1:] != every[:-1], [True])))
        counts = np.diff(starts)
        cells = channels_of(every) * len(models) + owners
        squares = np.repeat(_rarity(counts, len(models)) ** 2, counts)
        lengths = np.bincount(cells, squares, len(Channel) * len(models))
        scales = _scales(lengths.reshape(len(Channel), -1))
        return cls(every[starts[:-1]], starts, owners, scales.astype(np.float32))

    def likeness(self, features: Features) -> tuple[Floats, Floats]:
        """How like each model these features are, from 0 to 1: in all, and in shape alone."""
        size = self.scales.shape[1]
        at = np.searchsorted(self.features, features).clip(max=len(self.features) - 1)
        counts = np.where(self.features[at] == features, self.starts[at + 1] - self.starts[at], 0)
        channels, squares = channels_of(features), _rarity(counts, size) ** 2
        lengths = np.bincount(channels, squares, len(Channel))
        # A folder of an earlier release has no constants, and a query must not lose by its own.
        lengths[~self.scales.any(axis=1)] = 0
        own = _scales(lengths[:, None])[:, 0]
        overall, shape = np.zeros(size), np.zeros(size)
        useful = (counts > 0) & (squares > 0)
        for channel in np.unique(channels[useful]):
            chosen = useful & (channels == channel)
            shared = self._shared(at[chosen], counts[chosen], squares[chosen])
            part = shared * self.scales[channel] * own[channel]
            overall += part
            if channel == Channel.SHAPE:
                shape = shared / lengths[channel]
        return overall.clip(max=1), shape

    def _shared(self, at: NDArray[np.intp], counts: NDArray[np.int64], weights: Floats) -> Floats:
        """For each model, the weight of those of the features that it has."""
        ends = np.cumsum(counts)
        places = np.arange(ends[-1]) + np.repeat(self.starts[at] - (ends - counts), counts)
        return np.bincount(self.holders[places], np.repeat(weights, counts), self.scales.shape[1])


def _rarity(holders: NDArray[np.int64], models: int) -> Floats:
    rarity = np.log((models + _UNSEEN_MODELS) / np.maximum(holders, 1))
    return np.where(holders > _MOST_HOLDERS, 0, rarity)


def _scales(squared_lengths: Floats) -> Floats:
    scales = np.where(squared_lengths > 0, WEIGHTS[:, None] / (squared_lengths + _THIN), 0)
    total = (scales * squared_lengths).sum(axis=0)
    return np.sqrt(scales / np.maximum(total, 1e-12))
