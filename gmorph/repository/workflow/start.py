"""The first job of a run: it checks for room, mends the store, clears up and lists the inputs."""

import json
import sys
from datetime import UTC, datetime
from pathlib import Path

from gmorph.files.atomic import write_json, write_text
from gmorph.files.discovery.inputs import InputFile
from gmorph.repository.results import Results
from gmorph.repository.runs import layout, ownership
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.store.segments import damaged_segments, salvage
from gmorph.repository.workflow.definition import Run, find_inputs, fingerprint
from gmorph.repository.workflow.resources import Needs

# When models join a finished run, their pairs get this many times their share of the budget.
_GENEROSITY = 10
_LEAST_BUDGET = 30


def start(results: Results, manifest: Path, carried: Path, definition: list) -> None:
    run, outdir = Run(*definition), results.outdir
    inputs = find_inputs(run.settings)
    Needs(run.settings, inputs).check_room(ownership.size_held(outdir))
    damaged = damaged_segments(results.store)  # refuses a newer gmorph's store, with nothing lost
    budget = run.settings["budget"]
    if share := _share_of_added_models(run, inputs):
        budget = min(budget, max(_GENEROSITY * share * budget, _LEAST_BUDGET))
    carried.mkdir(parents=True, exist_ok=True)
    for folder in ownership.work_folders(outdir):
        for archive in folder.glob(layout.work_files()["batches"].format(batch="*")):
            archive.replace(carried / archive.name)
    ownership.clear(outdir, run.settings["text_tables"], kept=carried)
    for segment in damaged:
        aside = salvage(segment)
        mended = "its whole records are kept, and the rest is searched again"
        print(f"warning: {aside} was damaged; {mended}", file=sys.stderr)
    write_text(outdir / layout.CURRENT, run.key)
    facts = run._asdict() | {
        "format": layout.WORK_FORMAT,
        "fingerprint": fingerprint(run.settings, inputs),
        "versions": method_versions(),
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "budget": budget,
        "files": len(inputs),
        "largest_file": max(file.size for file in inputs),
        "inputs": [file._asdict() for file in inputs],
    }
    write_json(manifest, facts)


def _share_of_added_models(run: Run, inputs: list[InputFile]) -> float:
    """The share of pairs that are new, if more models are the only change since a finished run."""
    try:
        last = json.loads((run.outdir / layout.SUMMARY).read_bytes())
        same = last["versions"]["source"] == method_versions()["run"]
        same = same and last["settings"]["shards"] >= run.shards
        before = {file["sha256"] for file in last["inputs"]}
    except (OSError, ValueError, KeyError):
        return 0
    chosen = run.settings.keys() - {"models", "outdir", "shards"}
    same = same and all(last["settings"].get(name) == run.settings[name] for name in chosen)
    if not (same and before < (now := {file.checksum for file in inputs})):
        return 0
    return 1 - (len(before) / len(now)) ** 2
