"""Systems of choices under linear constraints, and the exact check of a refutation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.integer]
# The two rows of a table of terms.
CONSTRAINT, VARIABLE = range(2)
# Weights are rounded to whole numbers this large, so that every sum of them is exact.
_LARGEST_WEIGHT = 2**20


class Program(NamedTuple):
    """Variables are 0 or 1. Of those in first[g]..first[g + 1], a *choice*, exactly one is 1.

    Constraint i says that its variables in `offers` exceed those in `needs` by `least[i]` or more.
    """

    first: NDArray[np.int64]
    needs: NDArray[np.uint32]
    offers: NDArray[np.uint32]
    least: NDArray[np.float32]

    @property
    def terms(self) -> int:
        return self.needs.shape[1] + self.offers.shape[1]

    def is_refuted_by(self, weights: NDArray[np.floating]) -> bool:
        """Add up the constraints with these weights. True if even the cheapest choices break that.

        Any weights of 0 or more will do, so nothing rests on how they were found.
        """
        if not 0 < weights.max(initial=0) < np.inf:
            return False
        whole = np.rint(weights.astype(np.float64).clip(0) / weights.max() * _LARGEST_WEIGHT)
        needed, offered = (
            np.bincount(terms[VARIABLE], whole[terms[CONSTRAINT]], self.first[-1])
            for terms in (self.needs, self.offers)
        )
        cheapest = np.minimum.reduceat(needed - offered, self.first[:-1])
        return bool(cheapest.sum() + (whole * self.least).sum() > 0)


class ProgramBuilder:
    def __init__(self) -> None:
        self._sizes: list[Indices] = [np.zeros(1, np.int64)]
        self._least: list[Indices] = []
        self._needs: list[tuple[Indices, Indices]] = []
        self._offers: list[tuple[Indices, Indices]] = []
        self._variables = self._constraints = 0

    def choose(self, choices: int, choice_of_option: Indices) -> Indices:
        """Add choices, given each option's choice in ascending order. Returns the variables."""
        self._sizes.append(np.bincount(choice_of_option, minlength=choices))
        self._variables += len(choice_of_option)
        return np.arange(self._variables - len(choice_of_option), self._variables)

    def require(
        self,
        count: int,
        needs: tuple[Indices, Indices] | None,
        offers: tuple[Indices, Indices],
        least: int = 0,
    ) -> None:
        """Add `count` constraints. Each side lists constraints, from 0, beside their variables."""
        for side, terms in ((self._needs, needs), (self._offers, offers)):
            if terms is not None:
                side.append((terms[CONSTRAINT] + self._constraints, terms[VARIABLE]))
        self._least.append(np.full(count, least))
        self._constraints += count

    def finish(self) -> Program | None:
        """None if some choice has no option."""
        sizes = np.concatenate(self._sizes)
        if not sizes[1:].all():
            return None
        needs, offers = (
            np.array([np.concatenate(row) for row in zip(*side, strict=True)], np.uint32)
            for side in (self._needs, self._offers)
        )
        return Program(sizes.cumsum(), needs, offers, np.concatenate(self._least, dtype=np.float32))
