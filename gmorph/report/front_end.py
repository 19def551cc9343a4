"""The style, libraries and scripts that a page of gmorph's carries inside itself."""

import base64
from pathlib import Path
from typing import Any

import jinja2

from gmorph.report.pictures import palette

_HERE = Path(__file__).parent


def front_end() -> dict[str, Any]:
    return {
        "style": "\n".join(map(_read, _files("css"))),
        "colours": {
            "ink": palette.INK,
            "arc": palette.ARC,
            "undecided": palette.UNDECIDED,
            "deleted": palette.DELETED,
            "deleted-ink": palette.DELETED_INK,
            "deleted-arc": palette.DELETED_ARC,
            "merged": palette.MERGED[0],
            **{f"diff-{status}": colour for status, colour in palette.CHANGES.items()},
        },
        "libraries": [_read(path) for path in sorted(_HERE.glob("vendor/*.js"))],
        "licences": _read(_HERE / "vendor" / "LICENSES.txt"),
        # An import map of data URLs lets the scripts stay modules without a bundler.
        # They import each other by file name, whatever their folder.
        "modules": {
            path.name: "data:text/javascript;base64," + base64.b64encode(path.read_bytes()).decode()
            for path in _files("js")
        },
    }


def template(name: str) -> jinja2.Template:
    """A template by its path in this package, which escapes all that it is given."""
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    return environment.from_string(_read(_HERE / name))


def _files(suffix: str) -> list[Path]:
    return [
        path for part in ("page", "diff") for path in sorted((_HERE / part).rglob(f"*.{suffix}"))
    ]


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
