"""Rechecking a store and the results drawn from it, with no search."""

from collections.abc import Iterator
from itertools import chain
from typing import cast

import numpy as np

from gmorph.errors import InputError, SoundnessError
from gmorph.files.tables import read_tsv
from gmorph.graphs.check import Relation, find_fault
from gmorph.repository.distances.checking import stored_faults
from gmorph.repository.matrices.bits import pairs_in
from gmorph.repository.matrices.statuses import IMPLIED, STATUS_NAMES, Statuses
from gmorph.repository.pairs.inference import infer
from gmorph.repository.pairs.knowledge import Knowledge, Searched
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.results import Results
from gmorph.repository.store.answers import GONE, StoredSearches, stored_questions
from gmorph.repository.store.graphs import read_graphs
from gmorph.repository.store.segments import damaged_segments
from gmorph.repository.views.best import BestMappings


class Verification:
    """Checks everything on construction. `problems` is empty if all is well."""

    def __init__(self, results: Results) -> None:
        self.problems: list[str] = []
        self.mappings = 0
        self.pairs = 0
        self.finished = _has_answers(results)
        self._results = results
        self._graphs = read_graphs(results.store)
        self._questions = stored_questions(results.store)
        self._names = {key: f"graph {key}" for key in self._graphs}
        checks = [self._check_segments, self._check_mappings, self._check_consistency]
        if self.finished:
            self._names |= {
                key: members[0]
                for key, members in zip(results.class_keys, results.classes, strict=True)
                if key in self._graphs
            }
            checks += [self._check_constraints, self._check_tables, self._check_other_stages]
        for check in checks:
            try:
                self.problems += check()
            except (SoundnessError, InputError) as error:
                self.problems.append(str(error))

    def _check_segments(self) -> Iterator[str]:
        for path in damaged_segments(self._results.store):
            yield f"{path} is damaged; repeat the run, which keeps the rest and mends the loss"

    def _check_mappings(self) -> Iterator[str]:
        graphs, names = list(self._graphs.values()), list(self._names.values())
        for question in self._questions:
            searches = self._searches(question)
            for _, row in searches.new_rows():
                for target, image in zip(*row.mappings(), strict=True):
                    self.mappings += 1
                    if target == GONE:
                        searches.lost_rows += 1
                    elif fault := find_fault(
                        graphs[row.source],
                        graphs[target],
                        image.astype(np.int32),
                        _relation(question),
                    ):
                        pair = f"{names[row.source]} to {names[target]}"
                        yield f"{question}: the mapping of {pair} is wrong: {fault}"
            if searches.lost_rows or searches.foreign_rows:
                yield f"{question}: the graphs of some answers are missing from the store"

    def _searches(self, question: str) -> StoredSearches:
        return StoredSearches(self._results.store, question, list(self._names))

    def _check_consistency(self) -> Iterator[str]:
        """Every yes, whatever its constraints, must fit the answers of each weaker relation."""
        names = list(self._names.values())
        sizes = np.array([graph.order for graph in self._graphs.values()])
        stored = {
            question: Searched(self._searches(question), names) for question in self._questions
        }
        for question in stored.keys() & IMPLIED:
            stronger = [other for other in stored if question in IMPLIED[_relation(other)]]
            yes = np.bitwise_or.reduce([stored[other].yes for other in stronger])
            for source, target in pairs_in(yes & stored[question].no):
                yield f"{question}: {names[source]} to {names[target]} is a no, but has a mapping"
            infer(yes, stored[question].no & ~yes, sizes, names)

    def _check_constraints(self) -> Iterator[str]:
        results = self._results
        if not results.constraints:
            return
        solver = Solver(results)
        for _, row in results.searches().new_rows():
            for target, image in zip(*row.mappings(), strict=True):
                if target != GONE and (
                    fault := solver.question(row.source, target).fault(image.astype(np.int32))
                ):
                    pair = f"{results.classes[row.source][0]} to {results.classes[target][0]}"
                    yield f"the mapping of {pair} is wrong: {fault}"

    def _check_tables(self) -> Iterator[str]:
        results, knowledge = self._results, Knowledge(self._results)
        status = np.array([knowledge.statuses(row)[results.class_of] for row in results.class_of])
        if results.settings.get("text_tables", True):
            yield from self._check_text(status)
        if "text_tables" in results.settings:  # that setting came with the Parquet tables
            yield from self._check_parquet(status)

    def _check_parquet(self, status: Statuses) -> Iterator[str]:
        from gmorph.files.columnar import read_codes

        names, rows, wrong = self._results.names, 0, 0
        columns = {"source": names, "target": names, "status": STATUS_NAMES}
        for sources, targets, said in read_codes(self._results.outdir / "pairs.parquet", columns):
            rows += len(said)
            wrong += int(
                np.count_nonzero((status[sources, targets] != said) | (sources < 0) | (targets < 0))
            )
        self.pairs = max(self.pairs, rows)
        if wrong := wrong + abs(status.size - len(status) - rows):
            yield f"pairs.parquet and the store disagree on {wrong:,} pairs"

    def _check_text(self, status: Statuses) -> Iterator[str]:
        results = self._results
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
            known = STATUS_NAMES[status[index[source], index[target]]]
            if said != known:
                yield f"pairs.tsv says {said} for {source} to {target}; the store says {known}"
        if not seen.all():
            yield f"pairs.tsv lacks {np.count_nonzero(~seen):,} pairs"

    def _check_other_stages(self) -> Iterator[str]:
        for fault in chain(stored_faults(self._results), BestMappings(self._results).faults()):
            self.mappings += 1
            if fault:
                yield fault


def _has_answers(results: Results) -> bool:
    _ = results.manifest  # raises if this is no run at all
    try:
        return bool(results.file("answers"))
    except InputError:
        return False


def _relation(question: str) -> Relation:
    return cast(Relation, question.partition("-")[0])
