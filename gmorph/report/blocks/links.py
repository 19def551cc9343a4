"""The figures that a model's card and arrows show: relatives, scores and distances."""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gmorph.files.tables import read_tsv
from gmorph.reductions.chance.trials import RARE, Significance
from gmorph.report.blocks.arrows import Arrows
from gmorph.repository.distances.matrix import DistanceMatrix, Row
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.mappings.ranking import Ranking
from gmorph.repository.relatives.ranked import Relatives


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

    def __init__(
        self, evidence: Evidence, distances: DistanceMatrix, relatives: Relatives, arrows: Arrows
    ) -> None:
        results, self._relatives = evidence.results, relatives
        self._names, self._chances = results.names, evidence.chances
        self._close = {
            frozenset(map(results.index, link))
            for family in evidence.families
            for link in family.links
        }
        self._from = RowsByModel(evidence.ranking, "source", len(results.models))
        self._to = RowsByModel(evidence.ranking, "target", len(results.models))
        self._near_from = RowsByModel(arrows.near, "source", len(results.models))
        self._near_to = RowsByModel(arrows.near, "target", len(results.models))
        self._nearest = defaultdict(list)
        for row in read_tsv(results.outdir / "neighbours.tsv"):
            self._nearest[results.index(row["model"])].append(results.index(row["neighbour"]))
        # Picking cells out of the mapped matrices would draw all of both into memory.
        self._bounds = [self._listed_bounds(row) for row in distances.rows()]

    def of(self, model: int) -> dict[str, Any]:
        relatives = self._relatives.of(model)
        others = relatives["relative"].tolist()
        return {
            "targets": self._reductions(self._from[model], "target"),
            "sources": self._reductions(self._to[model], "source"),
            "nearTargets": _near(self._near_from[model], "target"),
            "nearSources": _near(self._near_to[model], "source"),
            "relatives": {
                "model": others,
                "score": _percent(relatives["score"]),
                "species": relatives["species"].tolist(),
                "reactions": relatives["reactions"].tolist(),
                "close": [int(frozenset((model, other)) in self._close) for other in others],
            },
            "nearest": self._nearest[model],
            "distances": self._bounds[model],
        }

    def _reductions(self, rows: Ranking, other: str) -> dict[str, list[Any]]:
        names = self._names
        return {
            "model": rows[other].tolist(),
            "score": _percent(rows["score"]),
            "sameSpecies": rows["same_species"].tolist(),
            "unlike": rows["unlike"].tolist(),
            "scoreUpper": _percent(rows["score_upper"]),
            "mayBeStrong": rows["may_be_strong"].astype(int).tolist(),
            "strong": rows["strong"].astype(int).tolist(),
            "chance": [
                _chance(self._chances.of(names[source], names[target])) if strong else None
                for source, target, strong in rows[["source", "target", "strong"]].tolist()
            ],
        }

    def _listed_bounds(self, row: Row) -> dict[str, list[Any]]:
        """JSON has no infinity, so None stands for it."""
        relatives = self._relatives.of(row.model)["relative"].tolist()
        others = sorted({*relatives, *self._nearest[row.model]})
        return {"model": others} | {
            name: [None if bound == np.inf else int(bound) for bound in bounds[others].tolist()]
            for name, bounds in (("lower", row.lower), ("upper", row.upper))
        }


def _near(rows: NDArray[np.void], other: str) -> dict[str, list[Any]]:
    return {
        "model": rows[other].tolist(),
        "exceptions": rows["exceptions"].tolist(),
        "isDrawn": rows["better"].astype(int).tolist(),
    }


@cache
def _chance(found: Significance | None) -> dict[str, Any] | None:
    if found is None:
        return None
    kind = "rare" if found.upper <= RARE else "common" if found.lower > RARE else "open"
    counts = {"yes": found.yes, "unknown": found.unknown, "trials": found.trials}
    return counts | {"interval": found.rounded(), "kind": kind}


def _percent(shares: NDArray[np.float64]) -> list[int]:
    return (100 * shares).round().astype(int).tolist()
