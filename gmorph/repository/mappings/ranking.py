"""The evidence that a reduction is more than a coincidence of shape."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.weights import key_weights
from gmorph.graphs.packed import Ints
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.sameness import UNLIKE, Verdicts, unmixed
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import sizes_of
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
        ("unlike", np.int32),
    ]
)

# A reduction is strong by its species, or by its shape alone: large graphs of nearly one size
# do not reduce to each other by chance.
_STRONG_IDENTITY, _STRONG_SPECIES, _STRONG_SCORE = 0.5, 2, 0.45
_CLOSE_SURVIVAL, _CLOSE_VERTICES = 0.8, 30
# A huge model holds the species of many small ones, and must not join them all.
_LEAST_SURVIVAL = 0.1

# A strong reduction has at most this many unlike merges for each species of its target.
_MOST_UNLIKE = 1 / 25

MOST_RANKED = 1_000_000


class Judged(NamedTuple):
    image: Ints
    verdicts: Verdicts
    weight: float


class Assessor:
    """Works out the evidence for a run's yes pairs. `named_graphs` are its models, in order."""

    def __init__(
        self, results: Results, named_graphs: Iterable[NamedGraph], relatives: Relatives
    ) -> None:
        self._results = results
        self._weights: list[list[dict[str, float]]] = []
        self._having = defaultdict(list)
        for model, graph in enumerate(named_graphs):
            self._weights.append([key_weights(one) for one in graph.identities])
            for key in graph.holders:
                self._having[key].append(model)
        self._total_weights = [sum(max(w.values()) for w in own if w) for own in self._weights]
        # How many species the alignment pairs, for each model and each of its relatives.
        self._aligned: dict[int, dict[int, int]] = defaultdict(dict)
        for a, b, species in relatives.table[["model", "relative", "species"]].tolist():
            self._aligned[a][b] = self._aligned[b][a] = species
        self._vertices = sizes_of(results.models)
        self._species = np.array([model.species for model in results.models])

    def optimistic_rows(self) -> Ranking:
        """A row for each yes pair, as if every species that both have could keep its identity.

        If there are too many to rank, only those between relatives, or that may be strong.
        """
        results, parts = self._results, []
        for target in range(len(results.models)):
            rows = self.rows_to(target)
            if results.counts["yes"] > MOST_RANKED:
                rows = rows[rows["strong"] | np.isin(rows["source"], list(self._aligned[target]))]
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

    def assessed(self, optimistic: Ranking, mappings: Iterable[Judged | None]) -> Ranking:
        """The rows with the figures of their actual mappings, where those have been judged."""
        rows, weights = optimistic.copy(), np.zeros(len(optimistic))
        is_judged = np.zeros(len(rows), np.bool_)
        for i, judged in enumerate(mappings):
            if judged:
                rows["same_species"][i] = len(unmixed(judged.image, judged.verdicts))
                rows["unlike"][i] = np.count_nonzero(judged.verdicts == UNLIKE)
                weights[i], is_judged[i] = judged.weight, True
        self._score(rows, weights)
        rows["strong"] &= is_judged | (optimistic["identity"] == 0)
        return rows

    def _shared_with(self, target: int) -> Floats:
        """For each model, the weight of the target's species that it names or aligns alike."""
        total = np.zeros(len(self._weights))
        for weights in filter(None, self._weights[target]):
            heaviest = np.zeros_like(total)
            for key in sorted(weights, key=weights.__getitem__):
                heaviest[self._having[key]] = weights[key]
            total += heaviest
        for other, species in self._aligned[target].items():
            most = min(species, self._total_weights[target], self._total_weights[other])
            total[other] = max(total[other], most)
        return total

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
        rows["strong"] &= rows["unlike"] <= _MOST_UNLIKE * self._species[rows["target"]]


def best_first(rows: Ranking) -> Ranking:
    order = (rows["target"], rows["source"], -rows["same_species"], -rows["score"].round(9))
    return rows[np.lexsort(order)]
