"""Features and alignments in the store, under keys of the models' content."""

import hashlib
import json
from collections.abc import Hashable
from typing import NamedTuple, Self

import numpy as np

from gmorph.alignment.network import Network
from gmorph.graphs.packed import Ints
from gmorph.repository.relatives.features import FEATURE_VERSION, Features
from gmorph.repository.relatives.scoring import Shared, compare
from gmorph.repository.results import Results
from gmorph.repository.runs.settings import convention_of
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.collection import Collection
from gmorph.repository.store.limits import FINISHED

Phrases = tuple[str, ...]


class StoredFeatures(NamedTuple):
    key: str
    features: Features


class StoredAlignment(NamedTuple):
    first: str
    second: str
    species: int
    reactions: int
    similarity: float
    # Three numbers a pair: its vertices in the order of their graphs, and its place in `evidence`.
    pairs: Ints
    evidence: str  # a JSON list of lists of phrases
    version: str = ""
    limit: float = 0

    @classmethod
    def of(cls, keys: tuple[str, str], a: Network, b: Network, version: str, limit: float) -> Self:
        alignment, shared = compare(a, b, limit)
        ours, theirs = a.derived(_numbers), b.derived(_numbers)
        codes: dict[Phrases, int] = {}
        pairs = [
            (ours[v], theirs[x], codes.setdefault(alignment.evidence[v, x], len(codes)))
            for v, x in alignment.pairs
        ]
        details = np.array(pairs, np.int32).ravel(), json.dumps(list(codes))
        cut_at = limit if alignment.timed_out else FINISHED
        return cls._make((*keys, *shared, *details, version, cut_at))

    @property
    def shared(self) -> Shared:
        return Shared(self.species, self.reactions, self.similarity)

    def unpacked(self) -> tuple[Ints, list[Phrases]]:
        rows, phrases = self.pairs.reshape(-1, 3), list(map(tuple, json.loads(self.evidence)))
        return rows[:, :2], [phrases[code] for code in rows[:, 2].tolist()]


def content_keys(results: Results) -> list[str]:
    """For each model, a key of all that its graph, features and alignments depend on."""
    reading = f"{version_in(results.manifest, 'relatives')} {convention_of(results.settings)!r}"
    return [
        hashlib.sha256(f"{reading} {model.checksum} {model.digest}".encode()).hexdigest()[:32]
        for model in results.models
    ]


def stored_features(results: Results) -> Collection[StoredFeatures]:
    return Collection(StoredFeatures, results.store, f"features-{FEATURE_VERSION}")


def stored_alignments(results: Results) -> Collection[StoredAlignment]:
    return Collection(StoredAlignment, results.store, "alignments-1")


def read_alignments(results: Results) -> dict[tuple[str, str], StoredAlignment]:
    """For each pair of keys, the alignment that had the most time."""
    records = sorted(stored_alignments(results).new_records(), key=lambda record: record.limit)
    return {(record.first, record.second): record for record in records}


def _numbers(model: Network) -> dict[Hashable, int]:
    return {vertex: number for number, vertex in enumerate(model.graph)}
