"""Canonical graphs and their profiles in the store, keyed by digest."""

import io
import zlib
from pathlib import Path

import numpy as np

from gmorph.graphs.packed import Ints, PackedGraph
from gmorph.repository.store.segments import read_segments

_DIGEST_LENGTH = 32


def encode_array(digest: str, array: Ints) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, array)
    return digest.encode() + zlib.compress(buffer.getvalue())


def read_arrays(folder: Path) -> dict[str, Ints]:
    return {
        payload[:_DIGEST_LENGTH].decode(): np.load(
            io.BytesIO(zlib.decompress(payload[_DIGEST_LENGTH:]))
        )
        for payload in read_segments(folder)
    }


def graph_folder(store: Path) -> Path:
    return store / "graphs-1"


def encode_graph(digest: str, graph: PackedGraph) -> bytes:
    return encode_array(digest, np.concatenate(([graph.order], *graph)).astype(np.int32))


def read_graphs(store: Path) -> dict[str, PackedGraph]:
    return {digest: _graph(array) for digest, array in read_arrays(graph_folder(store)).items()}


def _graph(array: Ints) -> PackedGraph:
    end = 1 + array[0]
    tails, heads = np.split(array[end:], 2)
    return PackedGraph(array[1:end].copy(), tails.copy(), heads.copy())
