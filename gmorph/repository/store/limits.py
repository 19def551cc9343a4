"""The one rule for what is searched again.

A record carries the `version` of the method that made it, and the `limit` that cut it short.
One from before these fields has no version and a limit of 0.
"""

import math
from typing import Protocol

FINISHED = math.inf  # the limit of a search that came to its own end


class Limited(Protocol):
    @property
    def version(self) -> str: ...
    @property
    def limit(self) -> float: ...


def settles(record: Limited | None, version: str, limit: float) -> bool:
    """Whether a search by this method, with this limit, would only repeat the record's."""
    if record is None:
        return False
    return record.limit == FINISHED or (record.version == version and record.limit >= limit)
