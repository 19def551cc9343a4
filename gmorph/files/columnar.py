"""Parquet tables, written and read as streams."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from gmorph.errors import InputError
from gmorph.files.atomic import replacing

FORMAT_VERSION = 1
_ROWS_PER_GROUP = 1 << 20

# The texts that a column's numbers stand for, or None for a column of floats.
Words = Sequence[str | None] | None


def write_parquet(
    path: Path, columns: Mapping[str, Words], parts: Iterable[Sequence[NDArray]]
) -> None:
    """Each part has an array for each column. Readers get text columns as categories."""
    text = pa.dictionary(pa.int32(), pa.string())
    fields = [(name, pa.float32() if words is None else text) for name, words in columns.items()]
    schema = pa.schema(fields, {"gmorph_format": str(FORMAT_VERSION)})
    options = {"compression": "zstd", "write_statistics": [next(iter(columns))]}
    with replacing(path) as temporary, pq.ParquetWriter(temporary, schema, **options) as writer:
        for group in _groups(parts):
            arrays = list(map(_array, group, columns.values()))
            writer.write_table(pa.Table.from_arrays(arrays, schema=schema), 2 * _ROWS_PER_GROUP)


def read_codes(path: Path, columns: Mapping[str, Sequence[str]]) -> Iterator[list[NDArray]]:
    """Text columns in parts, each text as its place among the column's words, or else -1."""
    choices = {name: pa.array(_texts(words)) for name, words in columns.items()}
    try:
        with path.open("rb") as file:
            for part in pq.ParquetFile(file).iter_batches(_ROWS_PER_GROUP, columns=list(columns)):
                found = (pc.index_in(part[name], choices[name]) for name in columns)
                yield [places.fill_null(-1).to_numpy() for places in found]
    except (pa.ArrowException, KeyError) as error:
        raise InputError(path, f"is not the table that the run wrote: {error}") from None


def _groups(parts: Iterable[Sequence[NDArray]]) -> Iterator[list[NDArray]]:
    waiting, rows = [], 0
    for part in parts:
        waiting.append(part)
        if (rows := rows + len(part[0])) >= _ROWS_PER_GROUP:
            yield list(map(np.concatenate, zip(*waiting, strict=True)))
            waiting, rows = [], 0
    if rows:
        yield list(map(np.concatenate, zip(*waiting, strict=True)))


def _array(values: NDArray, words: Words) -> pa.Array:
    if words is None:
        return pa.array(values, pa.float32())
    missing = values == words.index(None) if None in words else None
    return pa.DictionaryArray.from_arrays(
        values.astype(np.int32), _texts(words), missing, safe=False
    )


def _texts(words: Sequence[str | None]) -> list[str]:
    # A file's name need not be valid Unicode.
    return [(word or "").encode(errors="backslashreplace").decode() for word in words]
