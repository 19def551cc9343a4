"""The distance matrix of a run: its view for later stages, and its output files."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.common import Metric, normalised
from gmorph.files.atomic import replacing, write_json, write_text
from gmorph.files.tables import write_tsv
from gmorph.repository.distances.clustering import Linkage, average_linkage, leaf_order, newick
from gmorph.repository.distances.knowledge import DistanceKnowledge
from gmorph.repository.results import Results

Floats = NDArray[np.float64]

NEIGHBOURS = 10
_DECIMALS = 4


class Neighbour(NamedTuple):
    model: int
    proved: bool  # no model of a later rank can be nearer, wherever the true distances lie


class DistanceMatrix:
    """Proved bounds on the distance between each two models, by model index."""

    def __init__(self, results: Results) -> None:
        self.metric: Metric = results.settings["metric"]
        with np.load(results.file("distances")) as stored:
            self.lower: Floats = stored["lower"].astype(float)
            self.upper: Floats = stored["upper"].astype(float)
        orders = np.array([model.species + model.reactions for model in results.models])
        self._total_order = np.add.outer(orders, orders)
        self.exact = self.lower == self.upper
        self.normalised_lower = normalised(self.lower, self._total_order)
        self.normalised_upper = normalised(self.upper, self._total_order)

    @cached_property
    def linkage(self) -> Linkage:
        return average_linkage(self.normalised_upper)

    @cached_property
    def order(self) -> list[int]:
        """The models as the leaves of the clustering."""
        return leaf_order(self.linkage)

    def neighbours(self, model: int) -> list[Neighbour]:
        """The nearest models by best known normalised distance; none that is infinitely far."""
        lower, upper = self.normalised_lower[model], self.normalised_upper[model]
        ranked = np.lexsort((lower, upper))
        ranked = ranked[(ranked != model) & np.isfinite(self.upper[model, ranked])]
        return [
            Neighbour(int(other), bool(upper[other] <= lower[ranked[rank:]].min(initial=1)))
            for rank, other in enumerate(ranked[:NEIGHBOURS], 1)
        ]

    @cached_property
    def summary(self) -> dict[str, str | int | float]:
        """Counts over unordered pairs, and the mean of (upper - lower) / (|G| + |H|)."""
        pairs = np.triu(np.ones_like(self.exact), 1)
        bounded = pairs & ~self.exact
        gaps = (self.upper[bounded] - self.lower[bounded]) / self._total_order[bounded]
        return {
            "metric": self.metric,
            "pairs": int(pairs.sum()),
            "exact": int((pairs & self.exact).sum()),
            "mean_gap": float(gaps.sum() / max(pairs.sum(), 1)),
        }


def write_distances(results: Results, **files: Path) -> None:
    """Gather all that is known about the distances, and write every file about them."""
    known = DistanceKnowledge(results)
    by_model = np.ix_(known.graph_of_model, known.graph_of_model)
    lower, upper = known.update()
    with replacing(files["distances"]) as temporary:
        np.savez(temporary, lower=lower[by_model], upper=upper[by_model])

    matrix, names = DistanceMatrix(results), results.names
    for file, values in {
        "upper": matrix.upper,
        "lower": matrix.lower,
        "normalised_upper": matrix.normalised_upper,
        "normalised_lower": matrix.normalised_lower,
    }.items():
        rows = ([name, *row] for name, row in zip(names, _texts(values), strict=True))
        write_tsv(files[file], ["model", *names], rows)
    write_tsv(files["neighbours"], _NEIGHBOUR_COLUMNS, _neighbour_rows(matrix, names))
    write_text(files["clustering"], newick(matrix.linkage, names) + "\n")
    write_json(files["summary"], matrix.summary)


_NEIGHBOUR_COLUMNS = (
    *("model", "rank", "neighbour", "normalised", "normalised_lower"),
    *("distance", "distance_lower", "exact", "rank_proved"),
)


def _neighbour_rows(matrix: DistanceMatrix, names: list[str]) -> Iterator[tuple[object, ...]]:
    columns = matrix.normalised_upper, matrix.normalised_lower, matrix.upper, matrix.lower
    for model, name in enumerate(names):
        for rank, (other, proved) in enumerate(matrix.neighbours(model), 1):
            values = (_text(column[model, other]) for column in columns)
            flags = ("yes" if flag else "no" for flag in (matrix.exact[model, other], proved))
            yield name, rank, names[other], *values, *flags


def _text(value: float) -> str:
    return np.format_float_positional(value, _DECIMALS, trim="-")


def _texts(values: Floats) -> list[list[str]]:
    """Each distinct value is formatted once, as a million cells hold few."""
    distinct, positions = np.unique(values, return_inverse=True)
    texts = np.array([_text(value) for value in distinct], object)
    return texts[positions.reshape(values.shape)].tolist()
