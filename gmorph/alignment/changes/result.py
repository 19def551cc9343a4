"""What a comparison says."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from gmorph.alignment.network import Network
from gmorph.alignment.result import Pair

Vertices = tuple[Hashable, ...]


@dataclass(frozen=True)
class Change:
    """One difference between two models, a and b. `str` gives it as a line of text.

    Attributes
    ----------
    subject
        What kind of thing changed, such as "species", "reaction" or "parameter".
    kind
        How, such as "added", "merged", "gained" or "rate law". docs/diff.md lists them all.
    a, b
        The ids of the thing in each model. One side is empty if it was added or removed.
    before, after
        What was there in a, and what is in b, as plain data.
    title, detail
        The thing's name, and what happened to it.
    translated
        For a formula, `before` with the symbols that b has for it.
    """

    subject: str
    kind: str
    a: Vertices
    b: Vertices
    before: Any = field(default=None, hash=False)
    after: Any = field(default=None, hash=False)
    title: str = ""
    detail: str = ""
    translated: str | None = None

    def __str__(self) -> str:
        thing = f"{self.subject} {self.title}".rstrip()
        if self.kind in ("added", "removed"):
            return f"{thing} {self.kind}" + (f": {self.detail}" if self.detail else "")
        return f"{thing}: {self.detail}"


@dataclass(frozen=True, eq=False)
class Diff:
    """How two models, a and b, correspond, and what differs. `str` gives it as text.

    Attributes
    ----------
    pairs
        (vertex of a, vertex of b). A merged vertex is in several pairs.
    only_a, only_b
        The vertices that are in no pair.
    changes
        Each `Change` from a to b. There is none if the models agree in all that is compared.
    evidence
        Why each pair was made, as phrases such as "same name".
    similarity
        The share of both models' vertices and arcs that the pairs keep, from 0 to 1.
    reduction
        "a to b" if the pairs turn a's graph into b's by deleting and merging alone, "b to a" for
        the reverse, and None otherwise or if nothing is deleted or merged.
    renamed_parameters
        (id in a, id in b) of the global parameters whose ids differ, which is no change.
    compared_quantities
        Whether rate laws, rules, events and values were compared, beside the networks.
    timed_out
        Whether the time limit cut the alignment short. The changes then still lead from a to b,
        but there may be a shorter way.
    networks
        Both models, as species and reactions.
    """

    pairs: tuple[Pair, ...]
    only_a: Vertices
    only_b: Vertices
    changes: tuple[Change, ...]
    evidence: dict[Pair, tuple[str, ...]]
    similarity: float
    reduction: Literal["a to b", "b to a"] | None
    renamed_parameters: tuple[tuple[str, str], ...]
    compared_quantities: bool
    timed_out: bool
    networks: tuple[Network, Network]

    def __repr__(self) -> str:
        counts = (f"{name}: {len(getattr(self, name))}" for name in _COUNTED)
        return f"<Diff {', '.join(counts)}>"

    def __str__(self) -> str:
        return "\n".join(map(str, self.changes)) or "no change"


_COUNTED = ("pairs", "only_a", "only_b", "changes")
