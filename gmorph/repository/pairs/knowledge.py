"""All that is known of a run's classes: screened, searched and inferred."""

from collections import defaultdict
from collections.abc import Container
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SoundnessError
from gmorph.kernels.bits import Words, as_flags
from gmorph.repository.matrices.bits import empty, holds, identity, include, pairs_in
from gmorph.repository.matrices.statuses import NO, UNKNOWN, YES, Statuses
from gmorph.repository.pairs.inference import infer
from gmorph.repository.results import Results
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.answers import GONE, StoredSearches


class Attempts(NamedTuple):
    """The searches of one source that gave up at one limit."""

    source: int
    targets: NDArray[np.int32]
    limit: float
    seconds: NDArray[np.float32]
    segment: str


class History(NamedTuple):
    cells: NDArray[np.int64]  # source * classes + target, in order
    longest_limits: NDArray[np.float64]
    spent: NDArray  # seconds, in this run


class Searched:
    """What the store says outright, as bit matrices, and this version's `attempts` by engine."""

    def __init__(self, searches: StoredSearches, names: list[str], version: str = "") -> None:
        self.yes, self.no = empty(len(names)), empty(len(names))
        self.attempts: dict[str, list[Attempts]] = defaultdict(list)
        for place, row in searches.new_rows():
            statuses, ours = row.statuses, row.targets != GONE
            include(self.yes[row.source], row.targets[ours & (statuses == YES)])
            include(self.no[row.source], row.targets[ours & (statuses == NO)])
            gave_up = (statuses == UNKNOWN) & (row.version == version)
            for outcome in np.unique(row.outcomes[gave_up]):
                at = ours & (row.outcomes == outcome)
                found = row.source, row.targets[at], row.limit, row.seconds[at], place.segment
                self.attempts[row.methods[outcome]].append(Attempts(*found))
        for source, target in pairs_in(self.yes & self.no)[:1]:
            raise SoundnessError(
                f"the store has both a yes and a no for {names[source]} to {names[target]}. "
                "This is a bug in gmorph, or the store was altered"
            )


class Knowledge:
    """Bit matrices over classes. `segments` are those of the store that were there to be read."""

    def __init__(self, results: Results) -> None:
        names, searches = [members[0] for members in results.classes], results.searches()
        self.segments = searches.rows.segments()
        self.searched = Searched(searches, names, version_in(results.manifest, "pairs"))
        self.count, self.sizes = len(names), class_sizes(results)
        with np.load(results.file("screen")) as screen:
            ruled_out = screen["ruled_out"]
        for source, target in pairs_in(self.searched.yes & ruled_out)[:1]:
            raise SoundnessError(
                f"{names[source]} has a stored mapping to {names[target]}, which an invariant "
                "rules out. This is a bug in gmorph"
            )
        self.yes, self.no = self.searched.yes, self.searched.no | ruled_out
        if results.transitive:
            self.yes, self.no = infer(self.yes, self.no, self.sizes, names)
        self.yes = self.yes | identity(self.count)

    def unknown(self) -> Words:
        matrix = ~(self.yes | self.no)
        matrix[:, -1] &= np.uint64(2 ** (self.count % 64 or 64) - 1).astype(np.int64)
        return matrix

    def tried(self, engine: str, least_limit: float) -> Words:
        """The pairs on which the engine gave up with this limit or more."""
        matrix = empty(self.count)
        for source, targets, limit, *_ in self.searched.attempts[engine]:
            if limit >= least_limit:
                include(matrix[source], targets)
        return matrix

    def history(self, engine: str, pairs: Words, older: Container[str]) -> History:
        """For those of the pairs that the engine gave up on. `older` segments are earlier runs'."""
        if not (attempts := self.searched.attempts[engine]):
            return History(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
        sources, targets, limits, seconds, segments = zip(*attempts, strict=True)
        sizes = list(map(len, targets))
        rows, columns = np.repeat(sources, sizes), np.concatenate(targets)
        spent = np.concatenate(seconds) * np.repeat([s not in older for s in segments], sizes)
        kept = holds(pairs, rows, columns)
        cells, which = np.unique((rows * self.count + columns)[kept], return_inverse=True)
        np.maximum.at(longest := np.zeros(len(cells)), which, np.repeat(limits, sizes)[kept])
        return History(cells, longest, np.bincount(which, spent[kept], len(cells)))

    def statuses(self, source: int) -> Statuses:
        yes, no = (as_flags(matrix[source], self.count) for matrix in (self.yes, self.no))
        return yes * np.uint8(YES) + no * np.uint8(NO)


def class_sizes(results: Results) -> NDArray[np.int64]:
    """Vertices and arcs together, which fall along every reduction between different graphs."""
    models = (results.models[results.index(members[0])] for members in results.classes)
    return np.array([model.species + model.reactions + model.arcs for model in models])
