"""How the budget is spread over rounds, pairs and shards."""

import math

import numpy as np
from numpy.typing import NDArray

MAX_ROUNDS = 12

# Below these limits an engine spends most of a search on setting it up.
_SHORTEST_LIMIT = {"native": 0.01, "cpsat": 1.0}
_LONGEST_FIRST_LIMIT = 1.0
# On average, since a frugal search leaves a hopeless pair early.
SHARE_OF_LIMIT_USED = {"native": 0.14, "cpsat": 1.0}

# A retry starts afresh, and each doubling of the limit decides about as many pairs as the last.
# So the gain per second is highest where a limit is about e times the one before.
_GROWTH = 2.5
LEAST_GROWTH = 1.5
_LAST_ROUND_RATIO = 7

# Few pairs of a batch come near its limit, so that can be many times what each can be given.
BATCH_LIMIT_RATIO = 20
BATCH_GROWTH = 4
SHORTEST_BATCH_LIMIT = 0.00003
# Overspending by this share of the time left lowers a round's limit by a factor of e.
_PACING_SHARE = 0.02

# The closest relatives get this many times a stranger's limit, if that takes no more than a share.
_MOST_WEIGHT = 300
_SHARE_FOR_RELATIVES = 0.25

_CHUNKS_PER_SHARD = 200


def next_limit(previous: float, affordable: float, engine: str, sifted: bool = False) -> float:
    """The seconds per pair of the next round.

    `affordable` is what each open pair gets if all the remaining budget goes into this round.
    While there is room for two rounds, a short one first clears the easier pairs out of the way.
    Pairs that batches have `sifted` need that only where the budget is ample.
    """
    short = affordable / _LAST_ROUND_RATIO
    if not previous and not (sifted and short < _LONGEST_FIRST_LIMIT):
        return max(min(short, _LONGEST_FIRST_LIMIT), _SHORTEST_LIMIT[engine])
    if previous and short >= previous * _GROWTH:
        return short
    return max(affordable, previous * _GROWTH, _SHORTEST_LIMIT[engine])


def least_limit(previous: float, engine: str) -> float:
    """Below this, searching a pair again is a waste."""
    return max(previous * LEAST_GROWTH, _SHORTEST_LIMIT[engine])


def paced(limit: float, least: float, most: float, saved: float, seconds_left: float) -> float:
    """The next limit, after searches that took `saved` seconds less than they could afford.

    Larger sources come later and cost more, so a fixed limit could leave them no turn at all.
    """
    change = saved / max(_PACING_SHARE * seconds_left, abs(saved), 1e-9)
    return min(max(limit * math.exp(change), least), most)


def weights(scores: NDArray[np.floating], strangers: int) -> NDArray[np.float64]:
    """How many times a stranger's limit each pair of relatives gets, by its score from 0 to 1."""
    extra = _MOST_WEIGHT * np.square(scores, dtype=float)
    room = strangers * _SHARE_FOR_RELATIVES / (1 - _SHARE_FOR_RELATIVES)
    return 1 + extra * min(1, max(room, _MOST_WEIGHT) / max(extra.sum(), 1))


def shards_of(first: int, count: int, total: int, shards: int) -> NDArray[np.intp]:
    """The shards of `count` pairs in a row, of `total` in all.

    Dealing short runs in turn gives each shard the same mix of easy and hard.
    """
    chunk = max(1, total // (shards * _CHUNKS_PER_SHARD))
    return np.arange(first, first + count) // chunk % shards
