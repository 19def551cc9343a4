"""What searches have found out about distances, kept for later runs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gmorph.distances.common import METRICS, Common, Metric, checked_graph
from gmorph.errors import SoundnessError
from gmorph.graphs.packed import Ints
from gmorph.repository.results import Results
from gmorph.repository.store import format1
from gmorph.repository.store.collection import Collection
from gmorph.repository.store.graphs import read_graphs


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

    @property
    def common(self) -> Common | None:
        return Common(self.size, self.first_image, self.second_image) if self.size >= 0 else None


def stored_findings(results: Results, metric: Metric) -> Collection[Finding]:
    folders = results.store / "distances-2" / metric, results.store / "distances-1" / metric
    return Collection(Finding, *folders, format1.finding)


def stored_faults(results: Results) -> Iterator[str | None]:
    """For each stored common reduction, why it fails its check, or None."""
    graphs = read_graphs(results.store)
    names = {model.digest: model.name for model in results.models}
    for metric in METRICS:
        for finding in stored_findings(results, metric).new_records():
            digests = finding.first, finding.second
            if finding.common and graphs.keys() >= set(digests):
                try:
                    checked_graph(graphs[digests[0]], graphs[digests[1]], finding.common, metric)
                    yield None
                except (SoundnessError, IndexError, ValueError) as error:
                    pair = " and ".join(names.get(digest, digest) for digest in digests)
                    yield f"the common reduction of {pair}: {error}"
