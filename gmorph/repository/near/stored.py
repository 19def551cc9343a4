"""Near reductions in the store, under keys of the models' content."""

from typing import NamedTuple

from gmorph.graphs.packed import Ints
from gmorph.repository.results import Results
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import Collection

# The content keys of a source and a target, and a checksum of their alignment.
Question = tuple[str, str, int]


class StoredNear(NamedTuple):
    source: str
    target: str
    alignment: int
    near: bool
    # Both are empty unless it is near.
    image: Ints  # in the numbers of `Numbered`
    exceptions: str  # a JSON list of their texts
    version: str


def stored_near(results: Results) -> Collection[StoredNear]:
    return Collection(StoredNear, results.store, "near-1")


def read_near(results: Results) -> dict[Question, StoredNear]:
    """Those that the run's own method found."""
    version = version_in(results.manifest, "near")
    return {
        (record.source, record.target, record.alignment): record
        for record in stored_near(results).new_records()
        if record.version == version
    }
