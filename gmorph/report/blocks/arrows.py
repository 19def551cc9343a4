"""The reductions that the report stands behind."""

from typing import NamedTuple

import numpy as np

from gmorph.repository.mappings.evidence import Evidence


class Arrow(NamedTuple):
    source: int
    target: int
    is_strong: bool
    weight: float


_ROW = np.dtype(list(Arrow.__annotations__.items()))


class Arrows:
    """`table` has the fields of an `Arrow`."""

    def __init__(self, evidence: Evidence) -> None:
        strong = evidence.ranking[evidence.ranking["strong"]]
        self.table = strong[["source", "target", "strong", "score"]].astype(_ROW)
