"""report.html: the page, its scripts and the run's data in one file."""

import base64
import json
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from gmorph.files.atomic import replacing
from gmorph.report.blocks import Blocks
from gmorph.report.pictures import palette
from gmorph.report.text import counted
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from gmorph.version import __version__

_PAGE = Path(__file__).with_name("page")
_VENDOR = Path(__file__).with_name("vendor")


def write_report(results: Results, html: Path) -> None:
    distances = DistanceMatrix(results)
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    page = environment.from_string(_read(_PAGE / "report.html.jinja")).stream(
        version=__version__,
        counted=counted,
        counts=results.counts,
        skipped=results.skipped,
        settings={name: _shown(value) for name, value in results.settings.items()},
        constrained=bool(results.constraints),
        bounded=int(np.triu(~distances.exact).sum()),
        has_infinite=np.isinf(distances.upper).any(),
        blocks=Blocks(results, Evidence(results), distances),
        **front_end(),
    )
    with replacing(html) as temporary:
        page.dump(str(temporary), "utf-8", "backslashreplace")


def front_end() -> dict[str, Any]:
    return {
        "style": _read(_PAGE / "report.css"),
        "colours": {
            "ink": palette.INK,
            "arc": palette.ARC,
            "undecided": palette.UNDECIDED,
            "deleted": palette.DELETED,
            "deleted-ink": palette.DELETED_INK,
            "deleted-arc": palette.DELETED_ARC,
            "merged": palette.MERGED[0],
        },
        "libraries": [_read(path) for path in sorted(_VENDOR.glob("*.js"))],
        "licences": _read(_VENDOR / "LICENSES.txt"),
        # An import map of data URLs lets the scripts stay modules without a bundler.
        "modules": {
            path.name: "data:text/javascript;base64," + base64.b64encode(path.read_bytes()).decode()
            for path in sorted(_PAGE.glob("*.js"))
        },
    }


def _shown(setting: object) -> str:
    if isinstance(setting, str):
        return setting
    return "none" if setting in (None, [], {}) else json.dumps(setting, ensure_ascii=False)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
