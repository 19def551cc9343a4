"""Ranking the reductions and finding the families: reductions.tsv and families.tsv."""

import sys
from collections.abc import Iterable, Iterator
from itertools import chain, compress
from pathlib import Path

import numpy as np

from gmorph.files.atomic import replacing, write_json
from gmorph.files.tables import write_tsv
from gmorph.repository.mappings.evidence import Evidence, named_pairs
from gmorph.repository.mappings.ranking import Ranking, best_first
from gmorph.repository.relatives.families import find_families
from gmorph.repository.results import Results
from gmorph.repository.store.limits import FINISHED

_COLUMNS = (
    *("source", "target", "score", "survival", "identity", "same_species", "target_species"),
    *("strong", "family", "best_mapping", "chance_lower", "chance_upper", "score_upper"),
    "unlike_merges",
)


def write_evidence(
    results: Results, ranking: Path, reductions: Path, families: Path, summary: Path
) -> None:
    evidence = Evidence(results)
    rows = evidence.assessor.optimistic_rows()
    sharing = rows["identity"] > 0
    rows = _assessed(evidence, rows)
    with replacing(ranking) as temporary:
        np.save(temporary, best_first(rows))
    evidence.families = find_families(results, evidence.ranking)
    _write_tables(evidence, reductions, families)
    shared, searched = int(sharing.sum()), int(rows["searched"][sharing].sum())
    figures = {
        "families": len(evidence.families),
        "strong_reductions": int(rows["strong"].sum()),
        "may_be_strong": int(rows["may_be_strong"].sum()),
        "unfinished": int((rows["score_upper"] > rows["score"]).sum()) + _open_chances(evidence),
        "reductions_with_shared_species": shared,
        "of_which_searched_for_best_mapping": searched,
    }
    write_json(summary, figures)
    print(
        f"families: {len(evidence.families)}; best mapping searched for {searched:,} of the "
        f"{shared:,} reductions that share species",
        file=sys.stderr,
    )


def _open_chances(evidence: Evidence) -> int:
    strong = named_pairs(evidence.results, evidence.ranking[evidence.ranking["strong"]])
    return sum(not (chance := evidence.chances.of(*pair)) or chance.unknown > 0 for pair in strong)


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
        for target in range(len(results.models)):
            rows = evidence.assessor.rows_to(target)
            rows = rows[~np.isin(rows["source"], ranking["source"][ranking["target"] == target])]
            yield _assessed(evidence, rows)


def _assessed(evidence: Evidence, optimistic: Ranking) -> Ranking:
    """The rows with the figures of their mappings, and what a search might yet add to those."""
    rows, pairs = optimistic.copy(), list(named_pairs(evidence.results, optimistic))
    rows["searched"] = [evidence.is_stored(*pair) for pair in pairs]
    telling = rows["searched"] | (optimistic["identity"] > 0)
    mappings = (evidence.judged(*pair) for pair in compress(pairs, telling))
    rows[telling] = evidence.assessor.assessed(rows[telling], mappings)
    finished = rows["searched"].copy()
    records = (evidence.current(*pair) for pair in compress(pairs, rows["searched"]))
    finished[rows["searched"]] = [bool(record and record.limit == FINISHED) for record in records]
    rows["score_upper"] = np.maximum(rows["score"], optimistic["score"] * ~finished)
    rows["may_be_strong"] = optimistic["strong"] & ~rows["strong"] & ~finished
    return rows


def _lines(
    evidence: Evidence, parts: Iterable[Ranking], family_of: dict[str, str]
) -> Iterator[tuple[object, ...]]:
    models = evidence.results.models
    for row in chain.from_iterable(parts):
        first, second, survival, same_species, identity, score, *rest = row.item()
        strong, searched, upper, may_be, unlike = rest
        source, target = models[first], models[second]
        family = family_of.get(source.name)
        chance = evidence.chances.of(source.name, target.name) if strong or searched else None
        yield (
            *(source.name, target.name, round(score, 3), round(survival, 3), round(identity, 3)),
            *(same_species, target.species, "yes" if strong else "unknown" if may_be else "no"),
            family if family == family_of.get(target.name) else None,
            "yes" if searched else "no",
            *(chance.rounded() if chance else (None, None)),
            *(round(upper, 3), unlike),
        )
