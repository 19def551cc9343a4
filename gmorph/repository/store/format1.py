"""The payloads of format 1, each turned into today's records. docs/formats.md has their layouts."""

import io
import struct
import zlib
from collections.abc import Iterator

import numpy as np

_ANSWER = np.dtype("S32, S32, u1, S48, <f4, <f4, <u4")
_FINDING = struct.Struct("<32s32siiifi")


def keyed_array(payload: bytes) -> Iterator[tuple]:
    yield payload[:32].decode(), np.load(io.BytesIO(zlib.decompress(payload[32:])))


def answers(payload: bytes) -> Iterator[tuple]:
    at = 4 + int.from_bytes(payload[:4], "little")
    rows = np.frombuffer(zlib.decompress(payload[4:at]), _ANSWER).tolist()
    for source, target, status, decided_by, seconds, limit, size in rows:
        image = _image(payload[at : (at := at + size)])
        yield source.decode(), target.decode(), status, decided_by.decode(), seconds, limit, image


def finding(payload: bytes) -> Iterator[tuple]:
    first, second, ceiling, effort, size, _, split = _FINDING.unpack_from(payload)
    images = np.frombuffer(payload, "<i4", offset=_FINDING.size)
    yield first.decode(), second.decode(), ceiling, effort, size, images[:split], images[split:]


def best_mapping(payload: bytes) -> Iterator[tuple]:
    yield payload[:16].hex(), payload[16:32].hex(), _image(payload[32:])


def _image(packed: bytes) -> np.ndarray:
    return np.frombuffer(packed and zlib.decompress(packed), "<i4").astype(np.int32)
