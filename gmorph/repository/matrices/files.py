"""Matrices over all pairs live in .npy files, and a job holds a few of their rows at a time."""

from collections.abc import Iterator
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

# The folder of a run's answers. All its matrices but STATUS are over classes.
STATUS, CLASS_STATUS = "status.npy", "class-status.npy"
METHODS, SECONDS, INDEX = "methods.npy", "seconds.npy", "index.json"
# The folder of its distances.
LOWER, UPPER = "lower.npy", "upper.npy"

_CELLS_PER_BLOCK = 1 << 21


def row_blocks(count: int) -> Iterator[slice]:
    """Runs of rows of a square matrix, each small enough to work on at once."""
    step = max(1, _CELLS_PER_BLOCK // count)
    return (slice(low, min(low + step, count)) for low in range(0, count, step))


def mapped(path: Path) -> NDArray:
    """The whole matrix, read as it is used. Changes to it stay in this process."""
    return np.load(path, mmap_mode="c").view(np.ndarray)


class RowFile:
    """Reads and writes rows. Unlike a mapping, it keeps none in the process's memory."""

    def __init__(self, path: Path, mode: str = "rb") -> None:
        layout = np.load(path, mmap_mode="r")
        self._start, self._type, self._width = layout.offset, layout.dtype, layout.shape[1]
        self._file = path.open(mode)

    @classmethod
    def zeros(cls, path: Path, count: int, dtype: DTypeLike) -> Self:
        np.lib.format.open_memmap(path, "w+", dtype, (count, count))
        return cls(path, "rb+")

    def __getitem__(self, row: int) -> NDArray:
        self._seek(row)
        self._file.readinto(values := np.empty(self._width, self._type))  # type: ignore[attr-defined]
        return values

    def __setitem__(self, row: int, values: NDArray) -> None:
        self._seek(row)
        self._file.write(values.astype(self._type, copy=False).tobytes())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def _seek(self, row: int) -> None:
        self._file.seek(self._start + int(row) * self._width * self._type.itemsize)
