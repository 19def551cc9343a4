r"""Tab-separated tables with one line per row, whose text stays text in a spreadsheet.

Tabs, line ends and backslashes are written as \t, \n, \r and \\. Text that a spreadsheet would
take for a formula or a quoted field gets a leading apostrophe.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from os import PathLike
from pathlib import Path

from gmorph.files.atomic import replacing

_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_PLAIN = {escape: character for character, escape in _ESCAPES.items()}
_RISKY_STARTS = ("=", "+", "-", "@", '"', "'")


def cell(value: object) -> str:
    """The text of one cell. None is empty, and numbers keep their sign.

    >>> cell("=1+1"), cell(-2), cell(None)
    ("'=1+1", '-2', '')
    """
    if isinstance(value, str):
        return _escaped(value)
    return "" if value is None else str(value)


def write_tsv(
    path: str | PathLike[str], header: Iterable[object], rows: Iterable[Iterable[object]]
) -> None:
    write_tsv_text(path, header, map(_line, rows))


def write_tsv_text(
    path: str | PathLike[str], header: Iterable[object], text: Iterable[str]
) -> None:
    """For large tables, whose writers make whole lines from the output of `cell`."""
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as lines,
    ):
        lines.write(_line(header))
        lines.writelines(text)


def read_tsv(path: str | PathLike[str]) -> Iterator[dict[str, str]]:
    """The rows of a table that `write_tsv` wrote, with their text as it was given."""
    with Path(path).open(encoding="utf-8", newline="\n") as lines:
        rows = ([_unescaped(text) for text in line.rstrip("\n").split("\t")] for line in lines)
        header = next(rows, [])
        yield from (dict(zip(header, row, strict=False)) for row in rows)


def _line(row: Iterable[object]) -> str:
    return "\t".join(map(cell, row)) + "\n"


# A table of pairs repeats the same few names a million times.
@lru_cache(maxsize=1 << 15)
def _escaped(text: str) -> str:
    text = text.translate(str.maketrans(_ESCAPES))
    return "'" + text if text.lstrip().startswith(_RISKY_STARTS) else text


def _unescaped(text: str) -> str:
    text = text.removeprefix("'")
    return re.sub(r"\\[\\tnr]", lambda found: _PLAIN[found[0]], text) if "\\" in text else text
