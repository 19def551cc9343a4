"""Reading one batch of input files into graphs, canonical forms and profiles."""

import json
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from gmorph.files.atomic import replacing
from gmorph.files.batch import Reading, read_many
from gmorph.files.discovery.inputs import InputFile
from gmorph.graphs.canonical import canonical_form, digest
from gmorph.graphs.packed import SPECIES, PackedGraph, pack
from gmorph.reductions.named_graph import NamedGraph
from gmorph.repository.models.records import Model, Skipped, graph_to_json
from gmorph.repository.results import Results
from gmorph.repository.runs.progress import Progress
from gmorph.repository.runs.settings import convention_of
from gmorph.repository.store.graphs import encode_array, encode_graph, graph_folder, read_arrays
from gmorph.repository.store.segments import SegmentWriter
from gmorph.search.invariants.screening import PROFILE_VERSION, profile
from gmorph.search.prepared import prepare

INDEX = "index.json"


def profile_folder(results: Results) -> Path:
    return results.store / f"profiles-{PROFILE_VERSION}"


def extract_batch(results: Results, batch_number: str) -> None:
    """Write an archive with each model's graph, and an index of all the batch's files."""
    batch, inputs = int(batch_number), results.manifest["inputs"]
    numbers = range(batch, len(inputs), results.manifest["batches"])
    files = [InputFile(**inputs[number]) for number in numbers]
    graphs: dict[str, PackedGraph] = {}
    index = []
    with (
        replacing(results.work / f"batch-{batch}.zip") as path,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        readings = read_many(files, convention_of(results.settings))
        progress = Progress(f"batch {batch + 1}: read", len(files), "files")
        for number, reading in zip(numbers, readings, strict=True):
            index.append({"number": number, **_entry(results, reading, batch, graphs)})
            if reading.graph is not None:
                archive.writestr(f"{number}.json", graph_to_json(reading.graph))
            progress.advance()
        archive.writestr(INDEX, json.dumps(index))
        _store_graphs(results, graphs)
        digests = {entry["model"]["digest"] for entry in index if "model" in entry}
        _store_profiles(results, {key: graphs[key] for key in digests}, batch)


def _entry(
    results: Results, reading: Reading, batch: int, graphs: dict[str, PackedGraph]
) -> dict[str, Any]:
    """The index entry of one file. Its canonical graph goes into `graphs`."""
    file, graph = reading.file, reading.graph
    if graph is None:
        return {"skipped": Skipped(file.name, file.path, file.checksum, reading.reason)._asdict()}
    canonical, position = canonical_form(pack(graph))
    species = int(np.count_nonzero(canonical.labels == SPECIES))
    model = Model(
        name=file.name,
        path=file.path,
        checksum=file.checksum,
        title=graph.graph["name"],
        sbml_id=graph.graph["id"],
        annotations=list(graph.graph["annotations"]),
        species=species,
        reactions=canonical.order - species,
        arcs=len(canonical.tails),
        digest=digest(canonical),
        batch=batch,
        warnings=list(reading.warnings),
    )
    by_name = results.constraints and results.constraints.sees_names
    key = NamedGraph(graph, canonical, position).fingerprint if by_name else model.digest
    graphs[model.digest] = graphs[key] = canonical
    return {"model": model._asdict(), "key": key, "position": position.tolist()}


def _store_graphs(results: Results, graphs: dict[str, PackedGraph]) -> None:
    with SegmentWriter(folder := graph_folder(results.store)) as writer:
        for key in sorted(graphs.keys() - read_arrays(folder).keys()):
            writer.append(encode_graph(key, graphs[key]))


def _store_profiles(results: Results, graphs: dict[str, PackedGraph], batch: int) -> None:
    with SegmentWriter(folder := profile_folder(results)) as writer:
        new = sorted(graphs.keys() - read_arrays(folder).keys())
        progress = Progress(f"batch {batch + 1}: worked out invariants of", len(new), "graphs")
        for key in new:
            writer.append(encode_array(key, profile(prepare(graphs[key]))))
            progress.advance()
