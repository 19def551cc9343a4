"""The first job of a run: it checks for room, clears the folder and lists the inputs."""

import json
import shutil
from datetime import UTC, datetime
from pathlib import Path

from gmorph.errors import GmorphError
from gmorph.files.atomic import remove_leftovers, write_json, write_text
from gmorph.files.discovery.inputs import InputFile
from gmorph.repository.results import Results
from gmorph.repository.runs import layout
from gmorph.repository.runs.definition import Run, find_inputs, run_key
from gmorph.repository.runs.resources import check_room
from gmorph.repository.store.graphs import stored_graphs
from gmorph.version import __version__

# When models join a finished run, their pairs get this many times their share of the budget.
_GENEROSITY = 10
_LEAST_BUDGET = 30
# Tables that only some runs write, and that must not outlive the run that wrote them.
_OPTIONAL_RESULTS = (
    *("pairs.tsv", "distance.tsv", "distance_lower.tsv"),
    *("distance_normalised.tsv", "distance_normalised_lower.tsv"),
)


def start(
    results: Results, manifest: Path, carried: Path, definition: list, old_results: list[str]
) -> None:
    """Remove what an earlier run with other inputs or settings left, and list the inputs."""
    run, outdir = Run(*definition), results.outdir
    inputs = find_inputs(run.settings)
    if run_key(run.settings, inputs) != run.key:
        raise GmorphError("the models changed while the run was starting; repeat the command")
    outdir.mkdir(parents=True, exist_ok=True)
    check_room(run, inputs)
    budget = run.settings["budget"]
    carried.mkdir(parents=True, exist_ok=True)
    if share := _share_of_added_models(run, inputs):
        budget = min(budget, max(_GENEROSITY * share * budget, _LEAST_BUDGET))
        # Their graphs are in the store, unless the user has removed that.
        if stored_graphs(results.store).folder.exists():
            pattern = layout.work_files()["batches"].format(batch="*")
            for archive in run.work.parent.glob(f"run-*/{pattern}"):
                archive.replace(carried / archive.name)
    for output in (*map(Path, old_results), *(outdir / name for name in _OPTIONAL_RESULTS)):
        output.unlink(missing_ok=True)
    remove_leftovers(outdir)
    for folder in set(run.work.parent.glob(layout.work_folder(outdir, "*").name)) - {run.work}:
        shutil.rmtree(folder)
    write_text(layout.current_pointer(outdir), run.key)
    facts = run._asdict() | {
        "format": layout.WORK_FORMAT,
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "budget": budget,
        "inputs": [file._asdict() for file in inputs],
    }
    write_json(manifest, facts)


def _share_of_added_models(run: Run, inputs: list[InputFile]) -> float:
    """The share of pairs that are new, if more models are the only change since a finished run."""
    try:
        last = json.loads((run.outdir / layout.SUMMARY).read_bytes())
        same = (
            last["versions"]["gmorph"] == __version__ and last["settings"]["shards"] >= run.shards
        )
        before = {file["sha256"] for file in last["inputs"]}
    except (OSError, ValueError, KeyError):
        return 0
    chosen = run.settings.keys() - {"models", "outdir", "shards"}
    same = same and all(last["settings"].get(name) == run.settings[name] for name in chosen)
    if not (same and before < (now := {file.checksum for file in inputs})):
        return 0
    return 1 - (len(before) / len(now)) ** 2
