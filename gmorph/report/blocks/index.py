"""What the page knows from the start: the run, its families, and what a search looks at."""

import re
from dataclasses import asdict
from typing import Any

import networkx as nx

from gmorph.files.convention import Convention
from gmorph.report.diff.summary import file_counts
from gmorph.report.paths import Paths
from gmorph.report.pictures import palette
from gmorph.report.scale import is_large
from gmorph.report.text import one_line
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from gmorph.repository.runs.settings import convention_of
from gmorph.repository.views.records import Model

# The least score of a weaker reduction at each inner position of the page's control.
_LEVELS = (50, 40, 30, 25, 20, 15, 10, 5)
_MODELS_ON_A_PAGE = 120
_LONGEST_TERM = 40
_BIOMODELS_ID = re.compile(r"(?:BIOMD|MODEL)\d{10}(?!\d)")


def index_of(results: Results, evidence: Evidence) -> dict[str, Any]:
    strong, scores = evidence.ranking["strong"], (100 * evidence.ranking["score"]).round()
    inner = [(level / 100, int((strong | (scores >= level)).sum())) for level in _LEVELS]
    levels = [(None, int(strong.sum())), *inner, (0, results.counts["yes"])]
    return {
        "run": {
            "folder": Paths(results).folder,
            "conventionFlags": _flags(convention_of(results.settings)),
            "isLarge": is_large(results),
            "pageSize": _MODELS_ON_A_PAGE,
            "levels": [{"least": least, "count": count} for least, count in levels],
            "colours": palette.MERGED,
        },
        "skipped": skipped_of(results),
        "duplicates": [[results.index(name) for name in names] for names in results.duplicates],
    }


def skipped_of(results: Results) -> list[dict[str, str]]:
    paths = Paths(results)
    return [
        {"name": file.name, "path": paths.of(file.path), "reason": paths.scrubbed(file.reason)}
        for file in results.skipped
    ]


def _flags(convention: Convention) -> list[str]:
    """What makes a command read a model as the run did."""
    usual = asdict(Convention())
    return [
        f"--{option}={value}"
        for option, chosen in asdict(convention).items()
        if chosen != usual[option]
        for value in ([chosen] if isinstance(chosen, str) else chosen)
    ]


def summary_of(results: Results, at: int, graph: nx.DiGraph) -> dict[str, Any]:
    model, vertices = results.models[at], graph.nodes.values()
    species = (facts["name"] for facts in vertices if facts["label"] == "species")
    summary = {
        "name": model.name,
        "title": model.title.strip() or model.name,
        "species": model.species,
        "reactions": model.reactions,
        "arcs": model.arcs,
        "class": int(results.class_of[at]),
        "terms": sorted({one_line(name, _LONGEST_TERM) for name in species}),
    }
    rare = {"link": biomodels_link(model), "inferred": model.inferred, "file": file_counts(graph)}
    return summary | {key: value for key, value in rare.items() if value}


def biomodels_link(model: Model) -> str | None:
    """The page of the BioModels entry that the file's name or the model's id names.

    Annotations will not do: they also name the entries that a model is derived from.
    """
    found = _BIOMODELS_ID.search(model.name) or _BIOMODELS_ID.search(model.sbml_id)
    return f"https://www.biomodels.org/{found[0]}" if found else None
