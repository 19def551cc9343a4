"""Canonical graphs and their profiles in the store."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import Ints, PackedGraph
from gmorph.repository.store import format1
from gmorph.repository.store.collection import Collection


class KeyedArray(NamedTuple):
    key: str
    array: Ints


def stored_graphs(store: Path) -> Collection[KeyedArray]:
    return Collection(KeyedArray, store / "graphs-2", store / "graphs-1", format1.keyed_array)


def stored_profiles(store: Path, version: int) -> Collection[KeyedArray]:
    folders = store / "invariants-2" / str(version), store / f"profiles-{version}"
    return Collection(KeyedArray, *folders, format1.keyed_array)


def graph_record(key: str, graph: PackedGraph) -> KeyedArray:
    return KeyedArray(key, np.concatenate(([graph.order], *graph)).astype(np.int32))


def read_graphs(store: Path) -> dict[str, PackedGraph]:
    return {key: _graph(array) for key, array in stored_graphs(store).new_records()}


def _graph(array: Ints) -> PackedGraph:
    end = 1 + array[0]
    middle = (end + len(array)) // 2
    return PackedGraph(array[1:end].copy(), array[end:middle].copy(), array[middle:].copy())
