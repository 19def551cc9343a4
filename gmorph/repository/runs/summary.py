"""run.json, and the few lines with which a run ends."""

import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from gmorph.files.atomic import write_json
from gmorph.repository.results import Results
from gmorph.repository.runs.layout import FORMAT_VERSION
from gmorph.version import __version__

_LIBRARIES = (
    "igraph",
    "networkx",
    "numba",
    "numpy",
    "ortools",
    "python-libsbml",
    "python-sat",
    "snakemake",
)
_STAGE_SUFFIX = ".summary.json"


def write_summary(results: Results, summary: Path) -> None:
    versions = {"gmorph": __version__, "python": platform.python_version()}
    stages = sorted(results.files("stages"))
    facts = {
        "format": FORMAT_VERSION,
        "versions": versions | {library: version(library) for library in _LIBRARIES},
        "started": results.manifest["started"],
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "settings": results.settings
        | {"shards": results.shards, "outdir": str(results.outdir.absolute())},
        "counts": results.counts,
        **{path.name.removesuffix(_STAGE_SUFFIX): json.loads(path.read_bytes()) for path in stages},
        "inputs": [
            {"model": file["name"], "path": file["path"], "sha256": file["checksum"]}
            for file in results.manifest["inputs"]
        ],
    }
    write_json(summary, facts)


def closing_lines(outdir: Path, shown_as: Path | None = None) -> str:
    summary = json.loads((outdir / "run.json").read_bytes())
    counts = summary["counts"]
    lines = [
        "models: {models:,} read, {skipped:,} skipped, {classes:,} distinct graphs",
        "pairs: {yes:,} yes, {no:,} no, {unknown:,} unknown",
    ]
    if counts["unknown"]:
        lines[-1] += " (a larger budget or timeout retries only these)"
    lines.append("distances: {exact:,} of {pairs:,} exact".format(**summary["distances"]))
    return "\n".join(lines).format(**counts) + f"\nresults: {shown_as or outdir} (open report.html)"
