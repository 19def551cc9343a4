"""How blocks reach the page: inside it, or as scripts in a folder. blocks.js reads both."""

import base64
import gzip
import json
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

Block = tuple[str, bytes]

# The page opens on this block, so it is always inside.
INDEX = "index"
_TOKEN_BYTES = 6
_QUICK, _SMALL = 2, 6  # levels of compression


def as_json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


@contextmanager
def placed(
    blocks: Iterable[Block], page: Path, beside: bool
) -> Iterator[tuple[dict[str, str], str]]:
    """Yield the blocks that go inside the page, and the relative address of the others' folder.

    Each writing has a folder of its own, and the earlier ones go once the page is replaced, so that
    a page never meets another's data.
    """
    root = page.with_name(f"{page.stem}-data")
    folder = root / secrets.token_hex(_TOKEN_BYTES)
    inside = {}
    try:
        for name, content in blocks:
            if beside and name != INDEX:
                _write_script(folder / f"{name}.js", name, content)
            else:
                inside[name] = _packed(content, _SMALL)
        yield inside, f"{root.name}/{folder.name}" if beside else ""
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    for earlier in set(root.glob("[0-9a-f]" * 2 * _TOKEN_BYTES)) - {folder}:
        shutil.rmtree(earlier)
    if root.is_dir() and not any(root.iterdir()):
        root.rmdir()


def _write_script(path: Path, name: str, content: bytes) -> None:
    """No page names the folder yet, so its thousand files need not each wait for the disk."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        path.write_text(f'gmorphBlock("{name}", "{_packed(content, _QUICK)}");\n', encoding="ascii")
    except OSError as error:  # a full disk names no file
        raise OSError(error.errno, error.strerror, str(path)) from error


def _packed(content: bytes, level: int) -> str:
    """Base64 of gzip, which holds no markup."""
    return base64.b64encode(gzip.compress(content, level, mtime=0)).decode()
