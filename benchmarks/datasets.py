"""The reference models and answers, read from ../shared/data and cached outside the checkout."""

import csv
import hashlib
import pickle
import sys
import tarfile
import tempfile
import warnings
from pathlib import Path
from typing import Any

import networkx as nx

import gmorph

SHARED = Path(__file__).parents[2] / "shared" / "data"
SETS = ("classic", "full", "mapk")
MAPK = [f"BIOMD{number:010}" for number in (9, 10, 11, 14, *range(26, 32), 49, 146)]


def shared_table(name: str) -> list[dict[str, str]]:
    if not SHARED.is_dir():
        sys.exit("skipped: the reference data is not at ../shared/data")
    with (SHARED / name).open(newline="") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def verdicts() -> dict[tuple[str, str], str]:
    return {(row["source"], row["target"]): row["status"] for row in shared_table("verdicts.tsv")}


def model_ids(name: str) -> list[str]:
    rows = [row for row in shared_table("graph-sizes.tsv") if int(row["reactions"])]
    if name == "mapk":
        return MAPK
    return [row["model"] for row in rows if name == "full" or row["classic"] == "yes"]


def model_folder(name: str) -> Path:
    """A folder that holds exactly the models of a set."""
    wanted = set(model_ids(name))
    folder = _cache() / name
    if not folder.is_dir():
        partial = Path(tempfile.mkdtemp(dir=_cache()))
        with tarfile.open(SHARED / "biomodels.tar.xz") as archive:
            for member in archive:
                path = Path(member.name)
                if path.stem in wanted and (content := archive.extractfile(member)):
                    (partial / path.name).write_bytes(content.read())
        partial.rename(folder)
    return folder


def model_paths(name: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted(model_folder(name).iterdir())}


def load_graphs(name: str, **convention: Any) -> dict[str, nx.DiGraph]:
    key = repr((gmorph.__version__, name, sorted(convention.items())))
    cached = _cache() / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.pickle"
    if cached.exists():
        return pickle.loads(cached.read_bytes())
    with warnings.catch_warnings(action="ignore"):
        graphs = {
            model: gmorph.read_model(path, **convention)
            for model, path in model_paths(name).items()
        }
    cached.write_bytes(pickle.dumps(graphs))
    return graphs


def _cache() -> Path:
    folder = Path.home() / ".cache" / "gmorph" / "benchmarks"
    folder.mkdir(parents=True, exist_ok=True)
    return folder
