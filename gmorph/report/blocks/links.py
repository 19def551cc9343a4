"""The figures that a model's card and arrows show: relatives, scores and distances."""

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gmorph.files.tables import read_tsv
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.results import Results


class RowsByModel:
    """The rows of a table, looked up by the model in one of its columns and kept in their order."""

    def __init__(self, rows: NDArray[np.void], column: str, models: int) -> None:
        self._rows = rows
        self._order = np.argsort(rows[column], kind="stable")
        self._starts = np.searchsorted(rows[column][self._order], np.arange(models + 1))

    def __getitem__(self, model: int) -> NDArray[np.void]:
        return self._rows[self._order[self._starts[model] : self._starts[model + 1]]]


class Links:
    """A table is a dictionary of columns, of which `model` is the other model's index."""

    def __init__(self, results: Results, evidence: Evidence, distances: DistanceMatrix, relatives: Relatives) -> None:
        self._distances, self._relatives = distances, relatives
        self._near = {
            frozenset(map(results.index, link)) for family in evidence.families for link in family.links
        }
        self._from = RowsByModel(evidence.ranking, "source", len(results.models))
        self._to = RowsByModel(evidence.ranking, "target", len(results.models))
        self._nearest = defaultdict(list)
        for row in read_tsv(results.outdir / "neighbours.tsv"):
            self._nearest[results.index(row["model"])].append(results.index(row["neighbour"]))

    def of(self, model: int) -> dict[str, Any]:
        relatives = self._relatives.of(model)
        others = relatives["relative"].tolist()
        return {
            "targets": _reductions(self._from[model], "target"),
            "sources": _reductions(self._to[model], "source"),
            "relatives": {
                "model": others,
                "score": _percent(relatives["score"]),
                "species": relatives["species"].tolist(),
                "reactions": relatives["reactions"].tolist(),
                "near": [int(frozenset((model, other)) in self._near) for other in others],
            },
            "nearest": self._nearest[model],
            "distances": self._bounds(model, sorted({*others, *self._nearest[model]})),
        }

    def _bounds(self, model: int, others: list[int]) -> dict[str, list[Any]]:
        """JSON has no infinity, so None stands for it."""
        table: dict[str, list[Any]] = {"model": others}
        for name, matrix in (("lower", self._distances.lower), ("upper", self._distances.upper)):
            bounds = matrix[model][others].tolist()
            table[name] = [None if bound == np.inf else int(bound) for bound in bounds]
        return table


def _reductions(rows: NDArray[np.void], other: str) -> dict[str, list[int]]:
    return {
        "model": rows[other].tolist(),
        "score": _percent(rows["score"]),
        "sameSpecies": rows["same_species"].tolist(),
        "strong": rows["strong"].astype(int).tolist(),
    }


def _percent(shares: NDArray[np.float64]) -> list[int]:
    return (100 * shares).round().astype(int).tolist()
