"""Searching for one shard's best mappings, and testing the strong reductions for chance."""

import json
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from gmorph.reductions.best.choice import best_image
from gmorph.reductions.best.tidy import MappingCost
from gmorph.reductions.chance.trials import warm_up_rewiring
from gmorph.reductions.hints import SHARE_FOR_ALIGNING
from gmorph.reductions.sameness import Sameness
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.mappings.evidence import Evidence, named_pairs
from gmorph.repository.mappings.ranking import Ranking, best_first
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import Shard
from gmorph.repository.store.limits import FINISHED, settles
from gmorph.search.allowance import Allowance
from gmorph.search.decide import warm_up

# Every strong reduction gets short trials, before any gets longer ones.
_FIRST_SECONDS_FOR_CHANCE = 0.25
_FIRST_SHARE_FOR_MAPPINGS = 0.8  # so that a short budget leaves the best arrows a chance too
_WORK_FOR_A_START = 3_000_000


def improve_mappings(results: Results, shard: int, spent: Path) -> None:
    """The report's arrows come first, with their mappings and their chances. Then all the rest."""
    evidence = Evidence(results)
    rows = _worth_searching(results, evidence.assessor.optimistic_rows())[shard :: results.shards]
    seconds = results.seconds_for("mappings")
    seconds += json.loads(results.file("search").read_bytes())["seconds_left_for_arrows"]
    if seconds and len(rows):
        warm_up(results.relation, "native")
        warm_up_joining(results.relation)
        warm_up_rewiring()
    with Shard(spent, seconds) as job:

        def improve(chosen: Ranking, clock: Allowance) -> None:
            pairs = job.each(list(named_pairs(results, chosen)), f"mappings, shard {shard + 1}")
            _improve(evidence, pairs, clock)

        def test_for_chance(most_seconds: float) -> None:
            arrows = job.each(_arrows_first(rows), f"chance, shard {shard + 1}")
            evidence.chances.measure(_strong(evidence, arrows), job.clock, most_seconds)

        for share in _FIRST_SHARE_FOR_MAPPINGS, 1:
            improve(rows[rows["strong"]], job.clock.at_most(share * job.clock.seconds_left()))
            test_for_chance(_FIRST_SECONDS_FOR_CHANCE)
        improve(rows[~rows["strong"]], job.clock.at_most(job.clock.seconds_left() / 2))
        test_for_chance(math.inf)
        improve(rows[~rows["strong"]], job.clock)


def _improve(evidence: Evidence, pairs: Iterable[tuple[str, str]], clock: Allowance) -> None:
    results, settings = evidence.results, evidence.results.settings
    with evidence.records.writer() as writer:
        for pair in pairs:
            if settles(evidence.current(*pair), evidence.version, settings["timeout"]):
                continue
            limit = min(settings["timeout"], clock.seconds_left())
            question, own = evidence.question(*pair), clock.at_most(limit)
            sameness = evidence.stored_sameness(*pair) or Sameness.by_aligning(
                question.source, question.target, SHARE_FOR_ALIGNING * limit
            )
            # Which mapping decided the pair depends on earlier runs, and the best one should not.
            start = own.limits(_WORK_FOR_A_START, settings["seed"])
            fresh = question.decide(start, sameness.hint()).image
            first = results.image(*pair) if fresh is None else fresh
            limits = own.limits(seed=settings["seed"])
            image, finished = best_image(question, first, limits, sameness)
            if clock.over:  # a search that the budget cut short is left for the next run
                return
            if evidence.is_stored(*pair):
                cost = MappingCost(question.source, sameness, question.connected).cost
                image = min(image, evidence.image(*pair), key=cost)
            record = evidence.record(*pair, image, FINISHED if finished else limit)
            record = record._replace(
                verdicts=sameness.verdicts(image), weight=sameness.weight(image)
            )
            writer.add(record)
            evidence.remember(record)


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


def _strong(evidence: Evidence, rows: Iterable[np.void]) -> Iterator[tuple[str, str]]:
    """The pairs that their mappings show to be strong."""
    for row in rows:
        (pair,) = named_pairs(evidence.results, alone := np.array([row]))
        if evidence.assessor.assessed(alone, [evidence.judged(*pair)])["strong"].all():
            yield pair
