"""Released import paths whose modules have moved. Programs may keep them; gmorph uses none."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

NEW_HOMES = {
    "gmorph.graphs.degrees": "gmorph.methods.degrees",
    "gmorph.graphs.maximal_code": "gmorph.methods.maximal_code",
    "gmorph.report.drawing": "gmorph.report.pictures.drawing",
    "gmorph.repository.catalog": "gmorph.methods.catalog",
    "gmorph.search.cpsat": "gmorph.search.solvers.cpsat",
    "gmorph.search.homomorphisms": "gmorph.methods.homomorphisms",
    "gmorph.search.mask_matching": "gmorph.search.backtracking.mask_matching",
    "gmorph.search.role_classes": "gmorph.methods.role_classes",
    "gmorph.search.role_search": "gmorph.search.roles.exact",
    "gmorph.search.role_trees": "gmorph.search.roles.trees",
    "gmorph.search.winnowing": "gmorph.search.backtracking.winnowing",
}


class MovedModules:
    """An import hook that gives the very same module under its old path, and loads none early."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_HOMES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(NEW_HOMES[module.__name__])
