"""How the budget is spread over rounds, pairs and shards."""

import numpy as np
from numpy.typing import NDArray

from gmorph.repository.pairs.statuses import Flags

MAX_ROUNDS = 8

# Below these limits an engine spends most of a search on setting it up.
_SHORTEST_LIMIT = {"native": 0.01, "cpsat": 1.0}
_LONGEST_FIRST_LIMIT = 1.0
# On average, since a frugal search leaves a hopeless pair early.
SHARE_OF_LIMIT_USED = {"native": 0.4, "cpsat": 1.0}

# A retry starts afresh, and each doubling of the limit decides about as many pairs as the last.
# So the gain per second is highest where a limit is about e times the one before.
_GROWTH = 2.5
_LEAST_GROWTH = 1.5
_LAST_ROUND_RATIO = 7

_CHUNKS_PER_SHARD = 200


def worth_retrying(tried: NDArray[np.float32], limit: float) -> Flags:
    return tried * _LEAST_GROWTH < limit


def next_limit(previous: float, affordable: float, engine: str) -> float:
    """The seconds per pair of the next round.

    `affordable` is what each open pair gets if all the remaining budget goes into this round.
    While there is room for two rounds, a short one first clears the easier pairs out of the way.
    """
    short = affordable / _LAST_ROUND_RATIO
    if not previous:
        return max(min(short, _LONGEST_FIRST_LIMIT), _SHORTEST_LIMIT[engine])
    if short >= previous * _GROWTH:
        return short
    return max(affordable, previous * _GROWTH, _SHORTEST_LIMIT[engine])


def by_priority(
    wanted: Flags, tried: NDArray[np.float32], sizes: NDArray[np.int64]
) -> NDArray[np.intp]:
    """The wanted pairs as rows of (source, target), the cheap and promising ones first."""
    pairs = np.argwhere(wanted)
    sources, targets = pairs.T
    # Small sources and large targets first: by the time a source meets a target, the target's own
    # reductions are known, and one yes implies them all.
    return pairs[np.lexsort((-sizes[targets], sources, sizes[sources], tried[wanted]))]


def deal(pairs: NDArray[np.intp], shard: int, shards: int) -> NDArray[np.intp]:
    """One shard's pairs. Dealing short runs in turn gives each the same mix of easy and hard."""
    chunk = max(1, len(pairs) // (shards * _CHUNKS_PER_SHARD))
    return pairs[np.arange(len(pairs)) // chunk % shards == shard]
