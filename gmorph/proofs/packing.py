"""Proves that the source has no preimages for some arcs of the target: see `checker.Packing`.

It is branch and bound on the most arcs without a conflict. A linear program over cliques gives each
bound, and its dual solution, rounded up, is the weights that the checker adds.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_array

from gmorph.proofs.checker import Graph, as_set, choices, members

Shares = NDArray[np.float64]
_TOLERANCE = 1e-6
_SCALES = (1, 2, 6, 60, 10**4, 10**7)


def prove_packing(
    source: Graph, target: Graph, listed: list[tuple[int, int]]
) -> Iterator[dict[str, Any] | None]:
    """Yields None after each linear program, and last the proof, if there is one."""
    live, conflicts = choices(source, target, listed)
    bound = _Bound(conflicts, len(listed))
    at_vertex = [0] * source.order
    for a, ends in enumerate(source.arcs):
        for end in ends:
            at_vertex[end] |= 1 << a
    steps, waiting = [], [live]
    while waiting:
        live = waiting.pop()
        while not (cover := bound.cover(live)) and bound.tighten(live):
            yield None
        yield None
        if cover:
            steps.append(cover)
        elif split := _best_split(live, at_vertex, conflicts, bound.shares):
            arcs, beaten = split
            steps.append(f"choose {_spell(members(arcs))}")
            waiting += [live & ~arcs, live & ~beaten]
        else:
            return
    number = {arc: a for a, arc in enumerate(target.arcs)}
    yield {
        "kind": "packing",
        "arcs": sorted(number[arc] for arc in listed),
        "cliques": [list(members(clique)) for clique in bound.used],
        "steps": steps,
    }


class _Bound:
    """`shares` is how far the latest linear program chose each arc."""

    def __init__(self, conflicts: list[int], wanted: int) -> None:
        self._conflicts, self._wanted = conflicts, wanted
        self._cliques: dict[int, list[int]] = {}
        self.used: dict[int, int] = {}
        self.shares: Shares = np.ones(len(conflicts))
        self.tighten((1 << len(conflicts)) - 1, least=0)

    def cover(self, live: int) -> str | None:
        """The step that refutes this case, if the cliques known so far allow one."""
        if not live:
            return "cover /" if self._wanted else None
        cliques, arcs = list(self._cliques), list(members(live))
        starts = np.cumsum([0, *map(len, self._cliques.values())])
        entries = np.concatenate(list(self._cliques.values()))
        holds = csr_array((np.ones(len(entries), np.int64), entries, starts))[:, arcs]
        solved = linprog(-np.ones(len(arcs)), A_ub=holds, b_ub=np.ones(len(cliques)))
        self.shares = np.zeros(len(self._conflicts))
        if not solved.success:
            return None
        self.shares[arcs] = solved.x
        for scale in _SCALES:
            weights = np.ceil(-solved.ineqlin.marginals * scale - _TOLERANCE).astype(np.int64)
            weights = weights.clip(0)
            if weights.sum() < (weights @ holds).min() * self._wanted:
                rows = np.flatnonzero(weights)
                numbers = [self.used.setdefault(cliques[row], len(self.used)) for row in rows]
                return f"cover {_spell(numbers)} / {_spell(weights[rows])}"
        return None

    def tighten(self, live: int, least: float = 1.01) -> bool:
        """Grow a clique from each chosen arc, and keep those that `shares` overfills."""
        known, shares = len(self._cliques), self.shares.tolist()
        for a in members(live):
            if shares[a] > _TOLERANCE:
                clique, rest = [a], self._conflicts[a]
                for b in sorted(members(rest), key=lambda b: -shares[b]):
                    if rest >> b & 1:
                        clique.append(b)
                        rest &= self._conflicts[b]
                if sum(shares[b] for b in clique) > least:
                    self._cliques.setdefault(as_set(clique), clique)
        return len(self._cliques) > known


def _best_split(
    live: int, at_vertex: list[int], conflicts: list[int], shares: Shares
) -> tuple[int, int] | None:
    """The arcs at a vertex, or one arc, and those that choosing one of them rules out.

    The best split takes much of the linear program's solution from both cases.
    """
    chosen = as_set(np.flatnonzero(shares > _TOLERANCE).tolist())
    best, split = 0.0, None
    for arcs in [live & bits for bits in at_vertex] + [1 << a for a in members(chosen)]:
        beaten = live
        for a in members(arcs):
            beaten &= conflicts[a]
        taken = [sum(shares[a] for a in members(bits & chosen)) for bits in (arcs, beaten)]
        if taken[0] * taken[1] > best:
            best, split = taken[0] * taken[1], (arcs, beaten)
    return split


def _spell(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))
