"""The payloads of format 1, each turned into today's records. See docs/internals/formats.md."""

import io
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from gmorph.repository.pairs.statuses import STATUS_NAMES

_ANSWER = np.dtype("S32, S32, u1, S48, <f4, <f4, <u4")
_FINDING = struct.Struct("<32s32siiifi")


def keyed_array(payload: bytes) -> Iterator[tuple]:
    yield payload[:32].decode(), np.load(io.BytesIO(zlib.decompress(payload[32:])))


def answers(payload: bytes) -> tuple[np.ndarray, list[tuple]]:
    """The keys of a batch, and a row for each of its searches."""
    at = 4 + int.from_bytes(payload[:4], "little")
    table = np.frombuffer(zlib.decompress(payload[4:at]), _ANSWER)
    keys, ends = np.unique([table["f0"], table["f1"]], return_inverse=True)
    sources, targets = ends.reshape(2, -1, 1).astype(np.int32)
    rows, first = [], np.zeros(1, np.uint8)
    for place, (_, _, status, method, _, limit, size) in enumerate(table.tolist()):
        kind, seconds = f"{STATUS_NAMES[status]} {method.decode()}", table["f4"][place : place + 1]
        image = _image(payload[at : (at := at + size)])
        rows.append((sources[place, 0], kind, targets[place], first, seconds, limit, image))
    return keys, rows


def finding(payload: bytes) -> Iterator[tuple]:
    first, second, ceiling, effort, size, _, split = _FINDING.unpack_from(payload)
    images = np.frombuffer(payload, "<i4", offset=_FINDING.size)
    yield first.decode(), second.decode(), ceiling, effort, size, images[:split], images[split:]


def best_mapping(payload: bytes) -> Iterator[tuple]:
    yield payload[:16].hex(), payload[16:32].hex(), _image(payload[32:])


def _image(packed: bytes) -> np.ndarray:
    return np.frombuffer(packed and zlib.decompress(packed), "<i4").astype(np.int32)
