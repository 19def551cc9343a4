"""The evidence that a reduction is more than a coincidence of shape."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.weights import key_weights
from gmorph.graphs.packed import DELETED, Ints
from gmorph.reductions.named_graph import NamedGraph
from gmorph.repository.results import YES, Results

Floats = NDArray[np.float64]
Ranking = NDArray[np.void]

ROW = np.dtype(
    [
        ("source", np.int32),
        ("target", np.int32),
        ("survival", np.float64),
        ("same_species", np.int32),
        ("identity", np.float64),
        ("score", np.float64),
        ("strong", np.bool_),
        ("searched", np.bool_),
        # What the figures could be, until the search for the best mapping has come to its end.
        ("score_upper", np.float64),
        ("may_be_strong", np.bool_),
    ]
)

# A reduction is strong by its species, or by its shape alone: large graphs of nearly one size
# do not reduce to each other by chance.
_STRONG_IDENTITY, _STRONG_SPECIES, _STRONG_SCORE = 0.5, 2, 0.45
_CLOSE_SURVIVAL, _CLOSE_VERTICES = 0.8, 30
# A huge model holds the species of many small ones, and must not join them all.
_LEAST_SURVIVAL = 0.1

MOST_RANKED = 1_000_000


class Assessor:
    """Works out the evidence for a run's yes pairs. `named_graphs` are its models, in order."""

    def __init__(self, results: Results, named_graphs: Iterable[NamedGraph]) -> None:
        self._results = results
        self._weights: list[list[dict[str, float]]] = []
        self._having = defaultdict(list)
        for model, graph in enumerate(named_graphs):
            self._weights.append([key_weights(one) for one in graph.identities])
            for key in graph.holders:
                self._having[key].append(model)
        self._vertices = np.array([model.species + model.reactions for model in results.models])
        self._species = np.array([model.species for model in results.models])

    def optimistic_rows(self) -> Ranking:
        """A row for each yes pair, as if every species that both have could keep its identity.

        If there are too many to rank, only those between relatives, or that may be strong.
        """
        results, parts = self._results, []
        related = _related(results) if results.counts["yes"] > MOST_RANKED else None
        for target in range(len(results.models)):
            rows = self.rows_to(target)
            if related is not None:
                rows = rows[rows["strong"] | np.isin(rows["source"], related[target])]
            parts.append(rows)
        return np.concatenate(parts)

    def rows_to(self, target: int) -> Ranking:
        """The optimistic rows of every model that reduces to this one."""
        sources = np.flatnonzero(self._results.status[:, target] == YES)
        sources = sources[sources != target]
        rows = np.zeros(len(sources), ROW)
        rows["source"], rows["target"] = sources, target
        rows["survival"] = self._vertices[target] / self._vertices[sources]
        self._score(rows, self._shared_with(target)[sources])
        return rows

    def assessed(self, optimistic: Ranking, images: Iterable[Ints]) -> Ranking:
        """The rows with the figures of their actual mappings."""
        rows, weights = optimistic.copy(), np.zeros(len(optimistic))
        for i, image in enumerate(images):
            kept = self._kept(rows["source"][i], rows["target"][i], image)
            rows["same_species"][i], weights[i] = len(kept), sum(kept.values())
        self._score(rows, weights)
        return rows

    def _shared_with(self, target: int) -> Floats:
        """For each model, the weight of the target's species that it has too."""
        total = np.zeros(len(self._weights))
        for weights in filter(None, self._weights[target]):
            heaviest = np.zeros_like(total)
            for key in sorted(weights, key=weights.__getitem__):
                heaviest[self._having[key]] = weights[key]
            total += heaviest
        return total

    def _kept(self, source: int, target: int, image: Ints) -> dict[int, float]:
        """The weight of each target species that has a preimage with the same identity."""
        kept: dict[int, float] = {}
        for own, x in zip(self._weights[source], image.tolist(), strict=True):
            if own and x != DELETED:
                others = self._weights[target][x]
                for key in own.keys() & others.keys():
                    kept[x] = max(kept.get(x, 0), min(own[key], others[key]))
        return kept

    def _score(self, rows: Ranking, weight: Floats) -> None:
        identity, survival = weight / self._species[rows["target"]], rows["survival"]
        score = (2 * identity + survival) / 3
        by_species = (
            (identity >= _STRONG_IDENTITY) & (weight >= _STRONG_SPECIES) & (score >= _STRONG_SCORE)
        )
        large = self._vertices[rows["target"]] >= _CLOSE_VERTICES
        rows["identity"], rows["score"] = identity, score
        rows["strong"] = (by_species & (survival >= _LEAST_SURVIVAL)) | (
            large & (survival >= _CLOSE_SURVIVAL)
        )


def _related(results: Results) -> dict[int, list[int]]:
    related = defaultdict(list)
    for model, relative in np.load(results.file("relatives"))[["model", "relative"]].tolist():
        related[model].append(relative)
        related[relative].append(model)
    return related


def best_first(rows: Ranking) -> Ranking:
    order = (rows["target"], rows["source"], -rows["same_species"], -rows["score"].round(9))
    return rows[np.lexsort(order)]
