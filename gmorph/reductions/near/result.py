"""What a near reduction says."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal

Arc = tuple[Hashable, Hashable]
Kind = Literal[
    "species added",
    "species replaced",
    "species changed",
    "reaction added",
    "reaction changed",
    "direction added",
    "participant added",
    "participant dropped",
    "modifier added",
    "modifier dropped",
    "modifiers listed",
]


@dataclass(frozen=True)
class NearException:
    """One edit of the target that no deleting or merging explains. `str()` gives its text.

    Attributes
    ----------
    kind
        Such as "modifier added". docs/reductions.md lists the kinds.
    text
        The edit in a modeller's words.
    source_vertices, target_vertices
        The species and reactions that it concerns.
    added
        The vertices of the target that have no preimage.
    source_arcs, target_arcs
        The arcs between paired vertices that only the source has, and only the target.
    """

    kind: Kind
    text: str
    source_vertices: tuple[Hashable, ...] = ()
    target_vertices: tuple[Hashable, ...] = ()
    added: tuple[Hashable, ...] = ()
    source_arcs: tuple[Arc, ...] = ()
    target_arcs: tuple[Arc, ...] = ()

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class NearReduction:
    """A map that is a reduction once its exceptions are removed. It is true if it is `near`.

    Attributes
    ----------
    mapping
        The target vertex of each source vertex that is kept.
    exceptions
        A `NearException` for each edit. They are the fewest found, and not a proved minimum.
    near
        Whether the exceptions are few, and what is kept is more than a coincidence.
    reason
        Why it is not near, or None.
    timed_out
        Whether the time limit cut the search short.
    """

    mapping: dict[Hashable, Hashable]
    exceptions: tuple[NearException, ...]
    near: bool
    reason: str | None = None
    timed_out: bool = False

    def __bool__(self) -> bool:
        return self.near
