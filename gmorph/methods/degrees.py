"""In- and out-degree sequences of connected subgraphs (Li and Shang, 2002).

Different sequences prove that graphs are not isomorphic. Equal sequences prove nothing.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

import networkx as nx

from gmorph.errors import SettingError
from gmorph.graphs.multigraph import Multigraph, SizeLimitError, as_multigraph

# Enough for every level of any graph of 16 vertices.
SUBGRAPH_LIMIT = 100_000


class Level(NamedTuple):
    """For each connected subgraph of one size, the arcs that enter it and leave it, most first."""

    in_degrees: tuple[int, ...]
    out_degrees: tuple[int, ...]


class Comparison(NamedTuple):
    """How many levels are equal, and the next level of each graph if they differ there."""

    equal_levels: int
    difference: tuple[Level, Level] | None = None
    reached_limit: bool = False


def degree_sequences(
    graph: nx.Graph, levels: int | None = None, limit: int = SUBGRAPH_LIMIT
) -> tuple[Level, ...]:
    """The sequences for subgraphs of 1, 2, ... N - 1 vertices, or only the first `levels` of them.

    Each loop first becomes a new vertex with an arc each way. Parallel arcs count; labels do not.
    Raises SizeLimitError if the levels hold more than `limit` connected subgraphs together.

    >>> degree_sequences(nx.DiGraph(["ab", "ac"]))[1]
    Level(in_degrees=(0, 0), out_degrees=(1, 1))

    F. Li and H. Shang, An isomorphism testing algorithm for directed graphs, 2002.
    """
    if levels is not None and levels < 0:
        raise SettingError(f"levels must be 0 or more, not {levels}")
    return tuple(islice(_levels(as_multigraph(graph), limit), levels))


def compare_levels(
    first: nx.Graph, second: nx.Graph, multiplicity: str | None = None, limit: int = SUBGRAPH_LIMIT
) -> Comparison:
    """Compare level by level, and stop at the first difference or at the size limit."""
    levels = (_levels(as_multigraph(graph, multiplicity), limit) for graph in (first, second))
    equal = 0
    try:
        for ours, theirs in zip_longest(*levels, fillvalue=Level((), ())):
            if ours != theirs:
                return Comparison(equal, (ours, theirs))
            equal += 1
    except SizeLimitError:
        return Comparison(equal, reached_limit=True)
    return Comparison(equal)


def _levels(graph: Multigraph, limit: int) -> Iterator[Level]:
    order, arcs = _without_loops(graph, limit)
    into, out = [0] * order, [0] * order
    between: list[Counter[int]] = [Counter() for _ in range(order)]
    for tail, head, count in arcs:
        out[tail] += count
        into[head] += count
        between[tail][head] += count
        between[head][tail] += count

    subgraphs = {frozenset([v]): (into[v], out[v]) for v in range(order)}
    room = limit - order
    for size in range(1, order):
        yield Level(
            tuple(sorted((entering for entering, _ in subgraphs.values()), reverse=True)),
            tuple(sorted((leaving for _, leaving in subgraphs.values()), reverse=True)),
        )
        if size == order - 1:
            return
        smaller, subgraphs = subgraphs, {}
        for inside, (entering, leaving) in smaller.items():
            for v in set().union(*(between[u] for u in inside)) - inside:
                if (grown := inside | {v}) not in subgraphs:
                    if (room := room - 1) < 0:
                        raise _too_large(size + 1, limit)
                    # Merging v into the subgraph hides the arcs between them.
                    hidden = sum(between[v].get(u, 0) for u in inside)
                    subgraphs[grown] = entering + into[v] - hidden, leaving + out[v] - hidden


def _without_loops(graph: Multigraph, limit: int) -> tuple[int, list[tuple[int, int, int]]]:
    # Rounding in sums could tell isomorphic graphs apart, so other multiplicities count as one.
    whole = [(u, v, n if isinstance(n, int) and n > 0 else 1) for u, v, n in graph.arcs]
    order = len(graph.labels)
    if order + sum(count for tail, head, count in whole if tail == head) > limit:
        raise _too_large(1, limit)
    arcs = [(tail, head, count) for tail, head, count in whole if tail != head]
    for tail, head, count in whole:
        for _ in range(count if tail == head else 0):
            arcs += [(tail, order, 1), (order, tail, 1)]
            order += 1
    return order, arcs


def _too_large(level: int, limit: int) -> SizeLimitError:
    return SizeLimitError(
        f"the graph has more than {limit:,} connected subgraphs by level {level}; "
        "ask for fewer levels or raise the limit"
    )
