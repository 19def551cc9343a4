"""The jobs that rank each model's relatives. They need the models only, and no pair's answer."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np

from gmorph.alignment.network import Network
from gmorph.files.atomic import replacing, write_json
from gmorph.repository.relatives.features import features_of
from gmorph.repository.relatives.retrieval import Candidates, Retriever
from gmorph.repository.relatives.scoring import (
    NOT_ALIGNED,
    RELATIVES,
    SECONDS_PER_PAIR,
    SPARE,
    ranked,
    sizes_of,
)
from gmorph.repository.relatives.stored import (
    StoredAlignment,
    StoredFeatures,
    content_keys,
    read_alignments,
    stored_alignments,
    stored_features,
)
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce
from gmorph.repository.runs.shards import with_progress
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.limits import settles

# In a larger run each model's best candidates are aligned, and the rest go by the index alone.
_MOST_ALIGNED = 130_000
# A job keeps prepared models of so many vertices in memory.
_VERTICES_IN_A_BLOCK = 25_000
# An alignment's time grows with a timeout above this, but does not shrink with one below.
_USUAL_TIMEOUT = 60


def index_models(results: Results, relative_index: Path, candidates: Path) -> None:
    announce("finding relatives")
    stored, keys = stored_features(results), content_keys(results)
    features = dict(stored.new_records())
    new = {key: name for key, name in zip(keys, results.names, strict=True) if key not in features}
    with stored.writer() as writer:
        for key, name in with_progress(new.items(), "indexing models"):
            features[key] = features_of(results.graph(name))
            writer.add(StoredFeatures(key, features[key]))
    retriever, rows = Retriever.build([features[key] for key in keys], RELATIVES + SPARE)
    retriever.save(relative_index)
    with replacing(candidates) as temporary:
        np.save(temporary, rows)


def align_candidates(results: Results, shard: int, done: Path) -> None:
    """Align this shard's pairs, but for those in the store. The budget does not limit this."""
    stored, keys = stored_alignments(results), content_keys(results)
    rows = np.load(results.file("candidates"))
    model_of = {key: model for model, key in enumerate(keys)}
    wanted = set(_key_pairs(rows[_worth_aligning(rows, len(keys))], keys))
    limits = version_in(results.manifest, "relatives"), _seconds_per_pair(results)
    wanted -= {(r.first, r.second) for r in stored.new_records() if settles(r, *limits)}
    pairs = [(model_of[first], model_of[second]) for first, second in wanted]
    pairs = [pair for pair in pairs if pair[1] % results.shards == shard]
    with stored.writer() as writer:
        alignments = _alignments(results, pairs, keys, limits)
        for record in with_progress(alignments, f"relatives, shard {shard + 1}", len(pairs)):
            writer.add(record)
    write_json(done, {"aligned": len(pairs)})


def rank_relatives(results: Results, relatives: Path) -> None:
    rows, keys = np.load(results.file("candidates")), content_keys(results)
    known = {pair: record.shared for pair, record in read_alignments(results).items()}
    # The store may hold more than this run would align, and the ranking must not depend on that.
    aligned = set(_key_pairs(rows[_worth_aligning(rows, len(keys))], keys))
    shared = [known[pair] if pair in aligned else NOT_ALIGNED for pair in _key_pairs(rows, keys)]
    sizes = sizes_of(results.models)
    table = ranked(
        rows, shared, np.minimum(sizes[rows["model"]], sizes[rows["relative"]]), RELATIVES
    )
    with replacing(relatives) as temporary:
        np.save(temporary, table)


def _seconds_per_pair(results: Results) -> float:
    return SECONDS_PER_PAIR * max(1, results.settings["timeout"] / _USUAL_TIMEOUT)


def _worth_aligning(rows: Candidates, models: int) -> np.ndarray:
    place = np.arange(len(rows)) - np.searchsorted(rows["model"], rows["model"])
    return place < max(1, _MOST_ALIGNED // models)


def _key_pairs(rows: Candidates, keys: list[str]) -> Iterator[tuple[str, str]]:
    for model, relative in rows[["model", "relative"]].tolist():
        yield min(keys[model], keys[relative]), max(keys[model], keys[relative])


def _alignments(
    results: Results, pairs: list[tuple[int, int]], keys: list[str], limits: tuple[str, float]
) -> Iterator[StoredAlignment]:
    """A block of first models stays prepared while their partners pass by one at a time."""
    block_of = (np.cumsum(sizes_of(results.models)) // _VERTICES_IN_A_BLOCK).tolist()

    def prepare(model: int) -> Network:
        return Network(results.graph(results.names[model]))

    ordered = sorted((block_of[first], second, first) for first, second in pairs)
    for block, in_block in groupby(ordered, key=lambda entry: entry[0]):
        kept = cache(prepare)
        for second, entries in groupby(in_block, key=lambda entry: entry[1]):
            partner = kept(second) if block_of[second] == block else prepare(second)
            for *_, first in entries:
                yield StoredAlignment.of((keys[first], keys[second]), kept(first), partner, *limits)
