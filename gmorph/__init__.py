"""Reduction hierarchies and distances for repositories of SBML models."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from gmorph.errors import GmorphError, InputError, SettingError
from gmorph.moved import MovedModules
from gmorph.version import __version__

if TYPE_CHECKING:
    from gmorph.alignment.changes.api import diff
    from gmorph.distances.api import distance, intersect, union
    from gmorph.files.model import read_graph, read_model
    from gmorph.graphs.canonical import canonical_code
    from gmorph.methods.degrees import degree_sequences
    from gmorph.methods.homomorphisms import all_homomorphisms
    from gmorph.reductions.constraints import Constraints
    from gmorph.reductions.find import all_reductions, find_reduction, significance
    from gmorph.reductions.near.find import find_near_reduction
    from gmorph.reductions.near.result import NearException, NearReduction
    from gmorph.reductions.reduction import Reduction
    from gmorph.report.pictures.drawing import draw_reduction
    from gmorph.repository.relatives.query import find_relatives
    from gmorph.repository.results import Results
    from gmorph.search.roles.assignment import find_role_assignment

sys.meta_path.append(MovedModules())

# Imported on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "Constraints": "reductions.constraints",
    "NearException": "reductions.near.result",
    "NearReduction": "reductions.near.result",
    "Reduction": "reductions.reduction",
    "Results": "repository.results",
    "all_homomorphisms": "methods.homomorphisms",
    "all_reductions": "reductions.find",
    "canonical_code": "graphs.canonical",
    "degree_sequences": "methods.degrees",
    "diff": "alignment.changes.api",
    "distance": "distances.api",
    "draw_reduction": "report.pictures.drawing",
    "find_near_reduction": "reductions.near.find",
    "find_reduction": "reductions.find",
    "find_relatives": "repository.relatives.query",
    "find_role_assignment": "search.roles.assignment",
    "intersect": "distances.api",
    "read_graph": "files.model",
    "read_model": "files.model",
    "significance": "reductions.find",
    "union": "distances.api",
}

__all__ = [
    "Constraints",
    "GmorphError",
    "InputError",
    "NearException",
    "NearReduction",
    "Reduction",
    "Results",
    "SettingError",
    "__version__",
    "all_homomorphisms",
    "all_reductions",
    "canonical_code",
    "degree_sequences",
    "diff",
    "distance",
    "draw_reduction",
    "find_near_reduction",
    "find_reduction",
    "find_relatives",
    "find_role_assignment",
    "intersect",
    "read_graph",
    "read_model",
    "significance",
    "union",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'gmorph' has no attribute {name!r}")
    return getattr(import_module(f"gmorph.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
