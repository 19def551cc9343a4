"""The best mapping known for each yes pair of a run."""

import hashlib
import zlib
from functools import cache, cached_property

import numpy as np

from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import Ints, named_mapping
from gmorph.reductions.answer import Reduction
from gmorph.reductions.operand import Operand
from gmorph.reductions.operations import operations
from gmorph.repository.results import STATUS_NAMES, YES, Results
from gmorph.repository.segments import read_segments

_KEY_SIZE = 16


class BestMappings:
    """Images are in the models' own vertex orders.

    A stored record is a digest of the two models as a mapping sees them, then the image.
    """

    def __init__(self, results: Results) -> None:
        self.results = results
        self.folder = results.store / "mappings-1" / results.answer_folder.name
        self.operand = cache(lambda name: Operand(results.graph(name), results.packed(name)))

    def is_stored(self, source: str, target: str) -> bool:
        return self._key(source, target) in self._stored

    def record(self, source: str, target: str, image: Ints) -> bytes:
        return self._key(source, target) + zlib.compress(image.astype("<i4").tobytes())

    def image(self, source: str, target: str) -> Ints:
        """The stored best image, or else the one that decided the pair."""
        if (packed := self._stored.get(self._key(source, target))) is None:
            return self.results.image(source, target)
        image = np.frombuffer(zlib.decompress(packed), "<i4").astype(np.int32)
        graphs = self.operand(source).packed, self.operand(target).packed
        require_valid(*graphs, image, self.results.relation)
        return image

    def mapping(self, source: str, target: str) -> dict:
        graphs = self.operand(source).graph, self.operand(target).graph
        return named_mapping(self.image(source, target), *graphs)

    def reduction(self, source: str, target: str) -> Reduction:
        results = self.results
        status = results.status[results.index(source), results.index(target)]
        decided_by = results.decided_by(source, target)
        if status != YES:
            return Reduction(STATUS_NAMES[status], decided_by=decided_by)
        mapping = self.mapping(source, target)
        steps = operations(self.operand(source).graph, mapping)
        return Reduction("yes", mapping, decided_by, operations=steps)

    @cached_property
    def _stored(self) -> dict[bytes, bytes]:
        return {record[:_KEY_SIZE]: record[_KEY_SIZE:] for record in read_segments(self.folder)}

    def _key(self, source: str, target: str) -> bytes:
        both = self.operand(source).fingerprint + self.operand(target).fingerprint
        return hashlib.sha256(both.encode()).digest()[:_KEY_SIZE]
