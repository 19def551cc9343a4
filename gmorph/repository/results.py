"""A read-only view of a run."""

from collections.abc import Hashable
from functools import cached_property

from gmorph.repository.matrices.statuses import NO, STATUS_NAMES, UNKNOWN, YES
from gmorph.repository.views.answers import AnswersView
from gmorph.repository.views.near import NearRow, read_near_rows
from gmorph.repository.views.records import Model, Skipped
from gmorph.repository.views.relatives import Relative, read_relatives

__all__ = ["NO", "STATUS_NAMES", "UNKNOWN", "YES", "Model", "Results", "Skipped"]


class Results(AnswersView):
    """The models, answers and mappings in an output folder. Each part is read on first use.

    Pairs are searched between classes. A class is an isomorphism class, or a single model under
    constraints that look at names.
    """

    def best_mapping(self, source: str, target: str) -> dict[Hashable, Hashable]:
        """The mapping that `gmorph mapping` shows: the run's best, or else that of `mapping`."""
        from gmorph.repository.views.best import BestMappings

        return BestMappings(self).mapping(source, target)

    def relatives(self, name: str) -> list[Relative]:
        """The model's rows of relatives.tsv, best first."""
        self.index(name)
        return list(self._relatives.get(name, ()))

    @cached_property
    def near_reductions(self) -> list[NearRow]:
        """The rows of near_reductions.tsv: `source`, `target`, `exceptions` and `description`."""
        return read_near_rows(self.outdir)

    @cached_property
    def _relatives(self) -> dict[str, list[Relative]]:
        return read_relatives(self.outdir)
