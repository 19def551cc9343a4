"""What an alignment says."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Self

Pair = tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Alignment:
    """Which vertices of two models, a and b, are the same.

    Attributes
    ----------
    pairs
        (vertex of a, vertex of b), species first. A merged vertex is in several pairs, and each
        of its partners in that one only. Each direction of a reversible reaction is a vertex.
    only_a, only_b
        The vertices that are in no pair.
    evidence
        Why each pair was made, as phrases such as "same name".
    similarity
        The share of both models' vertices and arcs that the pairs keep, from 0 to 1.
    timed_out
        Whether the time limit cut the search short.
    """

    pairs: tuple[Pair, ...]
    only_a: tuple[Hashable, ...]
    only_b: tuple[Hashable, ...]
    evidence: dict[Pair, tuple[str, ...]] = field(repr=False, hash=False)
    similarity: float
    timed_out: bool = False

    def mirrored(self) -> Self:
        """The same alignment, from b to a."""
        return type(self)(
            tuple((x, v) for v, x in self.pairs),
            self.only_b,
            self.only_a,
            {(x, v): words for (v, x), words in self.evidence.items()},
            self.similarity,
            self.timed_out,
        )
