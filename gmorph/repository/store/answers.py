"""Every search's answer in the store, keyed by the two graphs that it is about."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.graphs.packed import Ints
from gmorph.repository.pairs.statuses import UNKNOWN
from gmorph.repository.store import format1
from gmorph.repository.store.collection import Collection

NO_IMAGE = np.zeros(0, np.int32)


class SearchRecord(NamedTuple):
    """One search. If it gave up, `decided_by` names the engine that tried."""

    source: str
    target: str
    status: int
    decided_by: str
    seconds: float
    limit: float
    image: Ints = NO_IMAGE


def stored_searches(store: Path, question: str) -> Collection[SearchRecord]:
    """`question` is the relation, followed by the digest of any constraints."""
    folders = store / "answers-2" / question, store / "answers-1" / question
    return Collection(SearchRecord, *folders, format1.answers)


def stored_questions(store: Path) -> list[str]:
    return sorted({folder.name for folder in store.glob("answers-[12]/*/")})


class StoredAnswers:
    """What the store says of the pairs among `keys`, as matrices."""

    def __init__(self, searches: Collection[SearchRecord], keys: Sequence[str], engine: str):
        shape = (len(keys), len(keys))
        self.status = np.zeros(shape, np.uint8)
        self.method = np.zeros(shape, np.uint8)
        self.method_names = [""]
        self.seconds = np.zeros(shape, np.float32)
        self.tried = np.zeros(shape, np.float32)  # the longest limit at which `engine` gave up
        self.images: dict[tuple[int, int], Ints] = {}
        numbers = {key: number for number, key in enumerate(keys)}
        for record in searches.new_records():
            if record.source in numbers and record.target in numbers:
                self._add((numbers[record.source], numbers[record.target]), record, engine)

    def _add(self, pair: tuple[int, int], record: SearchRecord, engine: str) -> None:
        self.seconds[pair] += record.seconds
        if record.status == UNKNOWN:
            self.tried[pair] = max(self.tried[pair], record.limit * (record.decided_by == engine))
            return
        if self.status[pair] not in (UNKNOWN, record.status):
            raise SoundnessError(
                f"the store has both a yes and a no for graph {record.source} to "
                f"{record.target}. This is a bug in gmorph, or the store was altered"
            )
        self.status[pair], self.images[pair] = record.status, record.image
        self.method[pair] = method_code(self.method_names, record.decided_by)


def method_code(names: list[str], name: str) -> int:
    """The position of `name` in `names`, to which it is added if it is new."""
    if name not in names:
        names.append(name)
    return names.index(name)
