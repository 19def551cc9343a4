"""Searching for one shard's best mappings, and testing the strong reductions for chance."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from gmorph.reductions.best.choice import best_image
from gmorph.reductions.best.tidy import MappingCost
from gmorph.reductions.chance.trials import warm_up_rewiring
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.mappings.evidence import Evidence, named_pairs
from gmorph.repository.mappings.ranking import Assessor, Ranking, best_first
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import Shard
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.limits import FINISHED, settles
from gmorph.search.decide import warm_up
from gmorph.search.problem import Limits

# Trials on rewired sources get the rest of the stage's time, and what the mappings leave unused.
_SHARE_FOR_MAPPINGS = 0.7


def improve_mappings(results: Results, shard: int, spent: Path) -> None:
    """Improve this shard's mappings, the most promising first. Then test the strong for chance."""
    evidence, settings = Evidence(results), results.settings
    rows = _worth_searching(results, evidence.assessor.optimistic_rows())[shard :: results.shards]
    version, timeout = version_in(results.manifest, "mappings"), settings["timeout"]
    pairs = [
        p for p in named_pairs(results, rows) if not settles(evidence.stored(*p), version, timeout)
    ]
    if (seconds := results.seconds_for("mappings")) and len(rows):
        warm_up(results.relation, "native")
        warm_up_joining(results.relation)
        warm_up_rewiring()
    with Shard(spent, seconds) as job:
        clock = job.clock.at_most(_SHARE_FOR_MAPPINGS * job.clock.seconds_left())
        with evidence.records.writer() as writer:
            for pair in job.each(pairs, f"mappings, shard {shard + 1}"):
                question, limit = evidence.question(*pair), min(timeout, clock.seconds_left())
                limits = Limits(limit, seed=settings["seed"])
                image, finished = best_image(question, results.image(*pair), limits)
                if clock.over:  # a search that the budget cut short is left for the next run
                    break
                if evidence.is_stored(*pair):
                    cost = MappingCost(question.source, question.alike, question.connected).cost
                    image = min(image, evidence.image(*pair), key=cost)
                writer.add(evidence.record(*pair, image, FINISHED if finished else limit))
        candidates = job.each(_arrows_first(rows), f"chance, shard {shard + 1}")
        evidence.chances.measure(
            _strong(Evidence(results), evidence.assessor, candidates), job.clock
        )


def _worth_searching(results: Results, optimistic: Ranking) -> Ranking:
    """The pairs that share species or are arrows of the hierarchy; those that may link first."""
    count = len(results.classes)
    sources, targets = (
        results.class_of[optimistic["source"]],
        results.class_of[optimistic["target"]],
    )
    shown = (sources == targets) | np.isin(
        sources * count + targets, results.hasse.edges @ (count, 1)
    )
    rows = best_first(optimistic[shown | optimistic["strong"] | (optimistic["identity"] > 0)])
    return rows[np.argsort(~rows["strong"], kind="stable")]


def _arrows_first(optimistic: Ranking) -> Ranking:
    """The rows that may be strong. Isomorphic models share a box in the report, so they go last."""
    rows = optimistic[optimistic["strong"]]
    return rows[np.argsort(rows["survival"] == 1, kind="stable")]


def _strong(
    mappings: Evidence, assessor: Assessor, rows: Iterable[np.void]
) -> Iterator[tuple[str, str]]:
    """The pairs that their mappings show to be strong."""
    for row in rows:
        (pair,) = named_pairs(mappings.results, alone := np.array([row]))
        if assessor.assessed(alone, [mappings.image(*pair)])["strong"].all():
            yield pair
