"""Which pairs a finished search left open, so that the same effort is not spent on them again."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.kernels.bits import Words, as_flags
from gmorph.repository.matrices.bits import empty, include
from gmorph.repository.results import Results
from gmorph.repository.runs.settings import seconds_for
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import Collection


class FinishedSearch(NamedTuple):
    searcher: str
    core_seconds: float
    timeout: float
    keys: NDArray[np.bytes_]
    left_open: Words  # a row of bits for each key


def record_effort(results: Results, left_open: Words) -> None:
    keys = np.array(results.class_keys, "S32")
    _stored(results).add(
        [FinishedSearch(_searcher(results), *_limits(results), keys, left_open.ravel())]
    )


def left_open_before(results: Results) -> Words:
    """The pairs left open by a search with the same searcher and limits at least as large.

    A search that shared its budget with models that are now gone may have given a pair less time.
    """
    numbers = {key.encode(): number for number, key in enumerate(results.class_keys)}
    matrix, (core_seconds, timeout) = empty(len(numbers)), _limits(results)
    for effort in _stored(results).new_records():
        enough = effort.core_seconds >= core_seconds and effort.timeout >= timeout
        if enough and effort.searcher == _searcher(results):
            positions = np.array([numbers.get(key, -1) for key in effort.keys.tolist()])
            rows = effort.left_open.reshape(len(positions), -1)
            for row in np.flatnonzero(rows.any(axis=1)) if positions.min() >= 0 else ():
                include(matrix[positions[row]], positions[as_flags(rows[row], len(positions))])
    return matrix


def _stored(results: Results) -> Collection[FinishedSearch]:
    return Collection(FinishedSearch, results.store, f"efforts-2/{results.question}")


def _searcher(results: Results) -> str:
    return "{engine} {0} seed {seed}".format(
        version_in(results.manifest, "pairs"), **results.settings
    )


def _limits(results: Results) -> tuple[float, float]:
    return seconds_for(results.settings, "pairs") * results.shards, results.settings["timeout"]
