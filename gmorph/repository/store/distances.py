"""What searches have found out about distances, kept for later runs."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.distances.common import Common, Metric
from gmorph.graphs.packed import Ints
from gmorph.repository.store.collection import Collection


class Finding(NamedTuple):
    """The outcome of one attempt at a pair of graphs, which are known by their digests."""

    first: str
    second: str
    ceiling: int
    effort: int
    # A checked common reduction, unless it was no better than what was known.
    size: int = -1
    first_image: Ints = np.zeros(0, np.int32)
    second_image: Ints = np.zeros(0, np.int32)
    version: str = ""
    limit: float = 0  # FINISHED if the attempt spent its whole effort

    @property
    def common(self) -> Common | None:
        return Common(self.size, self.first_image, self.second_image) if self.size >= 0 else None


def stored_findings(store: Path, metric: Metric) -> Collection[Finding]:
    return Collection(Finding, store, f"distances-2/{metric}")
