"""The end of the search: the final answers, and the table of pairs."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gmorph.files.atomic import replacing, write_json
from gmorph.files.tables import write_tsv
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.rounds import read_plan
from gmorph.repository.pairs.statuses import STATUS_NAMES, UNKNOWN, YES
from gmorph.repository.results import Results
from gmorph.repository.store.efforts import record_effort


def conclude(results: Results, answers: Path, table: Path, summary: Path) -> None:
    knowledge = Knowledge(results)
    header = ("source", "target", "status", "decided_by", "seconds")
    write_tsv(table, header, _pair_rows(results, knowledge))
    write_json(summary, _summary(results, knowledge))
    record_effort(results, knowledge.status == UNKNOWN)
    with replacing(answers) as path:
        np.savez_compressed(
            path,
            status=knowledge.status,
            method=knowledge.method,
            method_names=knowledge.method_names,
            searched=knowledge.stored.status == YES,
        )


def _pair_rows(results: Results, knowledge: Knowledge) -> Iterator[tuple[object, ...]]:
    classes = results.class_of
    for source, row in zip(results.names, classes, strict=True):
        statuses, methods = knowledge.status[row, classes], knowledge.method[row, classes]
        seconds = knowledge.stored.seconds[row, classes]
        cells = zip(
            results.names, statuses.tolist(), methods.tolist(), seconds.tolist(), strict=True
        )
        for target, status, method, spent in cells:
            if target != source:
                time = f"{spent:.4f}" if spent else "0"
                yield source, target, STATUS_NAMES[status], knowledge.method_names[method], time


def _summary(results: Results, knowledge: Knowledge) -> dict[str, object]:
    by_model = np.ix_(results.class_of, results.class_of)
    others = ~np.eye(len(results.models), dtype=bool)
    statuses, methods = knowledge.status[by_model][others], knowledge.method[by_model][others]
    decided_by = {}
    for status, status_name in enumerate(STATUS_NAMES):
        if status != UNKNOWN:
            tally = np.bincount(methods[statuses == status]).tolist()
            named = zip(knowledge.method_names, tally, strict=False)
            decided_by[status_name] = {name: count for name, count in named if count}
    return {"decided_by": decided_by, "rounds": read_plan(results.file("plan")).earlier}
