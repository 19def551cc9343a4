"""A read-only view of each model's ranked relatives, and of their alignments."""

from functools import cached_property

import numpy as np

from gmorph.alignment.result import Alignment
from gmorph.graphs.packed import Ints
from gmorph.repository.relatives.scoring import Table
from gmorph.repository.relatives.stored import (
    Phrases,
    StoredAlignment,
    content_keys,
    read_alignments,
)
from gmorph.repository.results import Results
from gmorph.repository.store.limits import FINISHED


class Relatives:
    """Models go by their index in `results.models`, unless a name is asked for."""

    def __init__(self, results: Results) -> None:
        self._results = results

    @cached_property
    def table(self) -> Table:
        """A `scoring.ROW` for each relative, by model and rank. `species` is -1 if not aligned."""
        return np.load(self._results.file("relatives"))

    def of(self, model: int) -> Table:
        return self.table[self._starts[model] : self._starts[model + 1]]

    def closest(self, count: int) -> list[tuple[str, str, float]]:
        """The best-scoring pairs of models whose graphs differ, each model in one at most."""
        models, seen = self._results.models, set[int]()
        pairs: list[tuple[str, str, float]] = []
        for row in self.table[np.argsort(-self.table["score"], kind="stable")]:
            if len(pairs) == count or not row["score"]:
                break
            a, b = int(row["model"]), int(row["relative"])
            if models[a].digest != models[b].digest and seen.isdisjoint((a, b)):
                seen.update((a, b))
                pairs.append((models[a].name, models[b].name, float(row["score"])))
        return pairs

    def aligned_pairs(self, model: int, relative: int) -> tuple[Ints, list[Phrases]] | None:
        """Rows of two vertices, numbered in their graphs' order, and the evidence for each."""
        if (record := self._record(model, relative)) is None:
            return None
        pairs, evidence = record.unpacked()
        return pairs if record.first == self._keys[model] else pairs[:, ::-1], evidence

    def timed_out(self, model: int, relative: int) -> bool:
        record = self._record(model, relative)
        return record is not None and record.limit != FINISHED

    def alignment(self, model: str, relative: str) -> Alignment | None:
        numbers = self._results.index(model), self._results.index(relative)
        record, found = self._record(*numbers), self.aligned_pairs(*numbers)
        if record is None or found is None:
            return None
        ours, theirs = (list(self._results.graph(name)) for name in (model, relative))
        pairs = tuple((ours[v], theirs[x]) for v, x in found[0].tolist())
        paired_a, paired_b = {v for v, _ in pairs}, {x for _, x in pairs}
        return Alignment(
            pairs,
            tuple(v for v in ours if v not in paired_a),
            tuple(x for x in theirs if x not in paired_b),
            dict(zip(pairs, found[1], strict=True)),
            record.similarity,
        )

    def _record(self, model: int, relative: int) -> StoredAlignment | None:
        first, second = sorted((self._keys[model], self._keys[relative]))
        return self._records.get((first, second))

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.searchsorted(self.table["model"], np.arange(len(self._results.models) + 1))

    @cached_property
    def _keys(self) -> list[str]:
        return content_keys(self._results)

    @cached_property
    def _records(self) -> dict[tuple[str, str], StoredAlignment]:
        return read_alignments(self._results)
