"""Haralick's winnowing, and the depth-first search that homomorphisms and roles share."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache, partial

import numpy as np

from gmorph.graphs.packed import PackedGraph
from gmorph.search.allowance import Allowance
from gmorph.search.backtracking.mask_matching import lowest, members

Neighbours = list[list[int]]


class Conflict(Exception):
    """No map lies within the candidates. `vertex` is where that showed, if anywhere."""

    def __init__(self, vertex: int | None = None) -> None:
        self.vertex = vertex


def neighbours(graph: PackedGraph) -> tuple[Neighbours, Neighbours]:
    """The successors and the predecessors of each vertex."""
    successors: Neighbours = [[] for _ in range(graph.order)]
    predecessors: Neighbours = [[] for _ in range(graph.order)]
    for tail, head in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        successors[tail].append(head)
        predecessors[head].append(tail)
    return successors, predecessors


def as_masks(lists: Neighbours) -> list[int]:
    return [sum(1 << x for x in values) for values in lists]


def first_candidates(
    source: PackedGraph, target: PackedGraph, degree_fits: Callable[[int, int], bool]
) -> list[int]:
    """For each source vertex, the target vertices that fit its label, its loop and its degrees."""
    vertices_of: dict[tuple[int, bool, int, int], int] = {}
    for x, kind in enumerate(_kinds(target)):
        vertices_of[kind] = vertices_of.get(kind, 0) | 1 << x

    @cache
    def fitting(label: int, loop: bool, *degrees: int) -> int:
        return sum(
            vertices
            for (its_label, its_loop, *its_degrees), vertices in vertices_of.items()
            if label == its_label
            and loop <= its_loop
            and all(map(degree_fits, degrees, its_degrees))
        )

    return [fitting(*kind) for kind in _kinds(source)]


def _kinds(graph: PackedGraph) -> Iterator[tuple[int, bool, int, int]]:
    for v, (label, out, into) in enumerate(
        zip(graph.labels.tolist(), *neighbours(graph), strict=True)
    ):
        yield label, v in out, len(out), len(into)


class Candidates:
    """A relation that holds every map sought: `of[v]` masks the target vertices v may go to.

    Pairs such as `around` have one entry for successors and one for predecessors.
    """

    def __init__(
        self, source: PackedGraph, target: PackedGraph, start: Sequence[int], allowance: Allowance
    ) -> None:
        self.of = list(start)
        self.allowance = allowance
        self.everything = (1 << target.order) - 1
        self.around = neighbours(source)
        self.reach = [
            lru_cache(2**15)(partial(_union, as_masks(side))) for side in neighbours(target)
        ]
        # Each narrowing, with what it replaced.
        self.trail: list[tuple[int, int]] = []
        self._queue = deque(range(source.order))
        self._queued = set(self._queue)

    def narrow(self, vertex: int, allowed: int) -> None:
        before = self.of[vertex]
        if not (after := before & allowed):
            raise Conflict(vertex)
        if after != before:
            self.trail.append((vertex, before))
            self.of[vertex] = after
            if vertex not in self._queued:
                self._queued.add(vertex)
                self._queue.append(vertex)

    def undo(self, length: int) -> None:
        """Go back to the fixed point at which the trail had this length."""
        while len(self.trail) > length:
            vertex, self.of[vertex] = self.trail.pop()
        self._queue.clear()
        self._queued.clear()

    def winnow(self) -> set[int]:
        """Narrow to the fixed point, and return the vertices that were new or had changed.

        An arc goes to an arc, so a neighbour of v goes to a neighbour of a candidate of v.
        """
        changed = set()
        while self._queue:
            self.allowance.spend()
            vertex = self._queue.popleft()
            self._queued.remove(vertex)
            changed.add(vertex)
            if not self.of[vertex]:
                raise Conflict(vertex)
            for around, reach in zip(self.around, self.reach, strict=True):
                allowed = reach(self.of[vertex])
                for neighbour in around[vertex]:
                    self.narrow(neighbour, allowed)
        return changed


def _union(masks: Sequence[int], values: int) -> int:
    union = 0
    for x in members(values):
        union |= masks[x]
    return union


def depth_first(
    candidates: Candidates,
    settle: Callable[[], object],
    choose: Callable[[int, int], object],
    seed: int = 0,
) -> Iterator[list[int]]:
    """Yield every single-valued relation that `settle` lets stand, each once.

    `choose(v, x)` sends v to x. `settle()` then winnows, and may prune more or raise Conflict.
    """
    jitter = np.random.default_rng(seed % 2**32).random
    # Branch where candidates are few and conflicts were many.
    weight = [len(out) + len(into) + jitter() for out, into in zip(*candidates.around, strict=True)]
    choices: list[tuple[int, int, int]] = []
    step: Callable[[], object] = settle
    while True:
        try:
            step()
            settle()
        except Conflict as conflict:
            for blamed in (conflict.vertex, choices[-1][1] if choices else None):
                if blamed is not None:
                    weight[blamed] += 1
        else:
            candidates.allowance.spend()
            if (vertex := _most_constrained(candidates.of, weight)) is not None:
                value = lowest(candidates.of[vertex])
                choices.append((len(candidates.trail), vertex, value))
                step = partial(choose, vertex, value)
                continue
            yield [values.bit_length() - 1 for values in candidates.of]
        if not choices:
            return
        length, vertex, value = choices.pop()
        candidates.undo(length)
        step = partial(candidates.narrow, vertex, ~(1 << value))


def _most_constrained(candidates: Sequence[int], weight: Sequence[float]) -> int | None:
    sizes = enumerate(map(int.bit_count, candidates))
    return min(((size / weight[v], v) for v, size in sizes if size > 1), default=(0, None))[1]
