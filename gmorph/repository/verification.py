"""Rechecking a store and the results drawn from it, with no search."""

from collections.abc import Callable, Iterator
from typing import cast

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.files.tables import read_tsv
from gmorph.graphs.check import Relation, find_fault
from gmorph.repository.mappings import best as best_mappings
from gmorph.repository.pairs.inference import infer
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.statuses import IMPLIED, NO, STATUS_NAMES, YES
from gmorph.repository.results import Results
from gmorph.repository.runs.layout import work_files
from gmorph.repository.store import distances as distance_store
from gmorph.repository.store.answers import StoredAnswers, stored_questions, stored_searches
from gmorph.repository.store.graphs import read_graphs
from gmorph.repository.store.segments import SegmentReader

# Each yields, for every mapping that it stored, its fault or None.
_OTHER_STAGES: list[Callable[[Results], Iterator[str | None]]] = [
    distance_store.stored_faults,
    best_mappings.stored_faults,
]


class Verification:
    """Checks everything on construction. `problems` is empty if all is well."""

    def __init__(self, results: Results) -> None:
        self.problems: list[str] = []
        self.mappings = 0
        self.pairs = 0
        self.finished = (results.work / work_files()["answers"]).exists()
        self._results = results
        self._graphs = read_graphs(results.store)
        self._questions = stored_questions(results.store)
        self._names = {key: f"graph {key}" for key in self._graphs}
        checks = [self._check_segments, self._check_mappings, self._check_consistency]
        if self.finished:
            self._names |= {
                key: members[0]
                for key, members in zip(results.class_keys, results.classes, strict=True)
            }
            checks += [self._check_constraints, self._check_table, self._check_other_stages]
        for check in checks:
            try:
                self.problems += check()
            except SoundnessError as error:
                self.problems.append(str(error))

    def _check_segments(self) -> Iterator[str]:
        for folder in sorted({path.parent for path in self._results.store.rglob("*.segment")}):
            reader = SegmentReader(folder)
            for _ in reader.new_payloads():
                pass
            yield from (
                f"{path} is damaged: part of it is ignored" for path in sorted(reader.damaged)
            )

    def _check_mappings(self) -> Iterator[str]:
        for question in self._questions:
            for answer in stored_searches(self._results.store, question).new_records():
                if answer.status != YES:
                    continue
                self.mappings += 1
                source, target = self._graphs.get(answer.source), self._graphs.get(answer.target)
                if source is None or target is None:
                    yield f"{question}: the graphs of a mapping are missing from the store"
                elif fault := find_fault(source, target, answer.image, _relation(question)):
                    pair = f"{self._names[answer.source]} to {self._names[answer.target]}"
                    yield f"{question}: the mapping of {pair} is wrong: {fault}"

    def _check_consistency(self) -> Iterator[str]:
        """Every yes, whatever its constraints, must fit the answers of each weaker relation."""
        keys, names = list(self._names), list(self._names.values())
        statuses = {
            question: StoredAnswers(stored_searches(self._results.store, question), keys, "").status
            for question in self._questions
        }
        for question, status in statuses.items():
            if question not in IMPLIED:
                continue
            stronger = [other for other in statuses if question in IMPLIED[_relation(other)]]
            yes = np.any([statuses[other] == YES for other in stronger], axis=0)
            for source, target in np.argwhere(yes & (status == NO)):
                pair = f"{names[source]} to {names[target]}"
                yield f"{question}: {pair} is a no, but has a mapping"
            infer(np.where(yes, YES, status), names)

    def _check_constraints(self) -> Iterator[str]:
        results = self._results
        if not results.constraints:
            return
        from gmorph.repository.pairs.solver import Solver

        solver, stored = Solver(results), results.stored_answers
        for source, target in np.argwhere(stored.status == YES).tolist():
            if fault := solver.question(source, target).fault(stored.images[source, target]):
                pair = f"{results.classes[source][0]} to {results.classes[target][0]}"
                yield f"the mapping of {pair} is wrong: {fault}"

    def _check_table(self) -> Iterator[str]:
        results = self._results
        status = Knowledge(results).status[np.ix_(results.class_of, results.class_of)].tolist()
        index = {name: number for number, name in enumerate(results.names)}
        seen = np.eye(len(index), dtype=bool)
        for row in read_tsv(results.outdir / "pairs.tsv"):
            self.pairs += 1
            source, target, said = (
                row.get(column, "") for column in ("source", "target", "status")
            )
            if source not in index or target not in index:
                yield f"pairs.tsv has {source} to {target}, which is not a pair of this run"
                continue
            seen[index[source], index[target]] = True
            known = STATUS_NAMES[status[index[source]][index[target]]]
            if said != known:
                yield f"pairs.tsv says {said} for {source} to {target}; the store says {known}"
        if not seen.all():
            yield f"pairs.tsv lacks {np.count_nonzero(~seen):,} pairs"

    def _check_other_stages(self) -> Iterator[str]:
        for stored_faults in _OTHER_STAGES:
            for fault in stored_faults(self._results):
                self.mappings += 1
                if fault:
                    yield fault


def _relation(question: str) -> Relation:
    return cast(Relation, question.partition("-")[0])
