"""The Hasse diagram of a run as arrays, from which its files are streamed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.report.text import xml_safe
from gmorph.repository.mappings.ranking import Ranking
from gmorph.repository.matrices.statuses import Statuses
from gmorph.repository.results import UNKNOWN, Results

Indices = NDArray[np.intp]

_ARROWS_AT_ONCE = 1 << 16


class Box(NamedTuple):
    """A class. It is named after its first model."""

    name: str
    title: str
    models: list[str]
    species: int
    reactions: int
    inferred: tuple[str, ...] = ()  # its models with reactions that come from rate rules


class Diagram(NamedTuple):
    """`scores` and `strong` follow `arrows`. A score is NaN where a large run did not rank it."""

    boxes: list[Box]
    arrows: Indices
    scores: NDArray[np.float64]
    strong: NDArray[np.bool_]
    status: Statuses
    relation: str
    transitive: bool
    may_be_strong: frozenset[tuple[int, int]] = frozenset()  # arrows not searched to the end

    def undecided_targets(self, box: int) -> Indices:
        return np.flatnonzero(self.status[box] == UNKNOWN)

    def undecided_pairs_by_box(self) -> Indices:
        """Each pair counts at both of its ends."""
        counts = np.zeros(len(self.boxes), np.intp)
        for box in range(len(self.boxes)):
            targets = self.undecided_targets(box)
            counts[box] += len(targets)
            counts[targets] += 1
        return counts

    def rows(self, chosen: Indices) -> Iterator[tuple[int, int, float, bool]]:
        """The source, target, score and strength of some arrows."""
        for start in range(0, len(chosen), _ARROWS_AT_ONCE):
            part = chosen[start : start + _ARROWS_AT_ONCE]
            columns = *self.arrows[part].T, self.scores[part], self.strong[part]
            yield from zip(*(column.tolist() for column in columns), strict=True)


def diagram_of(results: Results, ranking: Ranking) -> Diagram:
    """An arrow has the best evidence among its two classes' models."""
    firsts = (results.models[results.index(members[0])] for members in results.classes)
    inferred = {model.name for model in results.models if model.inferred}
    boxes = [
        Box(
            xml_safe(first.name),
            xml_safe(first.title),
            [xml_safe(name) for name in members],
            first.species,
            first.reactions,
            tuple(xml_safe(name) for name in members if name in inferred),
        )
        for first, members in zip(firsts, results.classes, strict=True)
    ]
    keys = np.sort(results.hasse.edges.astype(np.int64) @ (len(boxes), 1))
    ranked = results.class_of[ranking["source"]] * len(boxes) + results.class_of[ranking["target"]]
    is_arrow = np.isin(ranked, keys)
    places = np.searchsorted(keys, ranked[is_arrow])
    scores, strong = np.full(len(keys), np.nan), np.zeros(len(keys), np.bool_)
    np.fmax.at(scores, places, ranking["score"][is_arrow])
    np.logical_or.at(strong, places, ranking["strong"][is_arrow])
    arrows = np.column_stack(np.divmod(keys, len(boxes)))
    facts = results.class_status, results.relation, results.transitive
    unsure = places[ranking["may_be_strong"][is_arrow] & ~strong[places]]
    may_be_strong = frozenset(map(tuple, arrows[unsure].tolist()))
    return Diagram(boxes, arrows, scores.round(3), strong, *facts, may_be_strong)
