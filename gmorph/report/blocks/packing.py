"""How blocks reach the page: inside it, or as scripts in a folder. page/blocks.js reads both."""

import base64
import gzip
import json
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gmorph.files.atomic import write_text

Block = tuple[str, bytes]

# The page opens on this block, so it is always inside.
INDEX = "index"
_TOKEN_BYTES = 6


def as_json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


@contextmanager
def stowed(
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
                write_text(folder / f"{name}.js", f'gmorphBlock("{name}", "{_packed(content)}");\n')
            else:
                inside[name] = _packed(content)
        yield inside, f"{root.name}/{folder.name}" if beside else ""
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    for earlier in set(root.glob("[0-9a-f]" * 2 * _TOKEN_BYTES)) - {folder}:
        shutil.rmtree(earlier)
    if root.is_dir() and not any(root.iterdir()):
        root.rmdir()


def _packed(content: bytes) -> str:
    """Base64 of gzip, which holds no markup."""
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()
