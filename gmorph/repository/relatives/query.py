"""The relatives of one model, in a run or in a folder of models. Neither is changed."""

import hashlib
import warnings
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from gmorph.alignment.network import Network
from gmorph.errors import InputError, SettingError
from gmorph.files.convention import Convention
from gmorph.machine import cache_home
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.folder import ModelFolder
from gmorph.repository.relatives.grouping import are_near, share_species
from gmorph.repository.relatives.retrieval import DAMAGED, Retriever, cached_retriever
from gmorph.repository.relatives.scoring import RELATIVES, SPARE, compare, ranked
from gmorph.repository.results import Results
from gmorph.repository.runs import layout
from gmorph.repository.runs.settings import convention_of
from gmorph.repository.runs.shards import with_progress
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.views.relatives import Relative

Searched = Results | ModelFolder


def find_relatives(
    graph: nx.DiGraph, outdir: str | PathLike[str], top: int = RELATIVES, **convention: Any
) -> list[Relative]:
    """The `top` models in `outdir` that are most like `graph`, best first.

    `outdir` is a finished run, or a folder, archive or list of models. Those are read with the
    options of `read_model`, and indexed in the user's cache. Read the graph under the same
    convention, as `gmorph search` does.

    Each relative has `.model`, its name, a `.score` from 0 to 1, and the `.shared_species` and
    `.shared_reactions` of their alignment. Raises InputError for an unfinished run, or if there
    is no readable model. Files that cannot be read get a warning.
    """
    models = open_models(outdir, convention)
    if isinstance(models, ModelFolder) and models.skipped:
        names = ", ".join(file.name for file in models.skipped)
        warnings.warn(
            f"{outdir}: could not read {len(models.skipped):,} of its files: {names}", stacklevel=2
        )
    return list(relatives_in(models, graph, top))


def is_run(path: str | PathLike[str]) -> bool:
    """Also one that has lost its work files: its archives and GraphML are no models."""
    has_results = all(Path(path, name).exists() for name in (layout.SUMMARY, "models.tsv"))
    return has_results or Path(path, layout.CURRENT).exists()


def open_models(path: str | PathLike[str], options: dict[str, Any]) -> Searched:
    """A finished run, whose convention the options must agree with, or else a folder of models."""
    if not isinstance(path, str | PathLike):
        raise SettingError(f"expected the path of a folder, not {type(path).__name__}")
    chosen = Convention.from_options(options)
    if not Path(path).exists():
        raise InputError(path, "no such folder")
    if not is_run(path):
        return ModelFolder(path, chosen)
    results = Results(path)
    if results.manifest and not (results.outdir / layout.SUMMARY).is_file():
        raise InputError(path, "the run has not finished; repeat its `gmorph run`")
    convention = convention_of(results.settings)
    for option in options:
        if (own := getattr(convention, option)) != getattr(chosen, option):
            advice = "leave the option out, or search the folder of its models"
            raise SettingError(f"the run in {path} has {option} set to {own!r}; {advice}")
    return results


def relatives_in(models: Searched, graph: nx.DiGraph, top: int) -> dict[Relative, bool]:
    """The best first, each with whether it is nearer than chance would bring it."""
    if isinstance(top, bool) or not isinstance(top, int | np.integer) or top < 1:
        raise SettingError(f"top must be a whole number, 1 or more, not {top!r}")
    query = Network(graph)
    if not query.is_model or not query.reactions:
        raise SettingError(
            'expected a model: a graph whose arcs join vertices with the labels "species" and '
            '"reaction", as gmorph.read_model gives'
        )
    retriever = models.retriever() if isinstance(models, ModelFolder) else _retriever(models)
    rows = retriever.candidates(features_of(query.graph), max(top, RELATIVES) + SPARE)
    others = {other: Network(models.graph(models.names[other])) for other in rows["relative"]}
    shared = [compare(query, other)[1] for other in others.values()]
    sizes = {number: min(len(graph), len(other.graph)) for number, other in others.items()}
    table = ranked(rows, shared, np.array(list(sizes.values())), top)
    near = are_near(table, np.array([sizes[other] for other in table["relative"]]))
    near &= share_species(table) | (table["species"] == len(query.species))
    listed = table[["relative", "score", "species", "reactions"]].tolist()
    return {
        Relative(models.names[other], round(score, 4), *counts): is_near
        for (other, score, *counts), is_near in zip(listed, near.tolist(), strict=True)
    }


def _retriever(results: Results) -> Retriever:
    """The run's own index. A run of the first release has none, so the user's cache gets one."""
    with suppress(InputError, *DAMAGED):
        return Retriever.load(results.file("relative_index"))
    names = with_progress(results.names, "indexing models")
    return cached_retriever(_cache_file(results), (features_of(results.graph(n)) for n in names))


def _cache_file(results: Results) -> Path:
    """A run's key stands for its models and settings, wherever its folder has moved."""
    version = f"{method_versions()['relatives']} {results.manifest['key']}"
    name = f"{hashlib.sha256(version.encode()).hexdigest()[:16]}.npz"
    return cache_home() / "gmorph" / "indexes" / name
