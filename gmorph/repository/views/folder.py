"""A run's settings and work files."""

import json
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any, Self
from zipfile import BadZipFile

from gmorph.errors import InputError
from gmorph.graphs.check import Relation
from gmorph.reductions.constraints import Constraints
from gmorph.repository import format1
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import seconds_for


class FolderView:
    def __init__(self, outdir: str | PathLike[str]) -> None:
        self.outdir = Path(outdir)
        self.store = layout.store_folder(self.outdir)
        self._declared: Mapping[str, Any] | None = None

    @classmethod
    def of_job(cls, outdir: Path, files: Mapping[str, Any]) -> Self:
        """The view of a job, which can open only the work files that its rule names."""
        results = cls(outdir)
        results._declared = files
        return results

    @cached_property
    def work(self) -> Path:
        """The folder of this run's intermediate files."""
        return layout.current_work(self.outdir)

    def file(self, name: str, number: int | None = None) -> Path:
        """A work file, by its name in the rules. Some names stand for several, by `number`."""
        if self._declared is None:
            path = self.work / layout.work_files()[name].format(batch=number)
            if name != "manifest" and self.manifest["format"] == 1:
                path = format1.work_file(name, path)
        else:
            path = Path(self._declared[name] if number is None else self._declared[name][number])
        if not path.exists():
            if (
                name != "manifest"
                and "versions" in self.manifest
                and (self.outdir / layout.SUMMARY).exists()
            ):
                raise self._lost(path)
            raise InputError(self.outdir, "the run has not finished; repeat its `gmorph run`")
        return path

    def files(self, name: str) -> list[Path]:
        """The inputs that a job's rule lists under this name."""
        return list(map(Path, (self._declared or {}).get(name, ())))

    @cached_property
    def manifest(self) -> dict[str, Any]:
        """What the run was started with: its settings, inputs and numbers of jobs."""
        with self._reading("manifest") as path:
            manifest = json.loads(path.read_bytes())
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

    @property
    def question(self) -> str:
        """What the store knows the relation and constraints by."""
        return f"{self.relation}-{self.constraints.key}" if self.constraints else self.relation

    @contextmanager
    def _reading(self, name: str, number: int | None = None) -> Iterator[Path]:
        path = self.file(name, number)
        try:
            yield path
        except (ValueError, KeyError, EOFError, FileNotFoundError, BadZipFile, zlib.error):
            raise self._lost(path) from None

    def _lost(self, path: Path) -> InputError:
        advice = "repeat its `gmorph run` with `-- --forceall`"
        return InputError(path, f"part of what the run stored is missing or damaged; {advice}")
