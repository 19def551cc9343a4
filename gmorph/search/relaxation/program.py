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
    The constraints' `names`, if any, ascend and mean the same in all programs of one pair.
    """

    first: NDArray[np.int64]
    needs: NDArray[np.uint32]
    offers: NDArray[np.uint32]
    least: NDArray[np.float32]
    names: NDArray[np.int64] = np.zeros(0, np.int64)

    @property
    def terms(self) -> int:
        return self.needs.shape[1] + self.offers.shape[1]

    def costs(self, weights: NDArray[np.floating]) -> NDArray[np.number]:
        """For each variable, the weight of the constraints where it needs, less where it offers."""
        needed, offered = (
            np.bincount(terms[VARIABLE], weights[terms[CONSTRAINT]], self.first[-1])
            for terms in (self.needs, self.offers)
        )
        return needed - offered

    def is_refuted_by(self, weights: NDArray[np.floating]) -> bool:
        """Add up the constraints with these weights. True if even the cheapest choices break that.

        Any weights of 0 or more will do, so nothing rests on how they were found.
        """
        if not 0 < weights.max(initial=0) < np.inf:
            return False
        whole = np.rint(weights.astype(np.float64).clip(0) / weights.max() * _LARGEST_WEIGHT)
        cheapest = np.minimum.reduceat(self.costs(whole), self.first[:-1])
        return bool(cheapest.sum() + (whole * self.least).sum() > 0)


class ProgramBuilder:
    def __init__(self) -> None:
        self._sizes: list[Indices] = [np.zeros(1, np.int64)]
        self._least: list[Indices] = []
        self._needs: list[tuple[Indices, Indices]] = []
        self._offers: list[tuple[Indices, Indices]] = []
        self._variables = self._constraints = 0
        self._names: list[Indices] = []

    def choose(self, choices: int, options: Indices) -> Indices:
        """Add choices, given each option's choice in ascending order. Returns the variables."""
        self._sizes.append(np.bincount(options, minlength=choices))
        self._variables += len(options)
        return np.arange(self._variables - len(options), self._variables)

    def require(
        self,
        names: Indices,
        needs: tuple[Indices, Indices] | None,
        offers: tuple[Indices, Indices],
        least: int = 0,
    ) -> None:
        """Add a constraint for each name. A side lists places in `names` beside their variables."""
        for side, terms in ((self._needs, needs), (self._offers, offers)):
            if terms is not None:
                side.append((terms[CONSTRAINT] + self._constraints, terms[VARIABLE]))
        self._least.append(np.full(len(names), least))
        self._names.append(names + np.int64(len(self._names) << 48))
        self._constraints += len(names)

    def finish(self) -> Program | None:
        """None if some choice has no option."""
        sizes = np.concatenate(self._sizes)
        if not sizes[1:].all():
            return None
        needs, offers = (
            np.array([np.concatenate(row) for row in zip(*side, strict=True)], np.uint32)
            for side in (self._needs, self._offers)
        )
        least = np.concatenate(self._least, dtype=np.float32)
        return Program(sizes.cumsum(), needs, offers, least, np.concatenate(self._names))
