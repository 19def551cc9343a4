"""A read-only view of a run's best mappings, ranking, chances and families."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from gmorph.reductions.sameness import Sameness
from gmorph.repository.mappings.chances import Chances
from gmorph.repository.mappings.ranking import Assessor, Judged, Ranking
from gmorph.repository.relatives.families import Family, read_families
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.results import Results
from gmorph.repository.views.best import BestMappings


class Evidence(BestMappings):
    results: Results

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.results, map(self.named_graph, self.results.names), self.relatives)

    @cached_property
    def relatives(self) -> Relatives:
        return Relatives(self.results)

    def stored_sameness(self, source: str, target: str) -> Sameness | None:
        """From the alignment that the run has of two relatives."""
        models = self.results.index(source), self.results.index(target)
        if (found := self.relatives.aligned_pairs(*models)) is None:
            return None
        pairs = zip(map(tuple, found[0].tolist()), found[1], strict=True)
        graphs = self.named_graph(source), self.named_graph(target)
        return Sameness(*graphs, pairs, self.relatives.timed_out(*models))

    def judged(self, source: str, target: str) -> Judged | None:
        """What the alignment says of `image`. None if the run has not aligned the pair."""
        if record := self.current(source, target):
            return Judged(self.image(source, target), record.verdicts, record.weight)
        if sameness := self.stored_sameness(source, target):
            image = self.image(source, target)
            return Judged(image, sameness.verdicts(image), sameness.weight(image))
        return None

    @cached_property
    def ranking(self) -> Ranking:
        """The rows of `Assessor.optimistic_rows` with their mappings' figures, best first."""
        return np.load(self.results.file("ranking"))

    @cached_property
    def families(self) -> list[Family]:
        return read_families(self.results)

    @cached_property
    def chances(self) -> Chances:
        return Chances(self)


def named_pairs(results: Results, rows: Ranking) -> Iterator[tuple[str, str]]:
    names = results.names
    pairs = zip(rows["source"].tolist(), rows["target"].tolist(), strict=True)
    return ((names[source], names[target]) for source, target in pairs)
