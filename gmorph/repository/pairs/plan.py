"""The plan of a round, which its shards and the workflow read."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Plan(NamedTuple):
    """With no shards, the search is over."""

    seconds: float  # what is left of the budget
    timeout: float  # what the batches have left of a pair's timeout
    shards: int = 0
    pairs: int = 0
    limit: float = 0  # seconds for each pair
    least_limit: float = 0  # what that may fall to, so that every pair has its turn
    batches: bool = False
    frugal: bool = False  # the budget is too small to give every pair its timeout
    related: Sequence[tuple[int, int, float]] = ()  # these come first, with their own limits
    time_left: Sequence[tuple[int, int, float]] = ()  # of the pairs that have less than the limit
    counts: Sequence[int] = ()  # of each source's other pairs
    segments: Sequence[str] = ()  # of the store, whose answers the plan knows
    older_segments: Sequence[str] = ()  # those that were there before the run
    for_arrows: float = 0  # seconds that were handed on to the mappings and chances
    earlier: Sequence[dict[str, float]] = ()  # the figures of the rounds before


def read_plan(path: Path) -> Plan:
    return Plan(**json.loads(path.read_text()))
