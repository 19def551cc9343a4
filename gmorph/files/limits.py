"""The most that gmorph reads. Each is several times what a genome-scale model needs."""

from pathlib import Path

from gmorph.errors import InputError

MIB = 2**20

FILE_BYTES = 256 * MIB
ARCHIVE_BYTES = 4096 * MIB
ARCHIVE_MEMBERS = 100_000
PACKING_LAYERS = 4
# libSBML recurses on elements, and overflows its stack somewhere past 5,000 levels.
XML_DEPTH = 1000
FORMULA_TERMS = 25_000
# Past these, a part of a rate rule is not multiplied out but kept as one term.
EXPANDED_TERMS = 500
EXPANDED_TERMS_IN_ALL = 500_000
EXPANDED_DEPTH = 60
FUNCTION_STEPS = 200_000
SUBMODEL_DEPTH = 32
SUBMODELS = 10_000
VERTICES = 500_000
ARCS = 5_000_000
READING_SECONDS = 600


def check_graph_size(path: Path, vertices: int, arcs: int = 0) -> None:
    if vertices > VERTICES:
        raise InputError(path, f"has more vertices than the limit of {VERTICES:,}")
    if arcs > ARCS:
        raise InputError(path, f"has more arcs than the limit of {ARCS:,}")
