"""A read-only view of a run's near reductions."""

from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.network import Network
from gmorph.reductions.near.find import near_reduction
from gmorph.reductions.near.result import NearReduction
from gmorph.repository.results import Results

MODELS_IN_MEMORY = 128

ROW = np.dtype(
    [("source", np.int32), ("target", np.int32), ("exceptions", np.int32), ("better", np.bool_)]
)


class NearReductions:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._network = lru_cache(MODELS_IN_MEMORY)(lambda name: Network(results.network(name)))

    @cached_property
    def table(self) -> NDArray[np.void]:
        """A `ROW` for each row of near_reductions.tsv, with models by their index.

        `better` marks the one direction of each pair that is to be drawn.
        """
        with np.load(self._results.file("near")) as saved:
            return saved["table"]

    def of(self, source: str, target: str) -> NearReduction | None:
        """None if the table has no such row."""
        image = self._images.get((self._results.index(source), self._results.index(target)))
        if image is None:
            return None
        return near_reduction(self._network(source), self._network(target), image.tolist())

    @cached_property
    def _images(self) -> dict[tuple[int, int], np.ndarray]:
        with np.load(self._results.file("near")) as saved:
            images = np.split(saved["images"], saved["ends"])
        return dict(zip(self.table[["source", "target"]].tolist(), images, strict=False))
