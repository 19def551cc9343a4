"""Which vertices of two graphs should meet in a common reduction, and how much each pair counts."""

from collections.abc import Hashable
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.alignment.identity import is_serial
from gmorph.alignment.names.likeness import IDENTIFYING
from gmorph.alignment.result import Alignment

# A species that both graphs call alike is worth many pairs that rest on structure.
_NAMED_SPECIES, _OTHER_SPECIES, _REACTION_OR_BARE_ID = 4096, 400, 144


class Identities(NamedTuple):
    """Vertex `first[i]` of one graph is vertex `second[i]` of the other. Most points first."""

    first: NDArray[np.int64]
    second: NDArray[np.int64]
    points: NDArray[np.int64]

    def flipped(self) -> "Identities":
        return Identities(self.second, self.first, self.points)

    def by_pair(self) -> dict[tuple[int, int], int]:
        rows = zip(self.first.tolist(), self.second.tolist(), self.points.tolist(), strict=True)
        return {(v, x): points for v, x, points in rows}


NO_IDENTITIES = Identities(*np.zeros((3, 0), np.int64))


def weigh(a: nx.Graph, b: nx.Graph, alignment: Alignment) -> Identities:
    """The aligned pairs, and the equal ids among the vertices that they leave out."""

    def worth(v: Hashable, x: Hashable) -> int:
        if a.nodes[v].get("label") == "reaction":
            return _REACTION_OR_BARE_ID
        named = not IDENTIFYING.isdisjoint(alignment.evidence.get((v, x), ()))
        named |= v == x and not is_serial(str(v).casefold())
        return _NAMED_SPECIES if named else _OTHER_SPECIES

    points = {pair: worth(*pair) for pair in alignment.pairs}
    ours, theirs = {v for v, _ in points}, {x for _, x in points}
    for v in a:
        if v in b and v not in ours and v not in theirs:
            points[v, v] = _NAMED_SPECIES if worth(v, v) == _NAMED_SPECIES else _REACTION_OR_BARE_ID
    in_a, in_b = ({vertex: number for number, vertex in enumerate(graph)} for graph in (a, b))
    rows = [
        (in_a[v], in_b[x], points[v, x])
        for v, x in sorted(points, key=lambda pair: -points[pair])
        if a.nodes[v].get("label") == b.nodes[x].get("label")
    ]
    return Identities(*np.array(rows, np.int64).reshape(-1, 3).T.copy())
