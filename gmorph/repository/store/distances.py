"""What searches have found out about distances, kept for later runs."""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.distances.common import METRICS, Common, Metric, checked_graph
from gmorph.errors import SoundnessError
from gmorph.repository.results import Results
from gmorph.repository.store.graphs import read_graphs
from gmorph.repository.store.segments import read_segments

_HEAD = struct.Struct("<32s32siiifi")
_IMAGE = np.dtype("<i4")


class Finding(NamedTuple):
    """The outcome of one attempt at a pair of graphs, which are known by their digests."""

    first: str
    second: str
    ceiling: int
    effort: int
    seconds: float
    common: Common | None  # checked; None if no better than what was known

    def encode(self) -> bytes:
        size, *images = self.common or (-1, (), ())
        digests = self.first.encode(), self.second.encode()
        head = _HEAD.pack(*digests, self.ceiling, self.effort, size, self.seconds, len(images[0]))
        return head + np.concatenate(images).astype(_IMAGE).tobytes()


def decode(payload: bytes) -> Finding:
    first, second, ceiling, effort, size, seconds, split = _HEAD.unpack_from(payload)
    common = None
    if size >= 0:
        images = np.frombuffer(payload, _IMAGE, offset=_HEAD.size)
        common = Common(size, images[:split], images[split:])
    return Finding(first.decode(), second.decode(), ceiling, effort, seconds, common)


def findings_folder(results: Results, metric: Metric) -> Path:
    return results.store / "distances-1" / metric


def stored_faults(results: Results) -> Iterator[str | None]:
    """For each stored common reduction, why it fails its check, or None."""
    graphs = read_graphs(results.store)
    names = {model.digest: model.name for model in results.models}
    for metric in METRICS:
        for finding in map(decode, read_segments(findings_folder(results, metric))):
            digests = finding.first, finding.second
            if finding.common and graphs.keys() >= set(digests):
                try:
                    checked_graph(graphs[digests[0]], graphs[digests[1]], finding.common, metric)
                    yield None
                except (SoundnessError, IndexError, ValueError) as error:
                    pair = " and ".join(names.get(digest, digest) for digest in digests)
                    yield f"the common reduction of {pair}: {error}"
