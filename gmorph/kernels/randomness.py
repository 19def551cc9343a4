"""The random generator of all kernels: Knuth's 64-bit linear congruential one."""

import numpy as np
from numpy.typing import NDArray

from gmorph.kernels.compiling import inline

# Unsigned, as the compiler may assume that signed arithmetic never overflows.
RandomState = NDArray[np.uint64]


def random_state(seed: int) -> RandomState:
    """Spread the seed, so that neighbouring seeds start far apart."""
    return np.array([(int(seed) * 0x9E3779B97F4A7C15 + 1) % 2**63], np.uint64)


@inline
def random_below(state: RandomState, bound: int) -> int:
    """The generator's 31 high bits, scaled to `bound`."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (np.int64(state[0] >> np.uint64(33)) * bound) >> 31  # type: ignore[return-value]
