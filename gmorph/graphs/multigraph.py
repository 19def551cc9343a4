"""Directed coloured multigraphs: the form in which graphs are compared for isomorphism."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import networkx as nx

from gmorph.errors import GmorphError, SettingError
from gmorph.graphs.packed import label_codes

# Stands for a multiplicity that is no fixed number, such as a stoichiometry given by a formula.
VARIABLE = math.inf


class SizeLimitError(GmorphError):
    """A graph is too large for a method whose cost can be exponential."""


class Multigraph(NamedTuple):
    """Vertices are 0..n-1 with a label each. Arcs are sorted (tail, head, multiplicity)."""

    labels: tuple[Hashable, ...]
    arcs: tuple[tuple[int, int, float], ...]


def as_multigraph(graph: nx.Graph, multiplicity: str | None = None) -> Multigraph:
    """Number the vertices in the graph's order. An undirected edge is an arc each way.

    An edge counts once, or as often as its attribute `multiplicity` says. Parallel edges add up.
    """
    label_codes(graph)  # Refuses what is not a graph with hashable labels.
    index = {vertex: position for position, vertex in enumerate(graph)}
    parallel = graph.is_multigraph()
    arcs = (
        (index[tail], index[head], _count(edges.values() if parallel else [edges], multiplicity))
        for tail, heads in graph.adjacency()
        for head, edges in heads.items()
    )
    return Multigraph(tuple(label for _, label in graph.nodes(data="label")), tuple(sorted(arcs)))


def renumber(graph: Multigraph, position: Sequence[int]) -> Multigraph:
    """The same graph, with vertex v renamed `position[v]`."""
    vertices = sorted(range(len(position)), key=position.__getitem__)
    arcs = sorted((position[tail], position[head], count) for tail, head, count in graph.arcs)
    return Multigraph(tuple(graph.labels[v] for v in vertices), tuple(arcs))


def colours(graph: Multigraph) -> list[int]:
    """A number for each vertex that orders vertices by label, then by their count of loops."""
    loops = {tail: count for tail, head, count in graph.arcs if tail == head}
    return ranks([(label, loops.get(v)) for v, label in enumerate(graph.labels)])


def ranks(values: Sequence[Hashable]) -> list[int]:
    """The place of each value among the distinct ones, whatever order they come in."""
    place = {value: rank for rank, value in enumerate(sorted(set(values), key=_sort_key))}
    return [place[value] for value in values]


def _sort_key(value: Any) -> tuple[Any, ...]:
    """Order values of any mix of types, so that equal ones, such as 1 and 1.0, sort alike."""
    match value:
        case None:
            return (0,)
        case str():
            return (1, value)
        case Real():
            return (2, value)
        case tuple():
            return (3, [_sort_key(item) for item in value])
        case frozenset():
            return (4, sorted(_sort_key(item) for item in value))
    return (5, hash(value), repr(value))


def _count(edges: Iterable[Mapping[str, Any]], attribute: str | None) -> float:
    counts = [1 if attribute is None else edge.get(attribute, 1) for edge in edges]
    for count in counts:
        if not isinstance(count, Real | None):
            raise SettingError(f"the {attribute} of an arc must be a number, not {count!r}")
    if not all(count is not None and math.isfinite(count) for count in counts):
        return VARIABLE
    total = math.fsum(counts)
    return int(total) if total.is_integer() else total
