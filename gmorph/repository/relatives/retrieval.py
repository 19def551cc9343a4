"""The candidates for a model's relatives: those that are worth aligning with it."""

import zipfile
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from gmorph.files.atomic import replacing
from gmorph.repository.relatives.features import Features
from gmorph.repository.relatives.index import Floats, Index

Candidates = NDArray[np.void]
CANDIDATE = np.dtype(
    [("model", np.int32), ("relative", np.int32), ("likeness", np.float64), ("telling", np.bool_)]
)
QUERY = -1  # the number of a model that is not in the index
# What loading a missing or damaged file of arrays raises.
DAMAGED = (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile, zlib.error)

_RETRIEVED = 48
# A model's crowding is its mean likeness to this many of its nearest.
_CROWD, _USUAL_CROWDING, _CROWDING_POWER = 10, 0.3, 0.4


class Retriever(NamedTuple):
    """An index, and how crowded each of its models' surroundings are."""

    models: Index
    crowding: Floats

    @classmethod
    def build(cls, features: Sequence[Features], count: int) -> tuple[Self, Candidates]:
        """Also gives each model's `count` best candidates, best first."""
        index = Index.build(features)
        found = [_nearest(index, own, model, _RETRIEVED) for model, own in enumerate(features)]
        retriever = cls(index, np.array([_crowding(rows) for rows in found]))
        return retriever, np.concatenate([retriever._best(rows, count) for rows in found])

    def candidates(self, features: Features, count: int) -> Candidates:
        """Those of a model that is not in the index."""
        return self._best(_nearest(self.models, features, QUERY, max(_RETRIEVED, 2 * count)), count)

    def save(self, path: Path) -> None:
        with replacing(path) as temporary:
            np.savez(temporary, crowding=self.crowding, **self.models._asdict())

    @classmethod
    def load(cls, path: Path) -> Self:
        with np.load(path) as arrays:
            return cls(Index(*(arrays[name] for name in Index._fields)), arrays["crowding"])

    def _best(self, rows: Candidates, count: int) -> Candidates:
        """A model in a crowd is near to many, so being near to it says less. Scale the odds."""
        crowding = _crowding(rows) * self.crowding[rows["relative"]]
        raised = rows["likeness"] * (_USUAL_CROWDING**2 / crowding) ** _CROWDING_POWER
        rows["likeness"] = raised / (raised + 1 - rows["likeness"])
        return rows[np.argsort(-rows["likeness"], kind="stable")[:count]]


def cached_retriever(path: Path, features: Iterable[Features]) -> Retriever:
    """The one at `path`. The features are read only if it must be built."""
    with suppress(*DAMAGED):
        return Retriever.load(path)
    retriever, _ = Retriever.build(list(features), 0)
    with suppress(OSError):
        retriever.save(path)
    return retriever


def _nearest(index: Index, features: Features, model: int, count: int) -> Candidates:
    likeness, telling = index.likeness(features)
    nearest = np.flatnonzero(np.arange(len(likeness)) != model)
    if len(nearest) > count:
        nearest = np.sort(nearest[np.argpartition(-likeness[nearest], count)[:count]])
    rows = np.zeros(len(nearest), CANDIDATE)
    rows["model"], rows["relative"] = model, nearest
    rows["likeness"], rows["telling"] = likeness[nearest], telling[nearest]
    return rows


def _crowding(rows: Candidates) -> float:
    nearest = np.sort(rows["likeness"])[-_CROWD:]
    mean = (nearest.sum() + (_CROWD - len(nearest)) * _USUAL_CROWDING) / _CROWD
    return max(float(mean), _USUAL_CROWDING / 2)
