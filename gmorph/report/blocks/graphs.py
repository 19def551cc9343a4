"""Each model's reaction graph, and the mappings from it that the page holds."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.reductions.near.result import NearReduction
from gmorph.report.blocks.arrows import Arrows, Pair
from gmorph.report.blocks.links import RowsByModel
from gmorph.report.blocks.verdicts import Verdicts
from gmorph.report.scale import is_large
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.mappings.ranking import Ranking
from gmorph.repository.results import Results

# Checking a mapping takes time, and each vertex that it keeps takes a few bytes of the page.
_MOST_MAPPINGS = 20_000
_MOST_NEAR_MAPPINGS = 5000
_MOST_MAPPINGS_OF_A_LARGE_RUN = 1000
_MOST_TARGET_VERTICES = 2_000_000
_BEST_OF_EACH_MODEL = 8


class Graphs:
    def __init__(
        self, evidence: Evidence, verdicts: Verdicts, arrows: Arrows, drawn: list[Pair]
    ) -> None:
        results = evidence.results
        self._results, self._evidence, self._arrows = results, evidence, arrows
        held = _met_first(results, evidence.ranking, verdicts, drawn)
        self._held = RowsByModel(held, "source", len(results.models))
        near = arrows.near[np.lexsort((~arrows.near["better"], ~_among(arrows.near, drawn)))]
        most = _MOST_MAPPINGS_OF_A_LARGE_RUN if is_large(results) else _MOST_NEAR_MAPPINGS
        self._near = RowsByModel(near[:most], "source", len(results.models))

    def of(self, model: int, graph: nx.DiGraph) -> dict[str, Any]:
        names, evidence = self._results.names, self._evidence
        targets = self._held[model]["target"].tolist()
        number = {vertex: at for at, vertex in enumerate(graph)}
        vertices = graph.nodes.values()
        images, judgements = {}, {}
        for at in targets:
            if judged := evidence.judged(names[model], names[at]):
                judgements[at] = judged.verdicts.tolist()
            image = judged.image if judged else evidence.image(names[model], names[at])
            images[at] = image.tolist()
        near = self._near[model]["target"].tolist()
        return {
            "ids": list(graph),
            "names": [facts["name"] for facts in vertices],
            "isSpecies": [int(facts["label"] == "species") for facts in vertices],
            "inferred": [at for at, facts in enumerate(vertices) if facts.get("inferred")],
            "arcs": [(number[tail], number[head]) for tail, head in graph.edges],
            "refined": [at for at in targets if evidence.is_stored(names[model], names[at])],
            "images": images,
            "verdicts": judgements,
            "near": {at: _near_data(self._arrows.near_reduction(model, at)) for at in near},
        }


def _near_data(near: NearReduction | None) -> dict[str, Any] | None:
    """The target's vertices go by id, so that its graph need not be read here."""
    return (
        None
        if near is None
        else {
            "mapping": near.mapping,
            "exceptions": [
                {
                    "text": exception.text,
                    "vertices": [exception.source_vertices, exception.target_vertices],
                    "arcs": [exception.source_arcs, exception.target_arcs],
                }
                for exception in near.exceptions
            ],
        }
    )


def _among(rows: NDArray[np.void], pairs: list[Pair]) -> NDArray[np.bool_]:
    keys = rows["source"].astype(np.int64) << 32 | rows["target"]
    return np.isin(keys, [source << 32 | target for source, target in pairs])


def _met_first(results: Results, rows: Ranking, verdicts: Verdicts, drawn: list[Pair]) -> Ranking:
    """Those drawn, the strong, each model's best, and then the Hasse diagram's, while they fit."""
    place = np.minimum(_place_among(rows["source"]), _place_among(rows["target"]))
    direct = verdicts.are_direct(rows["source"], rows["target"])
    most = _MOST_MAPPINGS_OF_A_LARGE_RUN if is_large(results) else _MOST_MAPPINGS
    lateness = (~direct, place >= _BEST_OF_EACH_MODEL, ~rows["strong"], ~_among(rows, drawn))
    rows = rows[np.lexsort(lateness)[:most]]
    orders = np.array([model.species + model.reactions for model in results.models])
    return rows[orders[rows["target"]].cumsum() <= _MOST_TARGET_VERTICES]


def _place_among(keys: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each entry, how many equal entries come before it."""
    order = np.argsort(keys, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return places
