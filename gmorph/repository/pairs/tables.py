"""pairs.parquet and pairs.tsv, written a source at a time."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gmorph.files.columnar import write_parquet
from gmorph.files.tables import cell, write_tsv_text
from gmorph.repository.matrices.files import CLASS_STATUS, METHODS, SECONDS, RowFile
from gmorph.repository.matrices.statuses import STATUS_NAMES
from gmorph.repository.results import Results

_COLUMNS = ("source", "target", "status", "decided_by", "seconds")


def write_pairs(results: Results, columnar: Path, table: Path | None = None) -> None:
    methods = results.answers.method_names
    words = results.names, results.names, STATUS_NAMES, [name or None for name in methods], None
    write_parquet(columnar, dict(zip(_COLUMNS, words, strict=True)), _rows(results))
    if table:
        write_tsv_text(table, _COLUMNS, _lines(results))


def _rows(results: Results) -> Iterator[tuple[NDArray, ...]]:
    folder, everyone = results.file("answers"), np.arange(len(results.models), dtype=np.int32)
    with (
        RowFile(folder / CLASS_STATUS) as status,
        RowFile(folder / METHODS) as methods,
        RowFile(folder / SECONDS) as seconds,
    ):
        for source, row in enumerate(results.class_of):
            targets, classes = np.delete(everyone, source), np.delete(results.class_of, source)
            values = (matrix[row][classes] for matrix in (status, methods, seconds))
            yield np.full_like(targets, source), targets, *values


def _lines(results: Results) -> Iterator[str]:
    names = np.array([cell(name) + "\t" for name in results.names], object)
    methods = results.answers.method_names
    kinds = np.array(
        [[f"{status}\t{name}\t" for name in methods] for status in STATUS_NAMES], object
    )
    for sources, targets, status, method, seconds in _rows(results):
        times = np.full(len(seconds), "0\n", object)
        times[seconds > 0] = [f"{spent:.4f}\n" for spent in seconds[seconds > 0].tolist()]
        cells = np.column_stack((names[sources], names[targets], kinds[status, method], times))
        yield "".join(cells.ravel().tolist())
