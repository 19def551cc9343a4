"""The stage that searches for best mappings, ranks the reductions and finds the families."""

import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np

from gmorph.files.atomic import replacing, write_json
from gmorph.files.tables import write_tsv
from gmorph.reductions.best.choice import best_image
from gmorph.reductions.chance.trials import warm_up_rewiring
from gmorph.reductions.warm import warm_up_joining
from gmorph.repository.mappings.best import BestMappings
from gmorph.repository.mappings.chances import Chances
from gmorph.repository.mappings.ranking import Assessor, Ranking, best_first
from gmorph.repository.relatives.families import Family, find_families, read_families
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import Shard
from gmorph.search.decide import warm_up

_COLUMNS = (
    *("source", "target", "score", "survival", "identity", "same_species", "target_species"),
    *("strong", "family", "best_mapping", "chance_lower", "chance_upper"),
)
# Trials on rewired sources get the rest of the stage's time, and what the mappings leave unused.
_SHARE_FOR_MAPPINGS = 0.7


class Evidence(BestMappings):
    """A read-only view of what this stage found."""

    @cached_property
    def ranking(self) -> Ranking:
        """The rows of `Assessor.optimistic_rows` with their mappings' figures, best first."""
        return np.load(self.results.file("ranking"))

    @cached_property
    def families(self) -> list[Family]:
        return read_families(self.results)

    @cached_property
    def chances(self) -> Chances:
        return Chances(self)


def improve_mappings(results: Results, shard: int, spent: Path) -> None:
    """Improve this shard's mappings, the most promising first. Then test the strong for chance."""
    evidence, settings = Evidence(results), results.settings
    assessor = _assessor(evidence)
    rows = _worth_searching(results, assessor.optimistic_rows())[shard :: results.shards]
    pairs = [pair for pair in _named(results, rows) if not evidence.is_stored(*pair)]
    if (seconds := results.seconds_for("mappings")) and len(rows):
        warm_up(results.relation, "native")
        warm_up_joining(results.relation)
        warm_up_rewiring()
    with Shard(spent, seconds) as job:
        clock = job.clock.at_most(_SHARE_FOR_MAPPINGS * job.clock.seconds_left())
        with evidence.records.writer() as writer:
            for pair in job.each(pairs, f"mappings, shard {shard + 1}"):
                limits = clock.at_most(settings["timeout"]).limits(seed=settings["seed"])
                image = best_image(evidence.question(*pair), results.image(*pair), limits)
                if clock.over:  # a search that the budget cut short is left for the next run
                    break
                writer.add(evidence.record(*pair, image))
        candidates = job.each(_arrows_first(rows), f"chance, shard {shard + 1}")
        evidence.chances.measure(_strong(Evidence(results), assessor, candidates), job.clock)


def write_evidence(
    results: Results, ranking: Path, reductions: Path, families: Path, summary: Path
) -> None:
    evidence = Evidence(results)
    assessor = _assessor(evidence)
    rows = assessor.optimistic_rows()
    sharing = rows["identity"] > 0
    rows = _assessed(evidence, assessor, rows)
    with replacing(ranking) as temporary:
        np.save(temporary, best_first(rows))
    evidence.families = find_families(results, evidence.ranking)
    _write_tables(evidence, reductions, families)
    shared, searched = int(sharing.sum()), int(rows["searched"][sharing].sum())
    figures = {
        "families": len(evidence.families),
        "strong_reductions": int(rows["strong"].sum()),
        "reductions_with_shared_species": shared,
        "of_which_searched_for_best_mapping": searched,
    }
    write_json(summary, figures)
    print(
        f"families: {len(evidence.families)}; best mapping searched for {searched:,} of the "
        f"{shared:,} reductions that share species",
        file=sys.stderr,
    )


def _assessor(mappings: BestMappings) -> Assessor:
    return Assessor(mappings.results, map(mappings.named_graph, mappings.results.names))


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
    mappings: BestMappings, assessor: Assessor, rows: Iterable[np.void]
) -> Iterator[tuple[str, str]]:
    """The pairs that their mappings show to be strong."""
    for row in rows:
        (pair,) = _named(mappings.results, alone := np.array([row]))
        if assessor.assessed(alone, [mappings.image(*pair)])["strong"].all():
            yield pair


def _named(results: Results, rows: Ranking) -> Iterator[tuple[str, str]]:
    names = results.names
    pairs = zip(rows["source"].tolist(), rows["target"].tolist(), strict=True)
    return ((names[source], names[target]) for source, target in pairs)


def _write_tables(evidence: Evidence, reductions: Path, families: Path) -> None:
    results = evidence.results
    members = [(family.name, name) for family in evidence.families for name in family.members]
    write_tsv(
        families,
        ("family", "model", "name"),
        ((family, name, results.models[results.index(name)].title) for family, name in members),
    )
    family_of = {name: family for family, name in members}
    unranked = _unranked(evidence) if results.settings["text_tables"] else ()
    write_tsv(
        reductions, _COLUMNS, _lines(evidence, chain([evidence.ranking], unranked), family_of)
    )


def _unranked(evidence: Evidence) -> Iterator[Ranking]:
    """The yes pairs that the ranking of a large run leaves out, a target at a time."""
    results, ranking = evidence.results, evidence.ranking
    if len(ranking) < results.counts["yes"]:
        assessor = _assessor(evidence)
        for target in range(len(results.models)):
            rows = assessor.rows_to(target)
            rows = rows[~np.isin(rows["source"], ranking["source"][ranking["target"] == target])]
            yield _assessed(evidence, assessor, rows)


def _assessed(evidence: Evidence, assessor: Assessor, rows: Ranking) -> Ranking:
    """Optimistic rows, with the figures of their mappings wherever those could differ."""
    sharing = rows["identity"] > 0
    images = (evidence.image(*pair) for pair in _named(evidence.results, rows[sharing]))
    rows[sharing] = assessor.assessed(rows[sharing], images)
    rows["searched"] = [evidence.is_stored(*pair) for pair in _named(evidence.results, rows)]
    return rows


def _lines(
    evidence: Evidence, parts: Iterable[Ranking], family_of: dict[str, str]
) -> Iterator[tuple[object, ...]]:
    models = evidence.results.models
    for row in chain.from_iterable(parts):
        first, second, survival, same_species, identity, score, strong, searched = row.item()
        source, target = models[first], models[second]
        family = family_of.get(source.name)
        chance = evidence.chances.of(source.name, target.name) if strong else None
        yield (
            *(source.name, target.name, round(score, 3), round(survival, 3), round(identity, 3)),
            *(same_species, target.species, "yes" if strong else "no"),
            family if family == family_of.get(target.name) else None,
            "yes" if searched else "no",
            *(chance.rounded() if chance else (None, None)),
        )
