"""Each model's reaction graph, and the mappings from it that the page holds."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.report.blocks.links import RowsByModel
from gmorph.report.blocks.verdicts import Verdicts
from gmorph.report.scale import is_large
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.mappings.ranking import Ranking
from gmorph.repository.results import Results

# Checking a mapping takes time, and each vertex that it keeps takes a few bytes of the page.
_MOST_MAPPINGS = 20_000
_MOST_MAPPINGS_OF_A_LARGE_RUN = 1000
_MOST_TARGET_VERTICES = 2_000_000
_BEST_OF_EACH_MODEL = 8


class Graphs:
    def __init__(self, results: Results, evidence: Evidence, verdicts: Verdicts) -> None:
        self._results, self._evidence = results, evidence
        held = _met_first(results, evidence.ranking, verdicts)
        self._held = RowsByModel(held, "source", len(results.models))

    def of(self, model: int, graph: nx.DiGraph) -> dict[str, Any]:
        names, evidence = self._results.names, self._evidence
        targets = self._held[model]["target"].tolist()
        number = {vertex: at for at, vertex in enumerate(graph)}
        vertices = graph.nodes.values()
        return {
            "ids": list(graph),
            "names": [facts["name"] for facts in vertices],
            "isSpecies": [int(facts["label"] == "species") for facts in vertices],
            "inferred": [at for at, facts in enumerate(vertices) if facts.get("inferred")],
            "arcs": [(number[tail], number[head]) for tail, head in graph.edges],
            "refined": [at for at in targets if evidence.is_stored(names[model], names[at])],
            "images": {at: evidence.image(names[model], names[at]).tolist() for at in targets},
        }


def _met_first(results: Results, rows: Ranking, verdicts: Verdicts) -> Ranking:
    """The strong reductions, then each model's best, then the Hasse diagram's, while they fit."""
    place = np.minimum(_place_among(rows["source"]), _place_among(rows["target"]))
    direct = verdicts.are_direct(rows["source"], rows["target"])
    most = _MOST_MAPPINGS_OF_A_LARGE_RUN if is_large(results) else _MOST_MAPPINGS
    rows = rows[np.lexsort((~direct, place >= _BEST_OF_EACH_MODEL, ~rows["strong"]))[:most]]
    orders = np.array([model.species + model.reactions for model in results.models])
    return rows[orders[rows["target"]].cumsum() <= _MOST_TARGET_VERTICES]


def _place_among(keys: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each entry, how many equal entries come before it."""
    order = np.argsort(keys, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return places
