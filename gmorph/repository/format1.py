"""Format 1, which gmorph 0.1 wrote, as today's records and work files.

Both are converted as they are read, since reading a folder must not change it.
"""

import atexit
import hashlib
import io
import json
import shutil
import struct
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

import numpy as np

from gmorph.repository.matrices import files
from gmorph.repository.matrices.statuses import STATUS_NAMES

Converter = Callable[[bytes], Iterable[tuple]]

_ANSWER = np.dtype("S32, S32, u1, S48, <f4, <f4, <u4")
_FINDING = struct.Struct("<32s32siiifi")


def folders_behind(store: Path, folder: str) -> list[tuple[Path, Converter]]:
    """The old folders whose records belong in one of today's, and how to read their payloads."""
    kind, _, rest = folder.partition("/")
    behind: dict[str, tuple[str, Converter]] = {
        "graphs-2": ("graphs-1", _keyed_array),
        "invariants-2": (f"profiles-{rest}", _keyed_array),
        "key-lists-2": ("answers-1/*", _key_list),
        "answers-2": (f"answers-1/{rest}", _answers),
        "distances-2": (f"distances-1/{rest}", _finding),
        "mappings-2": (f"mappings-1/{rest}", _best_mapping),
    }
    if kind not in behind:
        return []
    pattern, converter = behind[kind]
    return [(old, converter) for old in sorted(store.glob(pattern))]


def work_file(name: str, path: Path) -> Path:
    """What would lie at `path` today. Three work files had another form."""
    old = path.with_name(f"{name}.npz")
    if name in ("answers", "distances", "screen") and old.exists():
        return _converted(name, old.absolute(), old.stat().st_mtime_ns)
    return path


@cache
def _converted(name: str, path: Path, _written: int) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="gmorph-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with np.load(path) as old:
        if name == "screen":
            from gmorph.kernels.bits import as_words

            np.savez(folder / path.name, ruled_out=as_words(old["reasons"] > 0))
            return folder / path.name
        if name == "answers":
            (folder / files.INDEX).write_text(json.dumps({"methods": old["method_names"].tolist()}))
            np.save(folder / files.CLASS_STATUS, old["status"])
            np.save(folder / files.METHODS, old["method"])
        else:
            np.save(folder / files.LOWER, old["lower"])
            np.save(folder / files.UPPER, old["upper"])
    return folder


def _keyed_array(payload: bytes) -> Iterator[tuple]:
    yield payload[:32].decode(), np.load(io.BytesIO(zlib.decompress(payload[32:])))


def _answer_table(payload: bytes) -> tuple[np.ndarray, int]:
    """With the offset at which its images start."""
    end = 4 + int.from_bytes(payload[:4], "little")
    return np.frombuffer(zlib.decompress(payload[4:end]), _ANSWER), end


def _key_list(payload: bytes) -> Iterator[tuple]:
    table, _ = _answer_table(payload)
    keys = np.unique([table["f0"], table["f1"]])
    yield hashlib.sha256(keys.tobytes()).hexdigest()[:32], keys


def _answers(payload: bytes) -> Iterator[tuple]:
    (table, at), [(digest, keys)] = _answer_table(payload), _key_list(payload)
    sources, targets = np.searchsorted(keys, [table["f0"], table["f1"]]).astype(np.int32)[..., None]
    first = np.zeros(1, np.uint8)
    for place, (_, _, status, method, _, limit, size) in enumerate(table.tolist()):
        kind, seconds = f"{STATUS_NAMES[status]} {method.decode()}", table["f4"][place : place + 1]
        image = _image(payload[at : (at := at + size)])
        yield digest, sources[place, 0], kind, targets[place], first, seconds, limit, image


def _finding(payload: bytes) -> Iterator[tuple]:
    first, second, ceiling, effort, size, _, split = _FINDING.unpack_from(payload)
    images = np.frombuffer(payload, "<i4", offset=_FINDING.size)
    yield first.decode(), second.decode(), ceiling, effort, size, images[:split], images[split:]


def _best_mapping(payload: bytes) -> Iterator[tuple]:
    yield payload[:16].hex(), payload[16:32].hex(), _image(payload[32:])


def _image(packed: bytes) -> np.ndarray:
    return np.frombuffer(packed and zlib.decompress(packed), "<i4").astype(np.int32)
