"""The result files about distances, each written a row at a time."""

from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gmorph.files.atomic import write_text
from gmorph.files.tables import cell, write_tsv, write_tsv_text
from gmorph.repository.distances.clustering import average_linkage, newick
from gmorph.repository.distances.matrix import DistanceMatrix, Floats, Row
from gmorph.repository.results import Results

NEIGHBOURS = 10
_DECIMALS = 4
_NEIGHBOUR_COLUMNS = (
    *("model", "rank", "neighbour", "normalised", "normalised_lower"),
    *("distance", "distance_lower", "exact", "rank_proved"),
)


def write_tables(results: Results, columnar: Path, **matrices: Path) -> None:
    """Each of `matrices` is named after the part of a `Row` that it holds."""
    from gmorph.files.columnar import write_parquet

    matrix, names = DistanceMatrix(results), results.names
    columns = {"first": names, "second": names, "distance": None, "distance_lower": None}
    write_parquet(columnar, columns, map(_later_pairs, matrix.rows()))
    for part, path in matrices.items():
        lines = (_line(names[row.model], getattr(row, part)) for row in matrix.rows())
        write_tsv_text(path, ["model", *names], lines)


def write_neighbours(results: Results, neighbours: Path, clustering: Path) -> None:
    names, count = results.names, len(results.names)
    condensed = np.empty(count * (count - 1) // 2)

    def lines() -> Iterator[tuple[object, ...]]:
        filled = 0
        for row in DistanceMatrix(results).rows():
            later = (upper := row.normalised_upper)[row.model + 1 :]
            condensed[filled : (filled := filled + len(later))] = later
            yield from _neighbours(row, upper, names)

    write_tsv(neighbours, _NEIGHBOUR_COLUMNS, lines())
    write_text(clustering, newick(average_linkage(condensed), names) + "\n")


def _later_pairs(row: Row) -> tuple[NDArray, ...]:
    later = np.arange(row.model + 1, len(row.upper), dtype=np.int32)
    return np.full_like(later, row.model), later, row.upper[later], row.lower[later]


def _neighbours(row: Row, upper: Floats, names: list[str]) -> Iterator[tuple[object, ...]]:
    """The nearest models by best known normalised distance; none that is infinitely far."""
    lower, others = row.normalised_lower, np.isfinite(row.upper)
    others[row.model] = False
    near = np.flatnonzero(others)
    if len(near) > NEIGHBOURS:
        near = near[upper[near] <= np.partition(upper[near], NEIGHBOURS)[NEIGHBOURS]]
    ranked = near[np.lexsort((lower[near], upper[near]))][:NEIGHBOURS]
    others[ranked] = False
    beyond = lower.min(initial=1, where=others)
    for rank, other in enumerate(ranked, 1):
        # No model of a later rank can be nearer, wherever the true distances lie.
        proved = upper[other] <= lower[ranked[rank:]].min(initial=beyond)
        values = (_text(column[other]) for column in (upper, lower, row.upper, row.lower))
        flags = ("yes" if flag else "no" for flag in (row.lower[other] == row.upper[other], proved))
        yield names[row.model], rank, names[other], *values, *flags


@lru_cache(maxsize=1 << 16)
def _text(value: float) -> str:
    return np.format_float_positional(float(value), _DECIMALS, trim="-")


def _line(name: str, values: Floats) -> str:
    return "\t".join([cell(name), *map(_text, values.tolist())]) + "\n"
