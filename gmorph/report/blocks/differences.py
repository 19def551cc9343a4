"""What differs between related models: in full for the closest, else as the run aligned them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any

import networkx as nx
import numpy as np

from gmorph.alignment.aligner import align
from gmorph.alignment.changes.api import diff_aligned
from gmorph.alignment.network import Network
from gmorph.report.diff.data import aligned_data, model_data, pair_data
from gmorph.report.paths import Paths
from gmorph.report.scale import is_large
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.relatives.grouping import NEAR_SCORE
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import RELATIVES, sizes_of
from gmorph.repository.results import Results

Pair = tuple[int, int]

# Work is counted in vertices and not timed, so that a run always gives the same report.
_WORK, _WORK_OF_A_LARGE_RUN = 85_000, 6000  # about 30 s and 2 s
_WORK_PER_PAIR = 60
# The time limit is only a safety net. A timeout that suits a quick search would cut most pairs off.
_LEAST_SECONDS_PER_PAIR = 5
_LARGEST_EARLY_PAIR, _LARGEST_DISTANT_PAIR = 1000, 200  # vertices
_MOST_ROWS = 300
_PREPARED_MODELS = 50


class Differences:
    """A pair is held once, from the model whose name comes first, which is often the older."""

    def __init__(self, results: Results, evidence: Evidence, relatives: Relatives) -> None:
        self._models, self._relatives = results.models, relatives
        self._paths = Paths(results)
        self._in_full = _compared(results, _closest_first(results, evidence, relatives))
        self._listed = defaultdict(set)
        for a, b in relatives.table[["model", "relative"]].tolist():
            self._listed[min(a, b)].add(max(a, b))

    def of(self, model: int, graph: nx.DiGraph) -> dict[str, Any]:
        pairs = self._in_full.pop(model, {})
        for other in sorted(self._listed[model] - pairs.keys()):
            if aligned := self._relatives.aligned_pairs(model, other):
                pairs[other] = aligned_data(aligned[0].tolist(), aligned[1])
        return {
            "path": self._paths.of(self._models[model].path),
            "model": model_data(graph),
            "pairs": pairs,
        }


def _compared(results: Results, pairs: Iterator[Pair]) -> dict[int, dict[int, Any]]:
    @lru_cache(_PREPARED_MODELS)
    def prepared(model: int) -> Network:
        return Network(results.graph(results.names[model]))

    work_left = _WORK_OF_A_LARGE_RUN if is_large(results) else _WORK
    seconds = max(results.settings["timeout"], _LEAST_SECONDS_PER_PAIR)
    found: dict[int, dict[int, Any]] = defaultdict(dict)
    for a, b in map(sorted, pairs):
        if work_left <= 0:
            break
        if b not in found[a]:
            networks = prepared(a), prepared(b)
            work_left -= _WORK_PER_PAIR + sum(len(network.graph) for network in networks)
            diff = diff_aligned(*networks, align(*networks, seconds))
            found[a][b] = pair_data(diff, _MOST_ROWS)
    return found


def _closest_first(results: Results, evidence: Evidence, relatives: Relatives) -> Iterator[Pair]:
    """Pairs may repeat. In each kind a family's pairs come together, to meet prepared models."""
    families = [[results.index(name) for name in family.members] for family in evidence.families]
    family_of = np.full(len(results.models), len(families))
    for number, members in enumerate(families):
        family_of[members] = number

    def by_family(rows: np.ndarray, first: str, second: str) -> list[Pair]:
        return rows[np.argsort(family_of[rows[first]], kind="stable")][[first, second]].tolist()

    table, sizes = relatives.table, sizes_of(results.models)
    is_near, size = table["score"] >= NEAR_SCORE, sizes[table["model"]] + sizes[table["relative"]]
    # A genome-scale pair takes as long as fifty others, so it waits for them.
    for rank in (1, 2, 3, RELATIVES):
        chosen = is_near & (table["rank"] <= rank) & (size <= _LARGEST_EARLY_PAIR)
        yield from by_family(table[chosen], "model", "relative")
    yield from by_family(evidence.ranking[evidence.ranking["strong"]], "source", "target")
    yield from by_family(table[is_near], "model", "relative")
    for members in reversed(families):
        yield from combinations(members, 2)
    yield from by_family(table[size <= _LARGEST_DISTANT_PAIR], "model", "relative")
