"""Which files in an output folder are gmorph's. A run overwrites and deletes no others.

A folder lists the names that gmorph has claimed in it. A name is claimed only while no file has it.
"""

import json
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from gmorph.errors import InputError
from gmorph.files.atomic import remove_leftovers, write_json
from gmorph.files.discovery.inputs import RUN_FOLDER
from gmorph.repository.runs import layout

_TEXT_TABLES = (
    *("pairs.tsv", "distance.tsv", "distance_lower.tsv"),
    *("distance_normalised.tsv", "distance_normalised_lower.tsv"),
)
_RESULTS = (
    layout.SUMMARY,  # removed first, as it marks a finished run
    *("models.tsv", "duplicates.tsv", "pairs.parquet", "distances.parquet", "neighbours.tsv"),
    *("clustering.nwk", "reductions.tsv", "families.tsv", "relatives.tsv", "report.html"),
    *("hierarchy.graphml", "hierarchy.dot", "hierarchy.svg", "distance_heatmap.svg"),
    "near_reductions.tsv",
)
_LOGS = (
    *("run", "start", "collate", "index", "rank-relatives", "answers", "conclude", "distances"),
    *("distance-tables", "neighbours", "evidence", "relatives", "hierarchy", "heatmap", "report"),
    *("summarize", "near", "near-[0-9]*"),
    *(f"{job}-[0-9]*" for job in ("extract", "align", "plan", "search", "distance", "mapping")),
)
_NUMBERED_LOG = re.compile(r"[a-z]+(-\d+)+\.log")
_OTHERS = (
    *(layout.LOCK, layout.CURRENT, layout.CONFIG, "report-data/" + "[0-9a-f]" * 12),
    *(f"logs/{name}.log" for name in _LOGS),
)


def claim(outdir: Path, text_tables: bool) -> None:
    """Raises InputError, with nothing written, if a run would overwrite someone else's file."""
    for folder in (outdir, layout.work_root(outdir), layout.store_folder(outdir), outdir / "logs"):
        if os.path.lexists(folder) and not folder.is_dir():
            raise InputError(folder, "is not a folder; choose another folder for the results")
    ours = _claimed(outdir)
    wanted = {*_RESULTS, *_OTHERS, *_TEXT_TABLES * text_tables}
    theirs = [path for name in sorted(wanted - ours) for path in _named(outdir, name)]
    if theirs:
        raise _refusal(outdir, theirs)
    if not (wanted <= ours and (outdir / layout.CLAIMS).exists()):
        _record(outdir, ours | wanted)


def give_up_unused(outdir: Path) -> None:
    """At a run's end, so that a name which it did not come to write is the user's again."""
    with suppress(OSError, InputError):
        _record(outdir, {name for name in _claimed(outdir) if any(outdir.glob(name))})


def clear(outdir: Path, text_tables: bool, kept: Path) -> None:
    """Remove the results and work files of earlier runs, but for the folder `kept`."""
    ours = _claimed(outdir)
    for name in (*_RESULTS, *_TEXT_TABLES):
        if name in ours:
            (outdir / name).unlink(missing_ok=True)
    _record(outdir, ours if text_tables else ours - set(_TEXT_TABLES))
    remove_leftovers(outdir)
    for folder in work_folders(outdir):
        for path in set(folder.iterdir()) - {kept}:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        if folder != kept.parent:
            folder.rmdir()


def work_folders(outdir: Path) -> list[Path]:
    signs = [layout.work_files()[name] for name in ("manifest", "carried")]
    return [
        folder
        for folder in layout.work_root(outdir).iterdir()
        if RUN_FOLDER.fullmatch(folder.name) and any((folder / sign).exists() for sign in signs)
    ]


def size_held(outdir: Path) -> int:
    """The bytes of gmorph's own files, which a run either uses again or removes."""
    files = [path for folder in work_folders(outdir) for path in folder.rglob("*")]
    files += [outdir / name for name in _claimed(outdir) & {*_RESULTS, *_TEXT_TABLES}]
    files += layout.store_folder(outdir).rglob("*.segment")
    return sum(path.stat().st_size for path in files if path.is_file())


def _named(outdir: Path, name: str) -> list[Path]:
    path = outdir / name
    if name == layout.LOCK and path.is_file() and not path.stat().st_size:
        return []
    if name.endswith("*.log"):
        return sorted(log for log in outdir.glob(name) if _NUMBERED_LOG.fullmatch(log.name))
    return [path] if os.path.lexists(path) else sorted(outdir.glob(name))


def _claimed(outdir: Path) -> set[str]:
    path = outdir / layout.CLAIMS
    with suppress(OSError, ValueError, KeyError, TypeError):
        return set(json.loads(path.read_bytes())["gmorph_files"])
    if (settings := _settings_of_last_run(outdir)) is not None:
        return {*_RESULTS, *_OTHERS, *_TEXT_TABLES * bool(settings.get("text_tables", True))}
    if os.path.lexists(path):
        raise _refusal(outdir, [path])
    return set()


def _settings_of_last_run(outdir: Path) -> dict[str, Any] | None:
    """For a folder with no list: an earlier release's, or one whose work folder was removed."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        summary = json.loads((outdir / layout.SUMMARY).read_bytes())
        if summary["versions"]["gmorph"] and summary["counts"]:
            return dict(summary["settings"])
    with suppress(OSError, ValueError, KeyError, TypeError):
        settings = json.loads((outdir / layout.CONFIG).read_bytes())
        if settings["mapping_share"] >= 0 and (outdir / layout.LOCK).is_file():
            return settings
    has_graphs = any(layout.store_folder(outdir).glob("graphs-[12]/*.segment"))
    return {} if has_graphs and (outdir / "logs" / "extract-0.log").is_file() else None


def _record(outdir: Path, names: set[str]) -> None:
    write_json(outdir / layout.CLAIMS, {"format": 1, "gmorph_files": sorted(names)})


def _refusal(outdir: Path, files: list[Path]) -> InputError:
    others = f" and {len(files) - 1} more" if files[1:] else ""
    return InputError(
        outdir,
        f"a run would overwrite {files[0].relative_to(outdir)}{others}, which gmorph did not make; "
        "choose another folder for the results",
    )
