"""A read-only view of a run's best mappings, ranking, chances and families."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from gmorph.repository.mappings.chances import Chances
from gmorph.repository.mappings.ranking import Assessor, Ranking
from gmorph.repository.relatives.families import Family, read_families
from gmorph.repository.results import Results
from gmorph.repository.views.best import BestMappings


class Evidence(BestMappings):
    results: Results

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.results, map(self.named_graph, self.results.names))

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
