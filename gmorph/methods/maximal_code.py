"""The code of a directed colour multigraph as its greatest adjacency matrix, by backtracking.

Matrices are compared in the order (1,1); (1,2), (2,1), (2,2); (1,3), (3,1), (2,3), (3,2), (3,3);
and so on. So the first k vertices of an ordering fix a prefix, and each next vertex adds a *shell*:
its arcs to and from the earlier vertices, then its colour.
"""

from collections.abc import Iterator
from itertools import chain

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.multigraph import (
    Multigraph,
    SizeLimitError,
    as_multigraph,
    colours,
    ranks,
    renumber,
)

STEP_LIMIT = 500_000

# The vertices placed so far. Those in one cell are alike towards all that are placed, so their
# order is left open until a later vertex tells them apart.
_Cells = tuple[frozenset[int], ...]
# The links of a vertex as (-position, link), earliest first, and its colour.
_Shell = tuple[list[tuple[int, int]], int]


def maximal_code(
    graph: nx.Graph, multiplicity: str | None = None, limit: int = STEP_LIMIT
) -> Multigraph:
    """The graph, numbered so that its adjacency matrix is greatest. Equal exactly if isomorphic.

    Unlike `canonical_code` it depends on no library's version, but it suits only small graphs of
    low degree. Raises SizeLimitError after `limit` steps.

    >>> adjacency_matrix(maximal_code(nx.MultiDiGraph(["ab", "bc", "bc"])))
    array([[1., 2., 0.],
           [0., 1., 0.],
           [1., 0., 1.]])
    """
    multigraph = as_multigraph(graph, multiplicity)
    search = _Backtracking(multigraph, limit)
    components = nx.connected_components(nx.from_dict_of_lists(dict(enumerate(search.links))))
    # A vertex linked to a placed one beats any that is not, so components come one by one.
    ordered = sorted(map(search.greatest, components), reverse=True)
    vertices = [v for _, order in ordered for v in order]
    return renumber(multigraph, np.argsort(vertices).tolist())


def adjacency_matrix(code: Multigraph) -> NDArray[np.float64]:
    """Entry (i, j) counts the arcs from i to j. The diagonal holds colours, numbered from 1."""
    matrix = np.zeros((len(code.labels),) * 2)
    for tail, head, count in code.arcs:
        matrix[tail, head] = count
    np.fill_diagonal(matrix, [colour + 1 for colour in colours(code)])
    return matrix


class _Backtracking:
    def __init__(self, graph: Multigraph, limit: int) -> None:
        self.limit, self.steps = limit, 0
        self.colour = colours(graph)
        # links[v][u] ranks the two entries, (u, v) then (v, u), that v adds for an earlier u.
        self.links: list[dict[int, int]] = [{} for _ in graph.labels]
        count = {(tail, head): n for tail, head, n in graph.arcs if tail != head}
        pairs = [*count, *((head, tail) for tail, head in count)]
        entries = [(count.get((u, v)), count.get((v, u))) for u, v in pairs]
        for (u, v), rank in zip(pairs, ranks(entries), strict=True):
            self.links[v][u] = rank

    def greatest(self, component: set[int]) -> tuple[list[_Shell], list[int]]:
        """The shells and the ordering of the greatest matrix of a connected component."""
        shells: list[_Shell] = []
        best: list[_Cells] = []
        path: list[_Cells] = []
        tried: set[_Cells] = set()
        branches: list[Iterator[_Cells]] = [iter([()])]
        while branches:
            if (cells := next(branches[-1], None)) is None:
                branches.pop()
                continue
            if cells in tried:
                continue
            tried.add(cells)
            depth = len(branches) - 1
            path[depth:] = [cells]
            if depth == len(component):
                if best:
                    del branches[_first_mirrored(best, path) + 1 :]
                else:
                    best = path.copy()
                continue
            shell, vertices = self._greatest_shell(cells, component)
            if depth == len(shells) or shell > shells[depth]:
                shells[depth:], best = [shell], []
            if shell == shells[depth]:
                branches.append(map(self._place, [cells] * len(vertices), vertices))
        return shells, list(chain(*best[-1]))

    def _greatest_shell(self, cells: _Cells, component: set[int]) -> tuple[_Shell, list[int]]:
        """The greatest shell that can come next, and the vertices that give it."""
        self.steps += 1
        if self.steps > self.limit:
            raise SizeLimitError(
                f"backtracking found no greatest matrix in {self.limit:,} steps; "
                "the BLISS code suits a graph like this"
            )
        start: dict[int, int] = {}
        for cell in cells:
            start.update(dict.fromkeys(cell, len(start)))
        # Only a neighbour of the earliest cell that has any left can come next.
        waiting = ({v for u in cell for v in self.links[u] if v not in start} for cell in cells)
        shells = {v: self._shell(v, start) for v in next(filter(None, waiting), component)}
        greatest = max(shells.values())
        return greatest, [v for v, shell in shells.items() if shell == greatest]

    def _shell(self, vertex: int, start: dict[int, int]) -> _Shell:
        """Within a cell, the neighbours with the greatest links take the earliest positions."""
        links = [(-start[u], link) for u, link in self.links[vertex].items() if u in start]
        links.sort(reverse=True)
        for at in range(1, len(links)):
            if links[at][0] >= links[at - 1][0]:
                links[at] = links[at - 1][0] - 1, links[at][1]
        return links, self.colour[vertex]

    def _place(self, cells: _Cells, vertex: int) -> _Cells:
        links = self.links[vertex]
        split: list[frozenset[int]] = []
        for cell in cells:
            if len(cell) == 1 or cell.isdisjoint(links):
                split.append(cell)
                continue
            for link in sorted({links.get(u, -1) for u in cell}, reverse=True):
                split.append(frozenset(u for u in cell if links.get(u, -1) == link))
        if split and self._are_alike(vertex, min(split[-1]), set().union(*cells)):
            return (*split[:-1], split[-1] | {vertex})
        return (*split, frozenset([vertex]))

    def _are_alike(self, v: int, w: int, placed: set[int]) -> bool:
        """Whether swapping two vertices leaves the matrix of the placed ones as it is."""
        ours, theirs = self.links[v], self.links[w]
        others = placed.intersection(chain(ours, theirs)) - {w}
        return (
            self.colour[v] == self.colour[w]
            and ours.get(w) == theirs.get(v)
            and all(ours.get(u) == theirs.get(u) for u in others)
        )


def _first_mirrored(best: list[_Cells], path: list[_Cells]) -> int:
    """The first depth from which `path` only repeats what the search for `best` has been through.

    Two orderings with the same matrix differ by an automorphism.
    """
    image = dict(zip(chain(*best[-1]), chain(*path[-1]), strict=True))
    return next(
        depth
        for depth, (old, new) in enumerate(zip(best, path, strict=True))
        if old != new and tuple(frozenset(map(image.__getitem__, cell)) for cell in old) == new
    )
