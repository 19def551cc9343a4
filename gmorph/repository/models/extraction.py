"""Reading one batch of input files into graphs, canonical forms and profiles."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from gmorph.files.atomic import replacing
from gmorph.files.batch import Reading, read_many
from gmorph.files.discovery.inputs import InputFile
from gmorph.graphs.canonical import canonical_form, digest
from gmorph.graphs.packed import SPECIES, PackedGraph, pack
from gmorph.reductions.named_graph import NamedGraph
from gmorph.repository.results import Results
from gmorph.repository.runs.settings import FILES_OF_A_LARGE_RUN, convention_of
from gmorph.repository.runs.shards import with_progress
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.graphs import (
    Profile,
    graph_record,
    read_graphs,
    read_profiles,
    stored_graphs,
    stored_profiles,
)
from gmorph.repository.store.limits import FINISHED
from gmorph.repository.views.records import Model, Skipped, graph_to_json
from gmorph.search.batch.masks import has_few_species
from gmorph.search.invariants.screening import PROFILE_VERSION, profile
from gmorph.search.prepared import prepare

INDEX = "index.json"


def extract_batch(results: Results, batch: int, archive: Path) -> None:
    """Write an archive with each model's graph, and an index of all the batch's files."""
    inputs = results.manifest["inputs"]
    numbers = range(batch, len(inputs), results.manifest["batches"])
    files = {number: InputFile(**inputs[number]) for number in numbers}
    graphs = read_graphs(results.store)
    already_stored = set(graphs)
    index: list[dict[str, Any]] = []
    with (
        replacing(archive) as path,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped,
    ):
        for number, entry, text in _carried_over(results, dict(files)):
            if {entry["key"], entry["model"]["digest"]} <= graphs.keys():
                index.append(entry | {"number": number, "model": entry["model"] | {"batch": batch}})
                zipped.writestr(f"{number}.json", text)
                files.pop(number)
        readings = read_many(files.values(), convention_of(results.settings))
        shown = with_progress(files, f"batch {batch + 1}")
        for number, reading in zip(shown, readings, strict=True):
            index.append({"number": number, **_entry(results, reading, batch, graphs)})
            if reading.graph is not None:
                zipped.writestr(f"{number}.json", graph_to_json(reading.graph))
        zipped.writestr(INDEX, json.dumps(index))
        zipped.comment = _way_of_reading(results)
        new = sorted(graphs.keys() - already_stored)
        stored_graphs(results.store).add(graph_record(key, graphs[key]) for key in new)
        digests = {entry["model"]["digest"] for entry in index if "model" in entry}
        _store_profiles(results, {key: graphs[key] for key in digests}, batch)


def _way_of_reading(results: Results) -> bytes:
    """A digest of all but the file that an entry depends on."""
    way = version_in(results.manifest, "reading"), convention_of(results.settings), results.question
    return hashlib.sha256(repr(way).encode()).hexdigest().encode()


def _carried_over(
    results: Results, files: dict[int, InputFile]
) -> Iterator[tuple[int, dict, bytes]]:
    """The index entry and graph of each file that the run before has read just so."""
    numbers = {(file.name, file.path, file.checksum): number for number, file in files.items()}
    for path in results.file("carried").glob("*.zip"):
        # What cannot be carried over is read again.
        with suppress(zipfile.BadZipFile, zlib.error, KeyError), zipfile.ZipFile(path) as old:
            alike = old.comment == _way_of_reading(results)
            for entry in json.loads(old.read(INDEX)) if alike else ():
                model = entry.get("model", {})
                key = model.get("name"), model.get("path"), model.get("checksum")
                if key in numbers:
                    yield numbers.pop(key), entry, old.read(f"{entry['number']}.json")


def _entry(
    results: Results, reading: Reading, batch: int, graphs: dict[str, PackedGraph]
) -> dict[str, Any]:
    """The index entry of one file. Its canonical graph goes into `graphs`."""
    file, graph = reading.file, reading.graph
    if graph is None:
        skipped = Skipped(file.name, file.path, file.checksum, reading.reason)._asdict()
        return {"skipped": skipped} | ({"retry": file.name} if reading.retry else {})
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
        inferred=sum("rate" in data for _, data in graph.nodes(data=True)),
    )
    by_name = results.constraints and results.constraints.sees_names
    key = (
        NamedGraph(graph, canonical, position).key(results.constraints) if by_name else model.digest
    )
    graphs[model.digest] = graphs[key] = canonical
    return {"model": model._asdict(), "key": key, "position": position.tolist()}


def _store_profiles(results: Results, graphs: dict[str, PackedGraph], batch: int) -> None:
    """A no rests on these, so those of another version are made again even if they are whole."""
    version = version_in(results.manifest, "invariants")
    known = read_profiles(results.store, PROFILE_VERSION, version)
    # Optimising would cost a large run more than searching the pairs that it could rule out.
    large = len(results.manifest["inputs"]) >= FILES_OF_A_LARGE_RUN
    with stored_profiles(results.store, PROFILE_VERSION).writer() as writer:
        for key in with_progress(sorted(graphs), f"invariants, batch {batch + 1}"):
            limit = 0.0 if large and has_few_species(graphs[key]) else FINISHED
            if key not in known or known[key].version != version or known[key].limit < limit:
                array = profile(prepare(graphs[key]), limit == FINISHED)
                writer.add(Profile(key, array, version, limit))
