"""Every pair's answer, as bits. A model has its row and its column, so one block answers for it."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from gmorph.repository.results import NO, YES, Results


class Verdicts:
    def __init__(self, results: Results) -> None:
        self._results = results
        edges, classes = results.hasse.edges, len(results.classes)
        self._below = csr_array((np.ones(len(edges), np.bool_), edges.T), (classes, classes))
        self._above = self._below.T.tocsr()

    def of(self, models: list[int]) -> bytes:
        """For each model the planes yes, no and direct: as a source, then as a target.

        Each answer takes a set bit, so that nothing absent can be read as proved.
        """
        status, class_of = self._results.status, self._results.class_of
        planes = []
        for cells, covers in ((status[models], self._below), (status[:, models].T, self._above)):
            direct = covers[class_of[models]].toarray()[:, class_of]
            planes += [cells == YES, cells == NO, direct]
        return np.packbits(np.stack(planes, axis=1), axis=2, bitorder="little").tobytes()

    def are_direct(
        self, sources: NDArray[np.int32], targets: NDArray[np.int32]
    ) -> NDArray[np.bool_]:
        """Which pairs of models are arrows of the Hasse diagram."""
        if not len(sources):
            return np.zeros(0, np.bool_)
        return self._below[self._results.class_of[sources], self._results.class_of[targets]]
