"""Canonical graphs and their profiles in the store."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints, PackedGraph
from gmorph.repository.store.collection import Collection


class KeyedArray(NamedTuple):
    key: str
    array: Ints


class Profile(NamedTuple):
    key: str
    array: Ints
    version: str = ""
    limit: float = 0  # FINISHED with the invariants that take optimising


def stored_graphs(store: Path) -> Collection[KeyedArray]:
    return Collection(KeyedArray, store, "graphs-2")


def stored_profiles(store: Path, layout: int) -> Collection[Profile]:
    return Collection(Profile, store, f"invariants-2/{layout}")


def read_profiles(store: Path, layout: int, version: str) -> dict[str, Profile]:
    """The strongest of each graph, among those of this version if it has any."""
    records = stored_profiles(store, layout).new_records()
    return {r.key: r for r in sorted(records, key=lambda r: (r.version == version, r.limit))}


def graph_record(key: str, graph: PackedGraph) -> KeyedArray:
    return KeyedArray(key, np.concatenate(([graph.order], *graph)).astype(np.int32))


def read_graphs(store: Path) -> dict[str, PackedGraph]:
    return {key: _graph(array) for key, array in stored_graphs(store).new_records()}


def _graph(array: Ints) -> PackedGraph:
    end = 1 + array[0]
    middle = (end + len(array)) // 2
    return PackedGraph(array[1:end].copy(), array[end:middle].copy(), array[middle:].copy())
