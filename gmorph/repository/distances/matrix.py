"""A read-only view of a run's distance matrix."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.common import Metric, normalised
from gmorph.repository.matrices.files import LOWER, UPPER, RowFile, mapped
from gmorph.repository.results import Results

Floats = NDArray[np.floating]


class Row(NamedTuple):
    """The distances from one model to all."""

    model: int
    lower: Floats
    upper: Floats
    total_order: Floats

    @property
    def normalised_lower(self) -> Floats:
        return normalised(self.lower, self.total_order)

    @property
    def normalised_upper(self) -> Floats:
        return normalised(self.upper, self.total_order)


class DistanceMatrix:
    """Proved bounds on the distance between each two models, by model index."""

    lower: Floats
    upper: Floats

    def __init__(self, results: Results) -> None:
        self.metric: Metric = results.settings["metric"]
        self._orders = np.array(
            [model.species + model.reactions for model in results.models], float
        )
        self._path = results.file("distances")
        self.lower, self.upper = mapped(self._path / LOWER), mapped(self._path / UPPER)

    def rows(self) -> Iterator[Row]:
        """Each row in turn, with none kept in memory."""
        with RowFile(self._path / LOWER) as lower, RowFile(self._path / UPPER) as upper:
            for model, order in enumerate(self._orders):
                yield Row(model, lower[model], upper[model], order + self._orders)

    @cached_property
    def summary(self) -> dict[str, str | int | float]:
        """Counts over unordered pairs, and the mean of (upper - lower) / (|G| + |H|)."""
        pairs, bounded, gaps = len(self._orders) * (len(self._orders) - 1) // 2, 0, 0.0
        for model, *columns in self.rows():
            lower, upper, total_order = (column[:model] for column in columns)
            gap = np.subtract(upper, lower, out=np.zeros(model), where=lower != upper)
            bounded += int(np.count_nonzero(gap))
            gaps += float((gap / total_order).sum())
        figures = {"pairs": pairs, "exact": pairs - bounded, "mean_gap": gaps / max(pairs, 1)}
        return {"metric": self.metric, **figures}
