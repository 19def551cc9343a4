"""Sets of vertices as rows of 64-bit words."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from gmorph.kernels.compiling import inline

# The words are signed, since Numba turns mixed signs into floats.
Words = NDArray[np.int64]


def as_words(members: NDArray[np.bool_]) -> Words:
    """Pack the last axis into 64-bit words."""
    count = members.shape[-1]
    padded = np.zeros((*members.shape[:-1], max(1, -(-count // 64)) * 64), np.bool_)
    padded[..., :count] = members
    return np.packbits(padded, axis=-1, bitorder="little").view(np.int64)


def as_flags(words: Words, count: int) -> NDArray[np.bool_]:
    """The inverse of `as_words`, for sets of `count` possible members."""
    return np.unpackbits(words.view(np.uint8), -1, count, "little").view(np.bool_)


@intrinsic
def count_bits(_context: Any, word: Any = None) -> Any:
    return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def lowest_bit(_context: Any, word: Any = None) -> Any:
    def build(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, True))

    return types.int64(types.int64), build


@intrinsic
def without_lowest(_context: Any, word: Any = None) -> Any:
    """`word & (word - 1)`, wrapping. Numba's subtraction is undefined if only bit 63 is set."""

    def build(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return builder.and_(args[0], builder.sub(args[0], args[0].type(1)))

    return types.int64(types.int64), build


@inline
def bit(member: int) -> int:
    return 1 << (member & 63)
