"""Showing a diff on a terminal, for the commands that make one."""

import os
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.errors import SettingError

if TYPE_CHECKING:
    from gmorph.alignment.changes.result import Diff

_IN_ASCII = str.maketrans(
    {"→": "->", "⇌": "<=>", "∅": "(nothing)", "…": "...", "·": "#", "“": '"', "”": '"'}
)


def print_diff(
    diff: "Diff",
    labels: tuple[str, str],
    most: int | None,
    pairs: bool = False,
    color: str = "auto",
) -> None:
    """Of each kind of change the first `most` are listed, or all for None."""
    from gmorph.report.diff.terminal import diff_lines

    width = min(shutil.get_terminal_size().columns, 100)
    lines = diff_lines(diff, labels, width, most, pairs)
    click.echo(printable("\n".join(lines)), color=_wants_colour(color))


def check_page(page: Path, inputs: Iterable[Path]) -> None:
    if not page.parent.is_dir():
        raise SettingError(f"{page}: there is no folder {page.parent}")
    if page.exists() and any(path.exists() and page.samefile(path) for path in inputs):
        raise SettingError(f"{page}: this is one of the inputs; choose another name")


def _wants_colour(choice: str) -> bool | None:
    """None leaves it to click, which colours a terminal."""
    if choice != "auto":
        return choice == "always"
    if os.environ.get("NO_COLOR"):
        return False
    return True if os.environ.get("GIT_PAGER_IN_USE") == "true" else None


def printable(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    if not encoding.lower().startswith("utf"):
        text = text.translate(_IN_ASCII)
    return text.encode(encoding, "backslashreplace").decode(encoding)
