"""report.html: the page and its scripts, with the run's data inside it or in a folder beside it."""

import json
from pathlib import Path

from gmorph.files.atomic import replacing
from gmorph.report.blocks.content import run_blocks
from gmorph.report.blocks.index import skipped_of
from gmorph.report.blocks.packing import placed
from gmorph.report.front_end import front_end, template
from gmorph.report.paths import without_folders
from gmorph.report.scale import is_large
from gmorph.report.text import counted
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from gmorph.version import __version__


def write_report(results: Results, html: Path) -> None:
    with placed(run_blocks(results), html, beside=is_large(results)) as (blocks, folder):
        page = template("page/report.html.jinja").stream(
            version=__version__,
            counted=counted,
            counts=results.counts,
            may_be_strong=int(Evidence(results).ranking["may_be_strong"].sum()),
            skipped=skipped_of(results),
            settings={
                name: _shown(value) for name, value in without_folders(results.settings).items()
            },
            constrained=bool(results.constraints),
            blocks=blocks,
            folder=folder,
            **front_end(),
        )
        with replacing(html) as temporary:
            page.dump(str(temporary), "utf-8", "backslashreplace")


def _shown(setting: object) -> str:
    if isinstance(setting, str):
        return setting
    return "none" if setting in (None, [], {}) else json.dumps(setting, ensure_ascii=False)
