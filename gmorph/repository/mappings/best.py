"""The best mapping known for each yes pair of a run."""

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from gmorph.graphs.packed import Ints, named_mapping
from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.operations import operations
from gmorph.reductions.reduction import Reduction
from gmorph.repository.results import STATUS_NAMES, YES, Results
from gmorph.repository.store import format1
from gmorph.repository.store.collection import Collection

_GRAPHS_KEPT = 1200


class BestImage(NamedTuple):
    source: str  # a model's key
    target: str
    image: Ints


class BestMappings:
    """Images are in the models' own vertex orders."""

    def __init__(self, results: Results) -> None:
        self.results = results
        new, old = (results.store / f"mappings-{form}" / results.question for form in (2, 1))
        self.records = Collection(BestImage, new, old, format1.best_mapping)
        self.named_graph = lru_cache(_GRAPHS_KEPT)(
            lambda name: NamedGraph(results.network(name), results.packed(name))
        )
        self._digest = cache(lambda name: self.named_graph(name).key(results.constraints))

    def is_stored(self, source: str, target: str) -> bool:
        return self._key(source, target) in self._stored

    def record(self, source: str, target: str, image: Ints) -> BestImage:
        return BestImage(*self._key(source, target), image)

    def faults(self) -> Iterator[str | None]:
        """For each stored mapping between this run's models, its fault or None."""
        results = self.results
        names = {self._digest(name): name for name in results.names}
        for key, image in self._stored.items():
            if (source := names.get(key[0])) and (target := names.get(key[1])):
                fault = self.question(source, target).fault(image)
                yield fault and f"the best mapping of {source} to {target} is wrong: {fault}"

    def question(self, source: str, target: str) -> Question:
        named_graphs = self.named_graph(source), self.named_graph(target)
        return Question(*named_graphs, self.results.relation, self.results.constraints)

    def image(self, source: str, target: str) -> Ints:
        """The stored best image, or else the one that decided the pair."""
        if (image := self._stored.get(self._key(source, target))) is None:
            return self.results.image(source, target)
        self.question(source, target).require_valid(image)
        return image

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
    def _stored(self) -> dict[tuple[str, str], Ints]:
        return {(source, target): image for source, target, image in self.records.new_records()}

    def _key(self, source: str, target: str) -> tuple[str, str]:
        return self._digest(source), self._digest(target)


def stored_faults(results: Results) -> Iterator[str | None]:
    return BestMappings(results).faults()
