"""Relations on many graphs, as a row of bits for each. Blocks of columns go to separate threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gmorph.kernels.bits import Words, bit, lowest_bit, without_lowest
from gmorph.kernels.compiling import kernel
from gmorph.machine import cores

_LEAST_WORDS_PER_THREAD = 32


def empty(count: int) -> Words:
    return np.zeros((count, -(-count // 64)), np.int64)


def identity(count: int) -> Words:
    matrix, members = empty(count), np.arange(count)
    matrix[members, members >> 6] = 1 << (members & 63)
    return matrix


def include(row: Words, members: NDArray[np.integer]) -> None:
    np.bitwise_or.at(row, members >> 6, np.int64(1) << (members & 63))


def exclude(matrix: Words, rows: NDArray[np.integer], columns: NDArray[np.integer]) -> None:
    np.bitwise_and.at(matrix, (rows, columns >> 6), ~(np.int64(1) << (columns & 63)))


def holds(matrix: Words, rows: NDArray[np.integer], columns: NDArray[np.integer]) -> NDArray:
    return matrix[rows, columns >> 6] >> (columns & 63) & 1 == 1


def row_sizes(matrix: Words) -> NDArray[np.int64]:
    return np.bitwise_count(matrix.view(np.uint64)).sum(axis=1, dtype=np.int64)


def pairs_in(matrix: Words) -> NDArray[np.intp]:
    """The rows and columns of the set bits, in order."""
    rows, words = np.nonzero(matrix)
    bits = np.unpackbits(matrix[rows, words].view(np.uint8), bitorder="little")
    which, places = np.divmod(np.flatnonzero(bits), 64)
    return np.column_stack((rows[which], 64 * words[which] + places))


def transposed(matrix: Words) -> Words:
    result = np.zeros_like(matrix)
    _in_blocks(_transpose, matrix, result)
    return result


def product(first: Words, second: Words) -> Words:
    """The pairs joined by a step of `first` and then a step of `second`."""
    result = np.zeros_like(first)
    _in_blocks(_gather, first, second, result, np.arange(len(first)))
    return result


def spread(steps: Words, rows: Words, order: NDArray[np.intp]) -> None:
    """Let each row take in those that its steps lead to, until none grows.

    One pass does it if `order` has every row after those that it leads to.
    """
    before = -1
    while before != (before := int(row_sizes(rows).sum())):
        _in_blocks(_gather, steps, rows, rows, np.ascontiguousarray(order))


def job_threads() -> int:
    """Snakemake tells a job by this variable how many of the run's cores it has."""
    given = os.environ.get("OMP_NUM_THREADS", "")
    return min(int(given) or 1, cores()) if given.isdecimal() else cores()


def _in_blocks(function: Callable[..., None], *arguments: NDArray) -> None:
    width = arguments[0].shape[1]
    threads = max(1, min(job_threads(), width // _LEAST_WORDS_PER_THREAD))
    edges = np.linspace(0, width, threads + 1).astype(int).tolist()
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda block: function(*arguments, *block), pairwise(edges)))


@kernel
def _gather(steps: Words, rows: Words, into: Words, order: Words, low: int, high: int) -> None:
    for a in order:
        ours = into[a, low:high]
        for word in range(steps.shape[1]):
            members = steps[a, word]
            while members:
                theirs = rows[64 * word + lowest_bit(members), low:high]
                members = without_lowest(members)
                for place in range(len(ours)):
                    ours[place] |= theirs[place]


@kernel
def _transpose(matrix: Words, into: Words, low: int, high: int) -> None:
    for a in range(len(matrix)):
        for word in range(low, high):
            members = matrix[a, word]
            while members:
                into[64 * word + lowest_bit(members), a >> 6] |= bit(a)
                members = without_lowest(members)
