"""Writing DOT, and running the Graphviz that pygraphviz bundles."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pygraphviz

from gmorph.report.text import xml_safe

POINTS_PER_INCH = 72


def quoted(text: str) -> str:
    r"""A DOT string that Graphviz shows as `text`, and never reads as markup or an escape.

    >>> print(quoted('"A" &lt; \\N'))
    "\"A\" &amp;lt; \\N"
    """
    escapes = {"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\r": "\\r"}
    return '"' + xml_safe(text).translate(str.maketrans(escapes)) + '"'


def render(dot: str, program: str, output_format: str) -> str:
    with _silenced():
        return pygraphviz.AGraph(string=dot).draw(format=output_format, prog=program).decode()


@contextmanager
def _silenced() -> Iterator[None]:
    """The bundled font library complains, from C, about any newer system's font settings."""
    sys.stderr.flush()
    saved = os.dup(2)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
            yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
