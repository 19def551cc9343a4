"""The real models that benchmarks measure, and the reference tables where there are any.

The models come from the folder that GMORPH_MODELS names, as `gmorph fetch -o FOLDER` fills it.
Without one they come from the reference data in ../shared/data.
"""

import csv
import hashlib
import os
import pickle
import re
import sys
import tarfile
import tempfile
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import networkx as nx

import gmorph
from gmorph.files.atomic import replacing

SHARED = Path(__file__).parents[2] / "shared" / "data"
SETS = ("classic", "full", "mapk")
MAPK = [f"BIOMD{number:010}" for number in (9, 10, 11, 14, *range(26, 32), 49, 146)]

_LAST_PUBLISHED = "BIOMD0000001103"  # later models would change the samples
_LAST_CLASSIC = "BIOMD0000000241"
_CLASSIC_ORDERS = range(9, 316)
_REACTION = re.compile(rb"<(\w+:)?reaction\s")


def shared_table(name: str) -> list[dict[str, str]]:
    if not SHARED.is_dir():
        sys.exit(f"skipped: this needs the reference table ../shared/data/{name}")
    with (SHARED / name).open(newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def verdicts() -> dict[tuple[str, str], str]:
    """Other solvers' answers to check against. There are none without the reference data."""
    rows = shared_table("verdicts.tsv") if SHARED.is_dir() else []
    return {(row["source"], row["target"]): row["status"] for row in rows}


@cache
def all_models() -> dict[str, Path]:
    """Every curated model by id, those with no reactions too."""
    folder = Path(os.environ.get("GMORPH_MODELS") or _cached_folder("biomodels", _unpack_shared))
    paths = sorted(folder.resolve().glob("BIOMD*.xml"))
    if not paths:
        sys.exit(f"{folder} has no models: fill it with `gmorph fetch -o {folder}`")
    return {path.stem: path for path in paths if path.stem <= _LAST_PUBLISHED}


@cache
def model_ids(name: str) -> list[str]:
    paths = all_models()
    if name == "mapk":
        return [model for model in MAPK if model in paths]
    listed = [model for model in paths if name == "full" or model <= _LAST_CLASSIC]
    listed = [model for model in listed if _REACTION.search(paths[model].read_bytes())]
    if name == "full":
        return listed
    return [model for model, graph in _graphs(listed).items() if len(graph) in _CLASSIC_ORDERS]


def model_paths(name: str) -> dict[str, Path]:
    return {model: all_models()[model] for model in model_ids(name)}


def model_folder(name: str) -> Path:
    """A folder that holds exactly the models of a set."""

    def link(folder: Path) -> None:
        for path in model_paths(name).values():
            (folder / path.name).symlink_to(path)

    return _cached_folder(f"{name}-{_digest(model_paths(name))}", link)


def oscillators() -> Path:
    """The networks of epshteinmatthew/OscillatorDatabase (MIT), as SBML."""
    if not SHARED.is_dir():
        sys.exit("name a folder of SBML models: the reference data is not at ../shared/data")
    return _cached_folder(
        "oscillators", lambda folder: _unpack_shared(folder, "oscillators.tar.xz")
    )


def load_graphs(name: str, **convention: Any) -> dict[str, nx.DiGraph]:
    return _graphs(model_ids(name), **convention)


def _graphs(models: list[str], **convention: Any) -> dict[str, nx.DiGraph]:
    """Cached until the files or gmorph's readers change."""
    paths = {model: all_models()[model] for model in models}
    readers = sorted(Path(gmorph.__file__).with_name("files").glob("sbml/**/*.py"))
    key = _digest(
        [(path, path.stat().st_size, path.stat().st_mtime) for path in paths.values()],
        [reader.read_bytes() for reader in readers],
        sorted(convention.items()),
    )
    cached = _cache() / f"{key}.pickle"
    if cached.exists():
        return pickle.loads(cached.read_bytes())
    with warnings.catch_warnings(action="ignore"):
        graphs = {model: gmorph.read_model(path, **convention) for model, path in paths.items()}
    with replacing(cached) as temporary:
        temporary.write_bytes(pickle.dumps(graphs))
    return graphs


def _unpack_shared(folder: Path, archive_name: str = "biomodels.tar.xz") -> None:
    if not SHARED.is_dir():
        sys.exit("no models: run `gmorph fetch -o biomodels`, and set GMORPH_MODELS=biomodels")
    with tarfile.open(SHARED / archive_name) as archive:
        for member in archive:
            if content := archive.extractfile(member):
                (folder / Path(member.name).name).write_bytes(content.read())


def _cached_folder(name: str, fill: Callable[[Path], None]) -> Path:
    folder = _cache() / name
    if not folder.is_dir():
        with tempfile.TemporaryDirectory(dir=_cache()) as scratch:
            (partial := Path(scratch, name)).mkdir()
            fill(partial)
            if not folder.is_dir():  # another process may have been quicker
                partial.rename(folder)
    return folder


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _cache() -> Path:
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "gmorph/benchmarks")
    folder.mkdir(parents=True, exist_ok=True)
    return folder
