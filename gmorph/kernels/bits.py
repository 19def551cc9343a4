"""Bit tricks and random numbers for kernels."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from gmorph.kernels.compiling import inline

# Sets of vertices are rows of signed words, since Numba turns mixed signs into floats.
Words = NDArray[np.int64]


def as_words(members: NDArray[np.bool_]) -> Words:
    """Pack the last axis into 64-bit words."""
    count = members.shape[-1]
    padded = np.zeros((*members.shape[:-1], max(1, -(-count // 64)) * 64), np.bool_)
    padded[..., :count] = members
    return np.packbits(padded, axis=-1, bitorder="little").view(np.int64)


@intrinsic
def count_bits(_context: Any, word: Any = None) -> Any:
    return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])


@intrinsic
def lowest_bit(_context: Any, word: Any = None) -> Any:
    def build(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, True))

    return types.int64(types.int64), build


@inline
def bit(member: int) -> int:
    return 1 << (member & 63)


def random_state(seed: int) -> Words:
    return np.array([(seed * 0x9E3779B97F4A7C15 + 1) % 2**63], np.int64)


@inline
def random_below(state: Words, bound: int) -> int:
    """The high bits of Knuth's 64-bit linear congruential generator, scaled to `bound`."""
    state[0] = state[0] * 6364136223846793005 + 1442695040888963407
    return (((state[0] >> 33) & 0x7FFFFFFF) * bound) >> 31
