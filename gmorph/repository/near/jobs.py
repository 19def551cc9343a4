"""The jobs that find near reductions. They need the relatives' alignments, and no pair's answer."""

import gc
import json
import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gmorph.alignment.network import Network
from gmorph.files.atomic import replacing, write_json
from gmorph.files.tables import write_tsv
from gmorph.graphs.packed import Ints
from gmorph.reductions.near.find import near_image, near_reduction
from gmorph.reductions.near.verdict import may_be_near
from gmorph.repository.near.stored import Question, StoredNear, read_near, stored_near
from gmorph.repository.near.view import MODELS_IN_MEMORY, ROW
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.relatives.scoring import sizes_of
from gmorph.repository.relatives.stored import Phrases, content_keys
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import with_progress
from gmorph.repository.runs.versions import version_in
from gmorph.repository.views.near import NearRow
from gmorph.search.allowance import Allowance, time_limit

# At its default the collector walks the prepared models again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_WORK_PER_PAIR = 5  # besides one for each pair of aligned vertices


class _Candidate(NamedTuple):
    source: int
    target: int
    question: Question
    pairs: Ints
    evidence: list[Phrases]


def search_near(results: Results, shard: int, done: Path) -> None:
    """Search this shard's pairs, but for those in the store. The budget does not limit this."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    known, version = read_near(results), version_in(results.manifest, "near")
    candidates = list(_candidates(results))
    # Neighbours in this order share models, so a shard takes a stretch of them, by their work.
    work = np.cumsum([0, *(len(candidate.pairs) + _WORK_PER_PAIR for candidate in candidates)])
    ours = compress(candidates, work * results.shards // max(work[-1], 1) == shard)
    new = {candidate.question: candidate for candidate in ours if candidate.question not in known}

    @lru_cache(MODELS_IN_MEMORY)
    def prepared(model: int) -> Network:
        return Network(results.network(results.names[model]))

    with stored_near(results).writer() as writer:
        for candidate in with_progress(new.values(), f"near reductions, shard {shard + 1}"):
            networks = prepared(candidate.source), prepared(candidate.target)
            writer.add(_searched(*networks, candidate, version))
    write_json(done, {"searched": len(new)})


def write_near(results: Results, near: Path, table: Path, summary: Path) -> None:
    known, models = read_near(results), results.models
    found: dict[tuple[int, int], list[tuple[int, int, list[str], Ints]]] = {}
    for source, target, question, *_ in _candidates(results):
        if (record := known[question]).near:
            entry = source, target, json.loads(record.exceptions), record.image
            found.setdefault((min(source, target), max(source, target)), []).append(entry)

    sizes = sizes_of(models).tolist()
    rows, lines, images = [], [], [np.zeros(0, np.int32)]
    for _, both in sorted(found.items()):
        both.sort(key=lambda way: (len(way[2]) / sizes[way[1]], -sizes[way[0]], way[0]))
        for place, (source, target, texts, image) in enumerate(both):
            rows.append((source, target, len(texts), place == 0))
            lines.append((models[source].name, models[target].name, len(texts), "; ".join(texts)))
            images.append(image)
    with replacing(near) as temporary, temporary.open("wb") as file:
        ends = np.cumsum(list(map(len, images)))[1:]
        np.savez(file, table=np.array(rows, ROW), images=np.concatenate(images), ends=ends)
    write_tsv(table, NearRow._fields, lines)
    exact = sum(not both[0][2] for both in found.values())
    write_json(summary, {"rows": len(rows), "pairs": len(found), "without_exception": exact})


def _candidates(results: Results) -> Iterator[_Candidate]:
    """Each direction between relatives that is worth a search."""
    relatives, keys, models = Relatives(results), content_keys(results), results.models
    aligned = relatives.table[relatives.table["species"] > 0]
    shared = {
        (min(model, other), max(model, other)): species
        for model, other, species in aligned[["model", "relative", "species"]].tolist()
    }
    for pair, species in sorted(shared.items()):
        for source, target in (pair, pair[::-1]):
            if may_be_near(species, models[target].species) and (
                found := relatives.aligned_pairs(source, target)
            ):
                question = keys[source], keys[target], zlib.crc32(found[0].tobytes())
                yield _Candidate(source, target, question, *found)


def _searched(a: Network, b: Network, candidate: _Candidate, version: str) -> StoredNear:
    ours, theirs = list(a.graph), list(b.graph)
    pairs = ((ours[v], theirs[x]) for v, x in candidate.pairs.tolist())
    aligned = dict(zip(pairs, candidate.evidence, strict=True))
    image, objection = near_image(a, b, aligned, Allowance(time_limit(None)), only_if_near=True)
    if objection:
        return StoredNear(*candidate.question, False, np.zeros(0, np.int32), "", version)
    texts = json.dumps(list(map(str, near_reduction(a, b, image).exceptions)))
    return StoredNear(*candidate.question, True, np.array(image, np.int32), texts, version)
