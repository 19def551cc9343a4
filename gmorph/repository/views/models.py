"""A run's models, and the classes between which its pairs are searched."""

import json
import zipfile
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SettingError
from gmorph.graphs.packed import Ints, PackedGraph, from_arcs
from gmorph.repository.store.graphs import read_graphs
from gmorph.repository.views.folder import FolderView
from gmorph.repository.views.records import Model, Skipped, graph_from_json


class ModelsView(FolderView):
    @cached_property
    def models(self) -> list[Model]:
        """A record of each model that was read."""
        return [Model(**record) for record in self._collated["models"]]

    @cached_property
    def skipped(self) -> list[Skipped]:
        """A record of each file that could not be used, with the reason."""
        return [Skipped(**record) for record in self._collated["skipped"]]

    @cached_property
    def names(self) -> list[str]:
        """The models' names, as the tables have them."""
        return [model.name for model in self.models]

    def index(self, name: str) -> int:
        """A model's place in `names`, `models` and `status`."""
        if name in self._indices:
            return self._indices[name]
        for skipped in self.skipped:
            if skipped.name == name:
                raise SettingError(f"{name} was skipped: {skipped.reason}")
        hint = "".join(f"; did you mean {near}?" for near in get_close_matches(name, self.names, 1))
        raise SettingError(f"{self.outdir} has no model named {name}{hint}")

    def graph(self, name: str) -> nx.DiGraph:
        """A new copy of the model's graph, as it was read."""
        batch = self.models[self.index(name)].batch
        with self._reading("batches", batch) as path:
            if batch not in self._batches:
                self._batches[batch] = zipfile.ZipFile(path)
            return graph_from_json(self._batches[batch].read(f"{self._members[name]}.json"))

    def network(self, name: str) -> nx.DiGraph:
        """As `graph`, without the rate laws and values, which take most of its memory."""
        graph = self.graph(name)
        graph.graph.pop("quantities", None)
        return graph

    def position(self, name: str) -> Ints:
        """The number in the class graph of each of the model's vertices."""
        return self._positions[self.index(name)]

    def packed(self, name: str) -> PackedGraph:
        """The model's graph, packed in its own vertex order."""
        position = self.position(name)
        labels, tails, heads = self.class_graphs[self.class_of[self.index(name)]]
        vertex = np.argsort(position).astype(np.int32)
        return from_arcs(labels[position], np.column_stack((vertex[tails], vertex[heads])))

    # Classes

    @cached_property
    def class_keys(self) -> list[str]:
        """What the store knows each class by."""
        return list(dict.fromkeys(self._collated["keys"]))

    @cached_property
    def classes(self) -> list[list[str]]:
        """The names of each class's models."""
        return self._grouped(self._collated["keys"])

    @cached_property
    def class_of(self) -> NDArray[np.intp]:
        """The class of each model."""
        numbers = {key: number for number, key in enumerate(self.class_keys)}
        return np.array([numbers[key] for key in self._collated["keys"]])

    @cached_property
    def class_digests(self) -> list[str]:
        """The digest of each class's canonical graph."""
        return [self.models[self.index(members[0])].digest for members in self.classes]

    @cached_property
    def class_graphs(self) -> list[PackedGraph]:
        """Each class's canonical graph."""
        graphs = read_graphs(self.store)
        if not graphs.keys() >= set(self.class_digests):
            raise self._lost(self.store)
        return [graphs[digest] for digest in self.class_digests]

    @cached_property
    def duplicates(self) -> list[list[str]]:
        """The groups of two or more isomorphic models."""
        groups = self._grouped([model.digest for model in self.models])
        return [members for members in groups if len(members) > 1]

    @cached_property
    def _batches(self) -> dict[int, zipfile.ZipFile]:
        return {}

    @cached_property
    def _collated(self) -> dict[str, Any]:
        with self._reading("models") as path:
            return json.loads(path.read_bytes())

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def _members(self) -> dict[str, int]:
        return {entry["name"]: number for number, entry in enumerate(self.manifest["inputs"])}

    @cached_property
    def _positions(self) -> list[Ints]:
        return [np.array(position, np.int32) for position in self._collated["positions"]]

    def _class_pair(self, source: str, target: str) -> tuple[int, int]:
        return int(self.class_of[self.index(source)]), int(self.class_of[self.index(target)])

    def _grouped(self, keys: list[str]) -> list[list[str]]:
        groups: dict[str, list[str]] = {}
        for key, name in zip(keys, self.names, strict=True):
            groups.setdefault(key, []).append(name)
        return list(groups.values())
