"""A read-only view of a run."""

import json
import zipfile
from collections.abc import Hashable, Mapping
from difflib import get_close_matches
from functools import cached_property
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
from gmorph.repository.pairs.answers import STATUS, Answers
from gmorph.repository.pairs.hierarchy import Hasse, hasse_diagram
from gmorph.repository.pairs.statuses import NO, STATUS_NAMES, UNKNOWN, YES, Statuses
from gmorph.repository.relatives.records import Relative, read_relatives
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import seconds_for
from gmorph.repository.store.answers import StoredSearches
from gmorph.repository.store.graphs import read_graphs
from gmorph.repository.store.matrices import mapped, row_blocks
from gmorph.search.problem import Status

__all__ = ["NO", "STATUS_NAMES", "UNKNOWN", "YES", "Model", "Results", "Skipped"]

_MOST_MODELS_IN_MEMORY = 2000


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
        """The folder of this run's intermediate files."""
        return layout.current_work(self.outdir)

    def file(self, name: str, number: int | None = None) -> Path:
        """A work file, by its name in the rules. Some names stand for several, by `number`."""
        if self._declared is None:
            form = layout.WORK_FORMAT if name == "manifest" else self.manifest["format"]
            path = self.work / layout.work_files(form)[name].format(batch=number)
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
        """What the run was started with: its settings, inputs and numbers of jobs."""
        manifest = json.loads(self.file("manifest").read_bytes())
        if manifest["format"] > layout.WORK_FORMAT:
            raise InputError(self.outdir, "a newer gmorph wrote this folder; upgrade gmorph")
        return manifest

    @property
    def settings(self) -> dict[str, Any]:
        """Every setting of the run, defaults included."""
        return self.manifest["settings"]

    @property
    def relation(self) -> Relation:
        """Which reductions were looked for: sepi, epi, siso or role."""
        return self.settings["relation"]

    @property
    def shards(self) -> int:
        """How many jobs searched side by side."""
        return self.manifest["shards"]

    @cached_property
    def constraints(self) -> Constraints | None:
        """The conditions that every mapping meets, if any."""
        return Constraints.from_config(self.settings["constraints"])

    @property
    def transitive(self) -> bool:
        """Whether answers follow from each other, which under constraints they do not."""
        return self.constraints is None

    def seconds_for(self, stage: str) -> float:
        """The wall time of "pairs", "distances" or "mappings"."""
        budget = self.manifest.get("budget", self.settings["budget"])
        return seconds_for(self.settings | {"budget": budget}, stage)

    # Models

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
        if batch not in self._batches:
            self._batches[batch] = zipfile.ZipFile(self.file("batches", batch))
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

    def searches(self) -> StoredSearches:
        """A new reader of the stored searches between this run's classes."""
        return StoredSearches(self.store, self.question, self.class_keys)

    @cached_property
    def answers(self) -> Answers:
        """The final answers between classes, and where their mappings are stored."""
        return Answers(self.file("answers"), self.searches())

    @property
    def class_status(self) -> Statuses:
        """As `status`, with a row and a column for each class."""
        return self.answers.status

    @cached_property
    def status(self) -> Statuses:
        """UNKNOWN, YES or NO for each source (row) and target (column), in the order of `names`.

        In a large run the matrix is mapped from a file, so only the parts that are used are read.
        """
        if len(self.models) > _MOST_MODELS_IN_MEMORY and self.answers.path.is_dir():
            return mapped(self.answers.path / STATUS)
        return self.class_status[np.ix_(self.class_of, self.class_of)]

    def answer(self, source: str, target: str) -> Status:
        """Whether the source reduces to the target: "yes", "no" or "unknown"."""
        return STATUS_NAMES[self.class_status[self._class_pair(source, target)]]

    def decided_by(self, source: str, target: str) -> str:
        """The search or argument behind a yes or no, as in pairs.tsv."""
        return self.answers.method_names[self.answers.methods[self._class_pair(source, target)]]

    @cached_property
    def counts(self) -> dict[str, int]:
        """The numbers of models, skipped files, classes, pairs, and pairs of each status."""
        models = len(self.models)
        tally = [
            sum(int(np.count_nonzero(self.status[rows] == code)) for rows in row_blocks(models))
            for code in range(len(STATUS_NAMES))
        ]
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
        """The Hasse diagram of the classes."""
        return hasse_diagram(self.class_status)

    # Mappings: composed where the yes was inferred, and always checked

    def class_image(self, source: int, target: int) -> Ints:
        """The mapping between two classes' canonical graphs, as an array."""
        if (status := self.class_status[source, target]) != YES:
            raise GmorphError(
                f"there is no mapping from {self.classes[source][0]} to "
                f"{self.classes[target][0]}: the answer is {STATUS_NAMES[status]}"
            )
        image = np.arange(self.class_graphs[source].order, dtype=np.int32)
        for step in self.answers.steps(source, target):
            if step is None:
                raise self._damaged_store()
            image = compose(image, step)
        require_valid(self.class_graphs[source], self.class_graphs[target], image, self.relation)
        return image

    def image(self, source: str, target: str) -> Ints:
        """The mapping as an array, in the two models' own vertex orders."""
        between_classes = self.class_image(*self._class_pair(source, target))
        back = np.argsort(self.position(target)).astype(np.int32)
        return compose(between_classes[self.position(source)], back)

    def mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        """The first mapping found, source id to target id. Raises GmorphError without a yes."""
        return named_mapping(self.image(source, target), self.graph(source), self.graph(target))

    def best_mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        """The mapping that `gmorph mapping` shows: the run's best, or else that of `mapping`."""
        from gmorph.repository.mappings.best import BestMappings

        return BestMappings(self).mapping(source, target)

    @cached_property
    def _collated(self) -> dict[str, Any]:
        return json.loads(self.file("models").read_bytes())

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
