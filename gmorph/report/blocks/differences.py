"""What differs between related models: in full for the closest, else as the run aligned them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import chain, combinations
from typing import Any

import networkx as nx
import numpy as np

from gmorph.alignment.aligner import align
from gmorph.alignment.changes.api import diff_aligned
from gmorph.alignment.network import Network
from gmorph.alignment.result import Alignment
from gmorph.report.blocks.arrows import Arrows, Pair
from gmorph.report.blocks.outlines import family_numbers
from gmorph.report.diff.data import aligned_data, model_data, pair_data
from gmorph.report.paths import Paths
from gmorph.report.scale import is_large
from gmorph.report.text import counted
from gmorph.repository.relatives.grouping import NEAR_SCORE
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import RELATIVES, sizes_of
from gmorph.repository.results import Results

# Work is counted in vertices and not timed, so that a run always gives the same report.
_WORK, _WORK_OF_A_LARGE_RUN = 60_000, 6000  # about 20 s and 2 s
_WORK_PER_PAIR = 60
_SHARE_WITHOUT_ALIGNING = 0.4
# The time limit is only a safety net. A timeout that suits a quick search would cut most pairs off.
_LEAST_SECONDS_PER_PAIR = 5
_LARGEST_EARLY_PAIR, _LARGEST_DISTANT_PAIR = 1000, 200  # vertices
_MOST_ROWS = 300
_PREPARED_MODELS = 50


class Differences:
    """A pair is held once: from its source if in full, and else from the first of its models."""

    def __init__(
        self,
        results: Results,
        relatives: Relatives,
        arrows: Arrows,
        families: list[list[int]],
        drawn: list[Pair],
    ) -> None:
        self._models, self._relatives, self._paths = results.models, relatives, Paths(results)
        others = _closest_first(results, relatives, arrows, families)
        pairs = chain(drawn, (arrows.downhill(*pair) for pair in others))
        self._in_full = _compared(results, arrows, pairs, 0 if is_large(results) else len(drawn))
        self._listed = defaultdict(set)
        for a, b in relatives.table[["model", "relative"]].tolist():
            if b not in self._in_full.get(a, ()) and a not in self._in_full.get(b, ()):
                self._listed[min(a, b)].add(max(a, b))

    def of(self, model: int, graph: nx.DiGraph) -> dict[str, Any]:
        pairs = self._in_full.pop(model, {})
        for other in sorted(self._listed[model]):
            if aligned := self._relatives.aligned_pairs(model, other):
                pairs[other] = aligned_data(aligned[0].tolist(), aligned[1])
        path = self._paths.of(self._models[model].path)
        return {"path": path, "model": model_data(graph), "pairs": pairs}


def _compared(
    results: Results, arrows: Arrows, pairs: Iterable[Pair], owed: int = 0
) -> dict[int, dict[int, Any]]:
    """The first pairs are `owed`, whatever their work.

    An arrow's differences follow its own mapping, so that its page tells one story.
    """

    @lru_cache(_PREPARED_MODELS)
    def prepared(model: int) -> Network:
        return Network(results.graph(results.names[model]))

    work_left: float = _WORK_OF_A_LARGE_RUN if is_large(results) else _WORK
    seconds = max(results.settings["timeout"], _LEAST_SECONDS_PER_PAIR)
    found: dict[int, dict[int, Any]] = defaultdict(dict)
    for number, (a, b) in enumerate(pairs):
        if work_left <= 0 and number >= owed:
            break
        if b in found[a]:
            continue
        networks, mapping = (prepared(a), prepared(b)), arrows.mapping(a, b)
        work = _WORK_PER_PAIR + sum(len(network.graph) for network in networks)
        work_left -= work * (_SHARE_WITHOUT_ALIGNING if mapping else 1)
        alignment = _as_alignment(*networks, mapping) if mapping else align(*networks, seconds)
        found[a][b] = pair_data(diff_aligned(*networks, alignment), _MOST_ROWS)
        if (near := arrows.near_reduction(a, b)) is not None and near.exceptions:
            exceptions = counted(len(near.exceptions), "exception")
            found[a][b]["verdict"] = f"B is a near reduction of A, with {exceptions}."
    return found


def _as_alignment(a: Network, b: Network, mapping: dict[Hashable, Hashable]) -> Alignment:
    reached = set(mapping.values())
    only_a = tuple(vertex for vertex in a.graph if vertex not in mapping)
    only_b = tuple(vertex for vertex in b.graph if vertex not in reached)
    # The similarity is only told of a mapping that deletes and merges nothing.
    return Alignment(tuple(mapping.items()), only_a, only_b, {}, similarity=1)


def _closest_first(
    results: Results, relatives: Relatives, arrows: Arrows, families: list[list[int]]
) -> Iterator[Pair]:
    """Pairs may repeat. In each kind a family's pairs come together, to meet prepared models."""
    family_of = family_numbers(results, families) % (len(families) + 1)

    def by_family(rows: np.ndarray, first: str, second: str) -> list[Pair]:
        return rows[np.argsort(family_of[rows[first]], kind="stable")][[first, second]].tolist()

    table, sizes = relatives.table, sizes_of(results.models)
    is_near, size = table["score"] >= NEAR_SCORE, sizes[table["model"]] + sizes[table["relative"]]
    # A genome-scale pair takes as long as fifty others, so it waits for them.
    for rank in (1, 2, 3, RELATIVES):
        chosen = is_near & (table["rank"] <= rank) & (size <= _LARGEST_EARLY_PAIR)
        yield from by_family(table[chosen], "model", "relative")
        if rank == 1:
            yield from by_family(arrows.table, "source", "target")
    yield from by_family(table[is_near], "model", "relative")
    for members in reversed(families):
        yield from combinations(members, 2)
    yield from by_family(table[size <= _LARGEST_DISTANT_PAIR], "model", "relative")
