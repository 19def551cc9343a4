"""Joining the batches: the tables of models and classes, and the pairs that invariants rule out."""

import json
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gmorph.errors import InputError
from gmorph.files.atomic import replacing, write_text
from gmorph.files.exclusions import unmatched_exclusions
from gmorph.files.tables import write_tsv
from gmorph.kernels.bits import as_words
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.matrices.files import row_blocks
from gmorph.repository.models.extraction import INDEX
from gmorph.repository.pairs.rounds import has_batches
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce, tell_or_log
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.graphs import read_profiles
from gmorph.search.batch.rows import warm_up_batches
from gmorph.search.decide import warm_up
from gmorph.search.invariants.screening import PROFILE_VERSION
from gmorph.search.invariants.screening import screen as ruled_out

_MODEL_COLUMNS = ("model", "status", "reason", "name", "species", "reactions", "arcs", "class")


def collate(results: Results, models: Path, screen: Path, table: Path, duplicates: Path) -> None:
    _join_batches(results, models)
    warnings = [f"warning: {m.path}: {text}" for m in results.models for text in m.warnings]
    warned = sum(bool(model.warnings) for model in results.models)
    tell_or_log(warnings, f"warning: {warned:,} models have warnings; see logs/collate.log")
    skips = [f"skipped {file.path}: {file.reason}" for file in results.skipped]
    tell_or_log(skips, f"skipped {len(skips):,} files; models.tsv and logs/collate.log say why")
    if not results.models:
        given = results.settings["models"]
        named = ", ".join(given[:3]) if isinstance(given, list) else given
        raise InputError(named, "holds no usable model: every file was skipped")
    for message in unmatched_exclusions(
        results.settings["exclude"], map(results.graph, results.names)
    ):
        print(f"warning: {message}", file=sys.stderr)
    if results.constraints:
        graphs = [results.graph(name) for name in results.names]
        results.constraints.check_names(graphs, graphs)
    _write_tables(results, table, duplicates)
    announce(f"read {len(results.models):,} of {len(results.manifest['inputs']):,} files")

    stored = read_profiles(
        results.store, PROFILE_VERSION, version_in(results.manifest, "invariants")
    )
    profiles = np.asfortranarray([stored[key].array for key in results.class_digests])
    blocks = [as_words(ruled_out(profiles, rows) > 0) for rows in row_blocks(len(profiles))]
    with replacing(screen) as path:
        np.savez(path, ruled_out=np.concatenate(blocks), profiles=profiles)
    # Compile here, once, and not in every shard.
    warm_up(results.relation, results.settings["engine"])
    warm_up_joining(results.relation)
    if has_batches(results):
        warm_up_batches()


def _join_batches(results: Results, models: Path) -> None:
    entries = sorted(_entries(results), key=lambda entry: entry["number"])
    columns = {"models": "model", "keys": "key", "positions": "position", "skipped": "skipped"}
    columns["to_read_again"] = "retry"
    collated = {
        column: [entry[field] for entry in entries if field in entry]
        for column, field in columns.items()
    }
    write_text(models, json.dumps(collated))


def _entries(results: Results) -> Iterator[dict[str, Any]]:
    for batch in range(results.manifest["batches"]):
        with zipfile.ZipFile(results.file("batches", batch)) as archive:
            yield from json.loads(archive.read(INDEX))


def _write_tables(results: Results, table: Path, duplicates: Path) -> None:
    """An isomorphism class is named after its first model."""
    first_of = {name: members[0] for members in results.duplicates for name in members}
    rows: list[tuple[Any, ...]] = [
        (
            m.name,
            "ok",
            "",
            m.title,
            m.species,
            m.reactions,
            m.arcs,
            first_of.get(m.name, m.name),
            m.path,
            m.inferred,
        )
        for m in results.models
    ]
    rows += [
        (file.name, "skipped", file.reason, *[None] * 5, file.path, None)
        for file in results.skipped
    ]
    write_tsv(table, (*_MODEL_COLUMNS, "path", "inferred_reactions"), sorted(rows))

    twins = (
        (members[0], len(members), name, results.models[results.index(name)].title)
        for members in sorted(results.duplicates, key=len, reverse=True)
        for name in members
    )
    write_tsv(duplicates, ("class", "members", "model", "name"), twins)
