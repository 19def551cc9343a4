"""A run's answers, and the mappings behind them."""

from collections.abc import Hashable
from functools import cached_property

import numpy as np

from gmorph.errors import GmorphError
from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import Ints, compose, named_mapping
from gmorph.repository.matrices.files import STATUS, mapped, row_blocks
from gmorph.repository.matrices.hierarchy import Hasse, hasse_diagram
from gmorph.repository.matrices.statuses import NO, STATUS_NAMES, UNKNOWN, YES, Statuses
from gmorph.repository.store.answers import StoredSearches
from gmorph.repository.views.matrices import Answers
from gmorph.repository.views.models import ModelsView
from gmorph.search.problem import Status

_MOST_MODELS_IN_MEMORY = 2000


class AnswersView(ModelsView):
    def searches(self) -> StoredSearches:
        """A new reader of the stored searches between this run's classes."""
        return StoredSearches(self.store, self.question, self.class_keys)

    @cached_property
    def answers(self) -> Answers:
        """The final answers between classes, and where their mappings are stored."""
        with self._reading("answers") as folder:
            return Answers(folder, self.searches())

    @property
    def class_status(self) -> Statuses:
        """As `status`, with a row and a column for each class."""
        return self.answers.status

    @cached_property
    def status(self) -> Statuses:
        """UNKNOWN, YES or NO for each source (row) and target (column), in the order of `names`.

        In a large run the matrix is mapped from a file, so only the parts that are used are read.
        """
        if len(self.models) > _MOST_MODELS_IN_MEMORY and (self.answers.path / STATUS).exists():
            return mapped(self.answers.path / STATUS)
        return self.class_status[np.ix_(self.class_of, self.class_of)]

    def answer(self, source: str, target: str) -> Status:
        """Whether the source reduces to the target: "yes", "no" or "unknown"."""
        return STATUS_NAMES[self.class_status[self._class_pair(source, target)]]

    def decided_by(self, source: str, target: str) -> str:
        """The search or argument behind a yes or no, as in pairs.tsv."""
        return self.answers.method_names[self.answers.methods[self._class_pair(source, target)]]

    @cached_property
    def counts(self) -> dict[str, int]:
        """The numbers of models, skipped files, classes, pairs, and pairs of each status."""
        models = len(self.models)
        tally = [
            sum(int(np.count_nonzero(self.status[rows] == code)) for rows in row_blocks(models))
            for code in range(len(STATUS_NAMES))
        ]
        return {
            "models": models,
            "skipped": len(self.skipped),
            "classes": len({model.digest for model in self.models}),
            "pairs": models * (models - 1),
            "yes": tally[YES] - models,
            "no": tally[NO],
            "unknown": tally[UNKNOWN],
        }

    @cached_property
    def hasse(self) -> Hasse:
        """The Hasse diagram of the classes."""
        return hasse_diagram(self.class_status)

    # Mappings: composed where the yes was inferred, and always checked

    def class_image(self, source: int, target: int) -> Ints:
        """The mapping between two classes' canonical graphs, as an array."""
        if (status := self.class_status[source, target]) != YES:
            raise GmorphError(
                f"there is no mapping from {self.classes[source][0]} to "
                f"{self.classes[target][0]}: the answer is {STATUS_NAMES[status]}"
            )
        image = np.arange(self.class_graphs[source].order, dtype=np.int32)
        for step in self.answers.steps(source, target):
            if step is None:
                raise self._lost(self.store)
            image = compose(image, step)
        require_valid(self.class_graphs[source], self.class_graphs[target], image, self.relation)
        return image

    def image(self, source: str, target: str) -> Ints:
        """The mapping as an array, in the two models' own vertex orders."""
        between_classes = self.class_image(*self._class_pair(source, target))
        back = np.argsort(self.position(target)).astype(np.int32)
        return compose(between_classes[self.position(source)], back)

    def mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        """The first mapping found, source id to target id. Raises GmorphError without a yes."""
        return named_mapping(self.image(source, target), self.graph(source), self.graph(target))
