"""The data that report.html carries, as named blocks that page/data.js unpacks."""

import base64
import gzip
import json
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gmorph.report.pictures import palette
from gmorph.report.text import one_line
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.models.records import Model
from gmorph.repository.results import STATUS_NAMES, Results
from gmorph.repository.runs.shards import with_progress

# Checking a mapping takes time, and each vertex that it keeps takes a few bytes of the page.
_MOST_MAPPINGS = 50_000
_MOST_TARGET_VERTICES = 2_000_000
_BEST_OF_EACH_MODEL = 8
_LONGEST_TERM = 40

_BIOMODELS_ID = re.compile(r"(?:BIOMD|MODEL)\d{10}(?!\d)")


class Blocks:
    def __init__(self, results: Results, evidence: Evidence, distances: DistanceMatrix) -> None:
        self._results = results
        self._evidence = evidence
        self._distances = distances
        self._ranking = evidence.ranking

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Each block's name, and its content as base64 of gzip, which holds no markup."""
        yield "index", _packed(_json(self._index()))
        for name, matrix in self._matrices().items():
            yield name, _packed(matrix.tobytes())
        for model in with_progress(range(len(self._results.models)), "report"):
            yield f"model-{model}", _packed(_json(self._details(model)))

    def _index(self) -> dict[str, Any]:
        results, distances = self._results, self._distances
        return {
            "run": {
                "outdir": str(results.outdir),
                "statusNames": STATUS_NAMES,
                "reductions": len(self._ranking),
                "mappings": len(self._embedded),
                "colours": palette.MERGED,
            },
            "models": [self._summary(at, model) for at, model in enumerate(results.models)],
            "families": [
                {"name": family.name, "members": [results.index(name) for name in family.members]}
                for family in self._evidence.families
            ],
            "tree": {"leaves": distances.order, "joins": distances.linkage[:, :3].tolist()},
        }

    def _summary(self, at: int, model: Model) -> dict[str, Any]:
        vertices = self._evidence.named_graph(model.name).graph.nodes.values()
        species = (facts["name"] for facts in vertices if facts["label"] == "species")
        return {
            "name": model.name,
            "title": model.title.strip() or model.name,
            "species": model.species,
            "reactions": model.reactions,
            "arcs": model.arcs,
            "class": int(self._results.class_of[at]),
            "shape": model.digest,
            "link": biomodels_link(model),
            "nearest": [neighbour.model for neighbour in self._distances.neighbours(at)],
            "terms": sorted({one_line(name, _LONGEST_TERM) for name in species}),
        }

    def _matrices(self) -> dict[str, NDArray]:
        """By model, a row for each source; little-endian, as browsers are."""
        ranking = self._ranking
        return {
            "status": self._results.status.astype("u1"),
            "direct": self._direct.astype("u1"),
            "strong": self._by_pair(ranking["strong"], "u1"),
            "score": self._by_pair(np.round(100 * ranking["score"]), "u1"),
            "same-species": self._by_pair(ranking["same_species"], "<u4"),
            "upper": self._distances.upper.astype("<f4"),
            "lower": self._distances.lower.astype("<f4"),
        }

    def _by_pair(self, values: NDArray, dtype: str) -> NDArray:
        matrix = np.zeros(self._results.status.shape, dtype)
        matrix[self._ranking["source"], self._ranking["target"]] = values
        return matrix

    def _details(self, model: int) -> dict[str, Any]:
        names = self._results.names
        graph = self._evidence.named_graph(names[model]).graph
        number = {vertex: at for at, vertex in enumerate(graph)}
        targets = self._embedded["target"][self._embedded["source"] == model].tolist()
        return {
            "ids": list(graph),
            "names": [name for _, name in graph.nodes(data="name")],
            "captions": [
                (facts["name"].strip() or vertex) * (facts["label"] == "species")
                for vertex, facts in graph.nodes(data=True)
            ],
            "arcs": [(number[tail], number[head]) for tail, head in graph.edges],
            "refined": [at for at in targets if self._evidence.is_stored(names[model], names[at])],
            "images": {
                at: self._evidence.image(names[model], names[at]).tolist() for at in targets
            },
        }

    @cached_property
    def _direct(self) -> NDArray[np.bool_]:
        results = self._results
        covers = np.zeros(results.class_status.shape, np.bool_)
        covers[tuple(results.hasse.edges.T)] = True
        return covers[np.ix_(results.class_of, results.class_of)]

    @cached_property
    def _embedded(self) -> NDArray[np.void]:
        """The reductions whose mappings the page holds: those that a reader meets first."""
        rows = self._ranking
        place = np.minimum(_place_among(rows["source"]), _place_among(rows["target"]))
        direct = self._direct[rows["source"], rows["target"]]
        rows = rows[np.lexsort((~direct, place >= _BEST_OF_EACH_MODEL, ~rows["strong"]))]
        orders = np.array([model.species + model.reactions for model in self._results.models])
        return rows[orders[rows["target"]].cumsum() <= _MOST_TARGET_VERTICES][:_MOST_MAPPINGS]


def biomodels_link(model: Model) -> str | None:
    """The page of the BioModels entry that the file's name or the model's id names.

    Annotations will not do: they also name the entries that a model is derived from.
    """
    found = _BIOMODELS_ID.search(model.name) or _BIOMODELS_ID.search(model.sbml_id)
    return f"https://www.biomodels.org/{found[0]}" if found else None


def _place_among(keys: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each entry, how many equal entries come before it."""
    order = np.argsort(keys, kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return places


def _json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


def _packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()
