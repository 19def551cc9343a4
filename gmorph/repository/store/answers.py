"""Every search's answer in the store, in rows: those of one source, for many targets."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints
from gmorph.repository.matrices.statuses import STATUS_NAMES, YES, Statuses
from gmorph.repository.store.collection import Collection, Place

GONE = -1


class KeyList(NamedTuple):
    digest: str
    keys: NDArray[np.bytes_]


class SearchRow(NamedTuple):
    """Searches from one source. Graphs go by their place in a stored list of keys.

    `outcomes` index the comma-separated `kinds`, each a status and a `decided_by`, such as
    "no matching". If a search gave up, its `decided_by` names the engine that tried.
    """

    key_list: str
    source: int
    kinds: str
    targets: Ints
    outcomes: NDArray[np.uint8]
    seconds: NDArray[np.float32]
    limit: float
    images: NDArray[np.integer]  # of the yes outcomes, end to end
    version: str = ""

    @property
    def methods(self) -> list[str]:
        return [kind.partition(" ")[2] for kind in self.kinds.split(",")]

    @property
    def statuses(self) -> Statuses:
        codes = [STATUS_NAMES.index(kind.partition(" ")[0]) for kind in self.kinds.split(",")]
        return np.array(codes, np.uint8)[self.outcomes]

    def mappings(self) -> tuple[Ints, NDArray[np.integer]]:
        """The targets that were reached, and an image for each."""
        reached = self.targets[self.statuses == YES]
        return reached, self.images.reshape(len(reached), -1 if len(reached) else 0)


def stored_questions(store: Path) -> list[str]:
    return sorted({folder.name for folder in store.glob("answers-[12]/*/")})


class StoredSearches:
    """The searches for one question: the relation, followed by the digest of any constraints.

    Rows come back with graphs numbered as in `keys`; a target that is not among them is GONE.
    """

    def __init__(self, store: Path, question: str, keys: Sequence[str]) -> None:
        self.rows = Collection(SearchRow, store, f"answers-2/{question}")
        self.lost_rows = 0  # their list of keys is missing
        self.foreign_rows = 0  # their source is not among `keys`
        self._keys = np.array(keys, "S32")
        self._numbers = {key: number for number, key in enumerate(self._keys.tolist())}
        self._key_lists = Collection(KeyList, store, "key-lists-2")
        self._lists: dict[str, NDArray[np.bytes_]] = {}
        self._renumbering: dict[str, Ints] = {}

    @cached_property
    def key_list(self) -> str:
        """The name of `keys` for new rows. Asking for it stores them."""
        digest = _digest(self._keys)
        if self._numbering(digest) is None:
            self._key_lists.add([KeyList(digest, self._keys)])
        return digest

    def new_rows(self) -> Iterator[tuple[Place, SearchRow]]:
        """The rows that no earlier call gave, and where each lies."""
        for place, rows in self.rows.new_batches():
            yield from ((place, row) for row in self._renumbered(_joined(rows)))

    def rows_at(self, place: Place) -> list[SearchRow]:
        return list(self._renumbered(_joined(self.rows.batch_at(place))))

    def _renumbered(self, rows: Iterable[SearchRow]) -> Iterator[SearchRow]:
        for row in rows:
            if (numbers := self._numbering(row.key_list)) is None:
                self.lost_rows += 1
            elif numbers[row.source] == GONE:
                self.foreign_rows += 1
            else:
                yield row._replace(source=int(numbers[row.source]), targets=numbers[row.targets])

    def _numbering(self, digest: str) -> Ints | None:
        if digest not in self._renumbering:
            if digest not in self._lists:
                self._lists.update(self._key_lists.new_records())
            if digest not in self._lists:
                return None
            numbers = [self._numbers.get(key, GONE) for key in self._lists.pop(digest).tolist()]
            self._renumbering[digest] = np.array(numbers, np.int32)
        return self._renumbering[digest]


def _joined(rows: Iterable[SearchRow]) -> Iterator[SearchRow]:
    """Searches that were stored one by one, as the fewer rows that cost less to go through."""
    alike = defaultdict(list)
    for row in rows:
        alike[row.key_list, row.source, row.kinds, row.limit, row.version].append(row)
    for first, *others in alike.values():
        columns = ("targets", "outcomes", "seconds", "images") if others else ()
        parts = {name: [getattr(row, name) for row in (first, *others)] for name in columns}
        yield first._replace(**{name: np.concatenate(part) for name, part in parts.items()})  # type: ignore[arg-type]


def _digest(keys: NDArray[np.bytes_]) -> str:
    return hashlib.sha256(keys.tobytes()).hexdigest()[:32]
