"""run.json, and the few lines with which a run ends."""

import json
import platform
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from gmorph.files.atomic import write_json
from gmorph.files.wording import legible
from gmorph.repository.results import Results
from gmorph.repository.runs.layout import FORMAT_VERSION, SUMMARY
from gmorph.repository.runs.versions import version_in
from gmorph.version import __version__

_LIBRARIES = (
    "igraph",
    "networkx",
    "numba",
    "numpy",
    "ortools",
    "pyarrow",
    "python-libsbml",
    "python-sat",
    "snakemake",
)
_HIGHLIGHTS = 3
_STAGE_SUFFIX = ".summary.json"


def write_summary(results: Results, summary: Path) -> None:
    versions = {"gmorph": __version__, "python": platform.python_version()}
    versions["source"] = version_in(results.manifest, "run")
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
        "highlights": _highlights(results),
        "inputs": [
            {"model": file["name"], "path": file["path"], "sha256": file["checksum"]}
            for file in results.manifest["inputs"]
        ],
    }
    write_json(summary, facts)


def _highlights(results: Results) -> dict[str, list]:
    from gmorph.repository.relatives.families import read_families
    from gmorph.repository.relatives.ranked import Relatives

    families = read_families(results)[:_HIGHLIGHTS]
    closest = Relatives(results).closest(_HIGHLIGHTS)
    return {
        "largest_families": [
            {"name": name, "models": len(members)} for name, members, *_ in families
        ],
        "closest_pairs": [{"models": [a, b], "score": round(score, 3)} for a, b, score in closest],
    }


def closing_lines(outdir: Path, shown_as: Path | None = None) -> str:
    summary, shown = json.loads((outdir / SUMMARY).read_bytes()), shown_as or outdir
    counts, highlights = summary["counts"], summary.get("highlights", {})
    lines = [
        "models: {models:,} read, {skipped:,} skipped, {classes:,} distinct graphs".format(
            **counts
        ),
        "pairs: {yes:,} yes, {no:,} no, {unknown:,} unknown".format(**counts),
    ]
    if counts["unknown"]:
        lines[-1] += " (a larger budget or timeout retries only these)"
    lines.append("distances: {exact:,} of {pairs:,} exact".format(**summary["distances"]))
    evidence = summary["evidence"]
    lines.append(f"strong reductions: {evidence['strong_reductions']:,}")
    if unsure := evidence.get("may_be_strong"):
        lines[-1] += f", and {unsure:,} unknown"
    if unfinished := evidence.get("unfinished"):
        lines[-1] += f" (a larger budget goes on with {unfinished:,} best mappings and chances)"
    if near := summary.get("near"):
        pairs = f"{near['pairs']:,} pair{'s' * (near['pairs'] != 1)} of relatives"
        lines.append(f"near reductions: {pairs}, {near['without_exception']:,} with no exception")
    families = highlights.get("largest_families", [])
    lines.append(
        f"families: {summary['evidence']['families']:,}" + "; the largest" * bool(families)
    )
    lines += [f"  {family['models']:>4} models  {legible(family['name'])}" for family in families]
    if closest := highlights.get("closest_pairs"):
        lines.append("closest relatives that differ, with their scores")
        lines += [
            f"  {pair['score']:.2f}  {legible(' and '.join(pair['models']))}" for pair in closest
        ]
    return "\n".join([*lines, f"results: {shown} (open {shown / 'report.html'})"])
