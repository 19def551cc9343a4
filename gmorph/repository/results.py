"""A read-only view of a run."""

import json
import zipfile
from collections.abc import Hashable, Mapping
from difflib import get_close_matches
from functools import cached_property, reduce
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.errors import GmorphError, InputError, SettingError
from gmorph.graphs.check import Relation, require_valid
from gmorph.graphs.packed import Ints, PackedGraph, compose, from_arcs, named_mapping
from gmorph.reductions.constraints import Constraints
from gmorph.repository.models.records import Model, Skipped, graph_from_json
from gmorph.repository.pairs.hierarchy import Hasse, hasse_diagram
from gmorph.repository.pairs.inference import chain
from gmorph.repository.pairs.statuses import NO, STATUS_NAMES, UNKNOWN, YES, Flags, Statuses
from gmorph.repository.relatives.records import Relative, read_relatives
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import seconds_for
from gmorph.repository.store.answers import SearchRecord, StoredAnswers, stored_searches
from gmorph.repository.store.collection import Collection
from gmorph.repository.store.graphs import read_graphs

__all__ = ["NO", "STATUS_NAMES", "UNKNOWN", "YES", "Model", "Results", "Skipped"]


class Results:
    """The models, answers and mappings in an output folder. Each part is read on first use.

    Pairs are searched between classes. A class is an isomorphism class, or a single model under
    constraints that look at names.
    """

    def __init__(self, outdir: str | PathLike[str]) -> None:
        self.outdir = Path(outdir)
        self.store = self.outdir / "store"
        self._batches: dict[int, zipfile.ZipFile] = {}
        self._declared: Mapping[str, Any] | None = None

    @classmethod
    def of_job(cls, outdir: Path, files: Mapping[str, Any]) -> "Results":
        """The view of a job, which can open only the work files that its rule names."""
        results = cls(outdir)
        results._declared = files
        return results

    # The run

    @cached_property
    def work(self) -> Path:
        return layout.current_work(self.outdir)

    def file(self, name: str, number: int | None = None) -> Path:
        """A work file, by its name in the rules. Some names stand for several, by `number`."""
        if self._declared is None:
            path = self.work / layout.work_files()[name].format(batch=number)
        else:
            path = Path(self._declared[name] if number is None else self._declared[name][number])
        if not path.exists():
            raise InputError(self.outdir, "the run has not finished; repeat its `gmorph run`")
        return path

    def files(self, name: str) -> list[Path]:
        """The inputs that a job's rule lists under this name."""
        return list(map(Path, (self._declared or {}).get(name, ())))

    @cached_property
    def manifest(self) -> dict[str, Any]:
        manifest = json.loads(self.file("manifest").read_bytes())
        if manifest["format"] != layout.FORMAT_VERSION:
            raise InputError(self.outdir, "another version of gmorph wrote this; run it again")
        return manifest

    @property
    def settings(self) -> dict[str, Any]:
        return self.manifest["settings"]

    @property
    def relation(self) -> Relation:
        return self.settings["relation"]

    @property
    def shards(self) -> int:
        return self.manifest["shards"]

    @cached_property
    def constraints(self) -> Constraints | None:
        return Constraints.from_config(self.settings["constraints"])

    @property
    def transitive(self) -> bool:
        return self.constraints is None

    def seconds_for(self, stage: str) -> float:
        """The wall time of "pairs", "distances" or "mappings"."""
        return seconds_for(self.settings, stage)

    # Models

    @cached_property
    def models(self) -> list[Model]:
        return [Model(**record) for record in self._collated["models"]]

    @cached_property
    def skipped(self) -> list[Skipped]:
        return [Skipped(**record) for record in self._collated["skipped"]]

    @cached_property
    def names(self) -> list[str]:
        return [model.name for model in self.models]

    def index(self, name: str) -> int:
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
        if batch not in self._batches:
            self._batches[batch] = zipfile.ZipFile(self.file("batches", batch))
        return graph_from_json(self._batches[batch].read(f"{self._members[name]}.json"))

    def position(self, name: str) -> Ints:
        """The number in the class graph of each of the model's vertices."""
        return self._positions[self.index(name)]

    def packed(self, name: str) -> PackedGraph:
        """The model's graph, packed in its own vertex order."""
        position = self.position(name)
        labels, tails, heads = self.class_graphs[self.class_of[self.index(name)]]
        vertex = np.argsort(position).astype(np.int32)
        return from_arcs(labels[position], np.column_stack((vertex[tails], vertex[heads])))

    def relatives(self, name: str) -> list[Relative]:
        """The model's rows of relatives.tsv, best first."""
        self.index(name)
        return list(self._relatives.get(name, ()))

    @cached_property
    def _relatives(self) -> dict[str, list[Relative]]:
        return read_relatives(self.outdir)

    # Classes

    @cached_property
    def class_keys(self) -> list[str]:
        """What the store knows each class by."""
        return list(dict.fromkeys(self._collated["keys"]))

    @cached_property
    def classes(self) -> list[list[str]]:
        return self._grouped(self._collated["keys"])

    @cached_property
    def class_of(self) -> NDArray[np.intp]:
        numbers = {key: number for number, key in enumerate(self.class_keys)}
        return np.array([numbers[key] for key in self._collated["keys"]])

    @cached_property
    def class_digests(self) -> list[str]:
        return [self.models[self.index(members[0])].digest for members in self.classes]

    @cached_property
    def class_graphs(self) -> list[PackedGraph]:
        graphs = read_graphs(self.store)
        if not graphs.keys() >= set(self.class_digests):
            raise self._damaged_store()
        return [graphs[digest] for digest in self.class_digests]

    @cached_property
    def duplicates(self) -> list[list[str]]:
        """The groups of two or more isomorphic models."""
        groups = self._grouped([model.digest for model in self.models])
        return [members for members in groups if len(members) > 1]

    # Answers

    @property
    def question(self) -> str:
        """What the store knows the relation and constraints by."""
        return f"{self.relation}-{self.constraints.key}" if self.constraints else self.relation

    def searches(self) -> Collection[SearchRecord]:
        return stored_searches(self.store, self.question)

    @cached_property
    def stored_answers(self) -> StoredAnswers:
        return StoredAnswers(self.searches(), self.class_keys, self.settings["engine"])

    @property
    def class_status(self) -> Statuses:
        return self._concluded["status"]

    @cached_property
    def status(self) -> Statuses:
        return self.class_status[np.ix_(self.class_of, self.class_of)]

    def decided_by(self, source: str, target: str) -> str:
        method = self._concluded["method"][self._class_pair(source, target)]
        return str(self._concluded["method_names"][method])

    @cached_property
    def counts(self) -> dict[str, int]:
        models = len(self.models)
        tally = np.bincount(self.status.ravel(), minlength=len(STATUS_NAMES)).tolist()
        return {
            "models": models,
            "skipped": len(self.skipped),
            "classes": len({model.digest for model in self.models}),
            "pairs": models * (models - 1),
            "yes": tally[YES] - models,
            "no": tally[NO],
            "unknown": tally[UNKNOWN],
        }

    @cached_property
    def hasse(self) -> Hasse:
        return hasse_diagram(self.class_status)

    # Mappings: composed where the yes was inferred, and always checked

    def class_image(self, source: int, target: int) -> Ints:
        if (status := self.class_status[source, target]) != YES:
            raise GmorphError(
                f"there is no mapping from {self.classes[source][0]} to "
                f"{self.classes[target][0]}: the answer is {STATUS_NAMES[status]}"
            )
        image = np.arange(self.class_graphs[source].order, dtype=np.int32)
        if source != target:
            steps = pairwise(chain(self._searched_yes, source, target))
            image = reduce(compose, (self.stored_answers.images[step] for step in steps))
        require_valid(self.class_graphs[source], self.class_graphs[target], image, self.relation)
        return image

    def image(self, source: str, target: str) -> Ints:
        """The mapping as an array, in the two models' own vertex orders."""
        between_classes = self.class_image(*self._class_pair(source, target))
        back = np.argsort(self.position(target)).astype(np.int32)
        return compose(between_classes[self.position(source)], back)

    def mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        return named_mapping(self.image(source, target), self.graph(source), self.graph(target))

    def best_mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        """The mapping that `gmorph mapping` shows: the run's best, or else that of `mapping`."""
        from gmorph.repository.mappings.best import BestMappings

        return BestMappings(self).mapping(source, target)

    @cached_property
    def _searched_yes(self) -> Flags:
        searched = self.stored_answers.status == YES
        if (self._concluded["searched"] & ~searched).any():
            raise self._damaged_store()
        return self._concluded["searched"]

    @cached_property
    def _collated(self) -> dict[str, Any]:
        return json.loads(self.file("models").read_bytes())

    @cached_property
    def _concluded(self) -> dict[str, Any]:
        with np.load(self.file("answers")) as arrays:
            return dict(arrays)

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

    def _damaged_store(self) -> InputError:
        advice = f"remove {layout.work_root(self.outdir)} and repeat the run"
        return InputError(self.store, f"part of what the run stored is missing; {advice}")
