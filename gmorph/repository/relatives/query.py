"""The relatives of a model that is not in the run. Nothing in the run's folder is changed."""

import hashlib
import zipfile
from contextlib import suppress
from os import PathLike
from pathlib import Path

import networkx as nx
import numpy as np

from gmorph.alignment.network import Network
from gmorph.errors import InputError, SettingError
from gmorph.machine import cache_home
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.retrieval import Retriever
from gmorph.repository.relatives.scoring import RELATIVES, SPARE, compare, ranked
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import with_progress
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.views.relatives import Relative


def find_relatives(
    graph: nx.DiGraph, outdir: str | PathLike[str], top: int = RELATIVES
) -> list[Relative]:
    """The `top` models of the finished run in `outdir` that are most like `graph`, best first.

    Each has `.model`, its name in the run, a `.score` from 0 to 1, and the `.shared_species` and
    `.shared_reactions` of their alignment. Read the graph under the run's convention, as
    `gmorph search` does. Raises InputError if `outdir` is not a finished run.
    """
    return relatives_in(finished_run(outdir), graph, top)


def finished_run(outdir: str | PathLike[str]) -> Results:
    if not isinstance(outdir, str | PathLike):
        raise SettingError(f"expected the path of a run's folder, not {type(outdir).__name__}")
    results = Results(outdir)
    if not results.outdir.exists():
        raise InputError(outdir, "no such folder")
    if results.manifest and not (results.outdir / "run.json").is_file():
        raise InputError(outdir, "the run has not finished; repeat its `gmorph run`")
    return results


def relatives_in(results: Results, graph: nx.DiGraph, top: int) -> list[Relative]:
    if isinstance(top, bool) or not isinstance(top, int | np.integer) or top < 1:
        raise SettingError(f"top must be a whole number, 1 or more, not {top!r}")
    query = Network(graph)
    if not query.is_model or not query.reactions:
        raise SettingError(
            'expected a model: a graph whose arcs join vertices with the labels "species" and '
            '"reaction", as gmorph.read_model gives'
        )
    rows = _retriever(results).candidates(features_of(query.graph), max(top, RELATIVES) + SPARE)
    others = [Network(results.graph(results.names[other])) for other in rows["relative"]]
    shared = [compare(query, other)[1] for other in others]
    sizes = np.array([min(len(graph), len(other.graph)) for other in others])
    table = ranked(rows, shared, sizes, top)[["relative", "score", "species", "reactions"]]
    return [
        Relative(results.names[other], round(score, 4), *counts)
        for other, score, *counts in table.tolist()
    ]


def _retriever(results: Results) -> Retriever:
    """The run's own index. A run of the first release has none, so the user's cache gets one."""
    with suppress(InputError, *_UNREADABLE):
        return Retriever.load(results.file("relative_index"))
    cached = _cache_file(results)
    with suppress(*_UNREADABLE):
        return Retriever.load(cached)
    names = with_progress(results.names, "indexing models")
    retriever, _ = Retriever.build([features_of(results.graph(name)) for name in names], 0)
    with suppress(OSError):
        retriever.save(cached)
    return retriever


_UNREADABLE = (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile)


def _cache_file(results: Results) -> Path:
    """A run's key stands for its models and settings, wherever its folder has moved."""
    version = f"{method_versions()['relatives']} {results.manifest['key']}"
    name = f"{hashlib.sha256(version.encode()).hexdigest()[:16]}.npz"
    return cache_home() / "gmorph" / "indexes" / name
