"""The strong and the near reductions, which are the arrows that the report draws unasked."""

from collections.abc import Hashable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from gmorph.reductions.near.result import NearReduction
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.near.view import NearReductions
from gmorph.repository.relatives.scoring import sizes_of
from gmorph.repository.results import YES

Pair = tuple[int, int]


class Arrow(NamedTuple):
    """A near reduction's weight is on the scale of a strong one's score."""

    source: int
    target: int
    is_strong: bool
    weight: float


_ROW = np.dtype(list(Arrow.__annotations__.items()))
# An exception spoils a species or a reaction, and usually a neighbour of it.
_PRICE_OF_EXCEPTIONS = 2


class Arrows:
    """`table` has the fields of an `Arrow`. `near` has the near reductions that are not strong."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence, self._results = evidence, evidence.results
        strong = evidence.ranking[evidence.ranking["strong"]]
        self._strong_keys = np.sort(self._key(strong["source"], strong["target"]))
        self._view = NearReductions(self._results)
        table = self._view.table
        self.near = table[~self.is_strong(table["source"], table["target"])]
        self.near["better"] &= ~self.is_strong(self.near["target"], self.near["source"])
        drawn, sizes = self.near[self.near["better"]], sizes_of(self._results.models)
        self._drawn_near = set(drawn[["source", "target"]].tolist())
        near = np.zeros(len(drawn), _ROW)
        near["source"], near["target"] = drawn["source"], drawn["target"]
        smaller, larger = np.sort([sizes[drawn["source"]], sizes[drawn["target"]]], axis=0)
        identity = 1 - _PRICE_OF_EXCEPTIONS * drawn["exceptions"] / smaller
        near["weight"] = (2 * np.maximum(identity, 0) + smaller / larger) / 3
        proved = strong[["source", "target", "strong", "score"]].astype(_ROW)
        self.table = np.concatenate((proved, near))
        self.near_reduction = cache(self._near_reduction)

    def is_strong(self, source: Any, target: Any) -> Any:
        """For two models, or two arrays of them."""
        keys, key = self._strong_keys, self._key(source, target)
        return np.searchsorted(keys, key, "right") > np.searchsorted(keys, key)

    def downhill(self, a: int, b: int) -> Pair:
        """The direction in which a pair is told. links.js has the same rule."""

        def rank(source: int, target: int) -> tuple[bool, bool, bool, int]:
            is_near = (source, target) in self._drawn_near
            reduces = self._results.status[source, target] == YES
            return self.is_strong(source, target), is_near, reduces, -source

        return (a, b) if rank(a, b) > rank(b, a) else (b, a)

    def mapping(self, source: int, target: int) -> dict[Hashable, Hashable] | None:
        if self.is_strong(source, target):
            return self._evidence.mapping(self._results.names[source], self._results.names[target])
        near = self.near_reduction(source, target)
        return None if near is None else near.mapping

    def _near_reduction(self, source: int, target: int) -> NearReduction | None:
        if self.is_strong(source, target):
            return None
        return self._view.of(self._results.names[source], self._results.names[target])

    def _key(self, source: Any, target: Any) -> Any:
        return np.int64(len(self._results.models)) * source + target
