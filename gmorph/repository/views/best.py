"""The best mapping known for each yes pair of a run."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints, named_mapping
from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.operations import operations
from gmorph.reductions.reduction import Reduction
from gmorph.reductions.sameness import Verdicts
from gmorph.repository.matrices.statuses import STATUS_NAMES, YES
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import Collection
from gmorph.repository.store.limits import FINISHED
from gmorph.repository.views.answers import AnswersView

_GRAPHS_KEPT = 1200


class BestImage(NamedTuple):
    source: str  # a model's key
    target: str
    image: Ints
    version: str = ""
    limit: float = 0
    # What the alignment says of the image.
    verdicts: Verdicts = np.zeros(0, np.int8)
    weight: float = 0


class BestMappings:
    """Images are in the models' own vertex orders."""

    def __init__(self, results: AnswersView) -> None:
        self.results, self.version = results, version_in(results.manifest, "mappings")
        self.records = Collection(BestImage, results.store, f"mappings-2/{results.question}")
        self.named_graph = lru_cache(_GRAPHS_KEPT)(
            lambda name: NamedGraph(results.network(name), results.packed(name))
        )
        self._digest = cache(lambda name: self.named_graph(name).key(results.constraints))

    def stored(self, source: str, target: str) -> BestImage | None:
        return self._stored.get(self._key(source, target))

    def current(self, source: str, target: str) -> BestImage | None:
        """The record, unless another method made it, to which other mappings were the best."""
        record = self.stored(source, target)
        return record if record and record.version == self.version else None

    def is_stored(self, source: str, target: str) -> bool:
        return self._key(source, target) in self._stored

    def record(self, source: str, target: str, image: Ints, limit: float) -> BestImage:
        return BestImage(*self._key(source, target), image, self.version, limit)

    def remember(self, record: BestImage) -> None:
        self._stored[record.source, record.target] = record

    def faults(self) -> Iterator[str | None]:
        """For each stored mapping between this run's models, its fault or None."""
        results = self.results
        names = {self._digest(name): name for name in results.names}
        for record in self._records:
            if (source := names.get(record.source)) and (target := names.get(record.target)):
                fault = self.question(source, target).fault(record.image)
                yield fault and f"the best mapping of {source} to {target} is wrong: {fault}"

    def question(self, source: str, target: str) -> Question:
        named_graphs = self.named_graph(source), self.named_graph(target)
        return Question(*named_graphs, self.results.relation, self.results.constraints)

    def image(self, source: str, target: str) -> Ints:
        """The stored best image, or else the one that decided the pair."""
        if (record := self.stored(source, target)) is None:
            return self.results.image(source, target)
        self.question(source, target).require_valid(record.image)
        return record.image

    def mapping(self, source: str, target: str) -> dict:
        graphs = self.named_graph(source).graph, self.named_graph(target).graph
        return named_mapping(self.image(source, target), *graphs)

    def reduction(self, source: str, target: str) -> Reduction:
        results = self.results
        status = results.status[results.index(source), results.index(target)]
        decided_by = results.decided_by(source, target)
        if status != YES:
            return Reduction(STATUS_NAMES[status], decided_by=decided_by)
        mapping = self.mapping(source, target)
        steps = operations(self.named_graph(source).graph, mapping)
        return Reduction("yes", mapping, decided_by, operations=steps)

    @cached_property
    def _records(self) -> list[BestImage]:
        return list(self.records.new_records())

    @cached_property
    def _stored(self) -> dict[tuple[str, str], BestImage]:
        """Of this version if there is one: a finished record, or the last, which is the best."""
        ordered = sorted(
            self._records, key=lambda r: (r.version == self.version, r.limit == FINISHED)
        )
        return {(record.source, record.target): record for record in ordered}

    def _key(self, source: str, target: str) -> tuple[str, str]:
        return self._digest(source), self._digest(target)
