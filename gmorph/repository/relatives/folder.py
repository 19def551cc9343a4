"""Models that no run has read, made searchable through the user's cache."""

import hashlib
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from queue import SimpleQueue

import networkx as nx
import numpy as np

from gmorph import machine
from gmorph.errors import InputError, SettingError
from gmorph.files.atomic import replacing
from gmorph.files.batch import read_many
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import InputFile, discover
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.retrieval import DAMAGED, Retriever, cached_retriever
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.views.records import Skipped, graph_from_json, graph_to_json

# A further reading process pays for its start from so many files on.
_FILES_PER_READER = 50


class ModelFolder:
    """A folder, an archive or a list of models. Each file is cached under its content's digest."""

    def __init__(self, path: str | PathLike[str], convention: Convention) -> None:
        self.path, self.convention = Path(path), convention
        self._files = {file.name: file for file in discover(path)}
        own = _digest(os.path.realpath(path), convention)
        self._cache = machine.cache_home() / "gmorph" / "folders" / own
        self._cache.mkdir(parents=True, exist_ok=True)
        self._passing: dict[str, str] = {}
        self._read([file for file in self._files.values() if not self._is_cached(file)])
        reasons = {name: self._reason(file) for name, file in self._files.items()}
        self.names = [name for name, reason in reasons.items() if not reason]
        self.skipped = [
            Skipped(name, file.path, file.checksum, reasons[name])
            for name, file in self._files.items()
            if reasons[name]
        ]
        if not self.names:
            name, *_, reason = self.skipped[0]
            raise InputError(path, f"holds no model that can be read; {name}: {reason}")

    def index(self, name: str) -> int:
        if name in self.names:
            return self.names.index(name)
        if name in self._files:
            raise SettingError(f"{name} was skipped: {self._reason(self._files[name])}")
        hint = "".join(f"; did you mean {near}?" for near in get_close_matches(name, self.names, 1))
        raise SettingError(f"{self.path} has no model named {name}{hint}")

    def graph(self, name: str) -> nx.DiGraph:
        return graph_from_json(self._cached(name, "graph").tobytes())

    def retriever(self) -> Retriever:
        """That of the files as they are now. What was cached for others is removed."""
        entries = [self._entry(self._files[name]).stem for name in self.names]
        index = self._cache / f"{_digest(entries)}.npz"
        if not index.exists():
            current = {self._entry(file).stem for file in self._files.values()}
            for path in self._cache.glob("[!.]*"):
                if path.stem not in current:
                    path.unlink(missing_ok=True)
        return cached_retriever(index, (self._cached(name, "features") for name in self.names))

    def _entry(self, file: InputFile, suffix: str = ".npz") -> Path:
        return self._cache / (_digest(method_versions()["relatives"], file.checksum) + suffix)

    def _is_cached(self, file: InputFile) -> bool:
        return self._entry(file).exists() or bool(self._reason(file))

    def _reason(self, file: InputFile) -> str:
        """Why the file cannot be used, if that is known."""
        with suppress(FileNotFoundError):
            return self._entry(file, ".skipped").read_text("utf-8", "replace")
        return file.problem or self._passing.get(file.name, "")

    def _cached(self, name: str, part: str) -> np.ndarray:
        file = self._files[name]
        with suppress(*DAMAGED), np.load(self._entry(file)) as entry:
            return entry[part]
        self._read([file])
        if reason := self._reason(file):
            raise InputError(file.path, reason)
        with np.load(self._entry(file)) as entry:
            return entry[part]

    def _read(self, files: list[InputFile]) -> None:
        """Each thread drives one reading process."""
        readers = min(machine.cores(), 1 + len(files) // _FILES_PER_READER)
        if len(files) >= _FILES_PER_READER:
            print(f"reading {len(files):,} files; later searches reuse them", file=sys.stderr)
        waiting: SimpleQueue[InputFile | None] = SimpleQueue()
        for file in (*sorted(files, key=lambda file: -file.size), *[None] * readers):
            waiting.put(file)
        self._stopped = False
        with ThreadPoolExecutor(readers) as threads:
            try:
                list(threads.map(self._read_from, [waiting] * readers))
            finally:
                self._stopped = True  # after Ctrl-C, no thread starts another file

    def _read_from(self, waiting: "SimpleQueue[InputFile | None]") -> None:
        for file, graph, reason, _, retry in read_many(iter(waiting.get, None), self.convention):
            if self._stopped:
                return
            if retry:
                self._passing[file.name] = reason
            elif graph is None:
                with replacing(self._entry(file, ".skipped")) as temporary:
                    temporary.write_text(reason, "utf-8", "replace")
            else:
                text = np.frombuffer(graph_to_json(graph).encode(), np.uint8)
                with replacing(self._entry(file)) as temporary:
                    np.savez_compressed(temporary, graph=text, features=features_of(graph))


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:24]
