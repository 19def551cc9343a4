"""The answer for one pair, under the graphs' own vertex names."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from gmorph.reductions.operations import Delete, Merge
from gmorph.search.problem import Status


@dataclass(frozen=True)
class Reduction:
    """The answer of `find_reduction`.

    Attributes
    ----------
    status : {"yes", "no", "unknown"}
        A no is proved. Unknown means that a limit ended the search, and says nothing else.
    mapping : dict or None
        With a yes, the target vertex of each source vertex that is kept.
    decided_by : str
        The name of the search or argument behind a yes or no.
    reason : str
        A no or an unknown in words.
    operations : list of Delete and Merge
        The mapping as the steps that turn the source into the target.
    """

    status: Status
    mapping: dict[Hashable, Hashable] | None = None
    decided_by: str = ""
    reason: str = ""
    operations: list[Delete | Merge] = field(default_factory=list, repr=False)

    def __bool__(self) -> bool:
        """True only for a yes. Read `status` to tell a no from an unknown."""
        return self.status == "yes"
