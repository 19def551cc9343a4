"""All homomorphisms between two graphs, by the method of Haralick (1978)."""

import operator
from collections.abc import Hashable, Iterator
from functools import lru_cache, partial

import networkx as nx

from gmorph.errors import SoundnessError
from gmorph.graphs.packed import PackedGraph, pack_pair
from gmorph.search.allowance import Allowance, time_limit
from gmorph.search.backtracking.mask_matching import largest_matching, members
from gmorph.search.backtracking.winnowing import Candidates, Conflict, depth_first, first_candidates
from gmorph.search.problem import Limits

NamedRelation = dict[Hashable, set[Hashable]]


def all_homomorphisms(
    a: nx.Graph, b: nx.Graph, one_to_one: bool = False, timeout: float | None = None
) -> Iterator[dict[Hashable, Hashable]]:
    """Lazily yield each map of all of `a` into `b` that keeps labels and sends arcs to arcs.

    With `one_to_one`, only the maps that merge nothing: the copies of `a` in `b`, induced or not.
    The iterator raises TimeoutError if it is still searching `timeout` seconds after this call.

    >>> list(all_homomorphisms(nx.DiGraph(["uv"]), nx.DiGraph(["xy", "yz"])))
    [{'u': 'x', 'v': 'y'}, {'u': 'y', 'v': 'z'}]

    R. M. Haralick, The characterization of binary relation homomorphisms, 1978.
    """
    allowance = Allowance(time_limit(timeout))
    images = _images(*pack_pair(a, b), one_to_one, allowance)
    vertices, names = list(a), list(b)
    return ({v: names[x] for v, x in zip(vertices, image, strict=True)} for image in images)


def winnow(a: nx.Graph, b: nx.Graph) -> NamedRelation | None:
    """The fixed point of winnowing: where each vertex of `a` may still go in `b`.

    None proves that there is no homomorphism. A relation does not prove that there is one.
    """
    fixed_point = _fixed_point(a, b)
    return None if fixed_point is None else _named(dict(enumerate(fixed_point.of)), a, b)


def basis_relations(a: nx.Graph, b: nx.Graph) -> dict[tuple[Hashable, Hashable], NamedRelation]:
    """For each (v, x), the fixed point with v sent to x, if that is defined everywhere."""
    if (fixed_point := _fixed_point(a, b)) is None:
        return {}
    rows, names = dict(enumerate(fixed_point.of)), list(b)
    return {
        (name, names[x]): _named(rows | basis, a, b)
        for v, name in enumerate(a)
        for x in members(rows[v])
        if (basis := _basis_relation(fixed_point, v, x)) is not None
    }


def _fixed_point(a: nx.Graph, b: nx.Graph) -> Candidates | None:
    source, target = pack_pair(a, b)
    start = first_candidates(source, target, _any_degree)
    candidates = Candidates(source, target, start, Allowance(Limits()))
    try:
        candidates.winnow()
    except Conflict:
        return None
    return candidates


def _any_degree(degree: int, degree_of_image: int) -> bool:
    return True


def _named(rows: dict[int, int], a: nx.Graph, b: nx.Graph) -> NamedRelation:
    names = list(b)
    return {name: {names[x] for x in members(rows[v])} for v, name in enumerate(a)}


def _basis_relation(fixed_point: Candidates, vertex: int, value: int) -> dict[int, int] | None:
    """The rows in which the basis relation differs from the fixed point."""
    length = len(fixed_point.trail)
    try:
        fixed_point.narrow(vertex, 1 << value)
        fixed_point.winnow()
        return {v: fixed_point.of[v] for v, _ in fixed_point.trail[length:]}
    except Conflict:
        return None
    finally:
        fixed_point.undo(length)


def _images(
    source: PackedGraph, target: PackedGraph, one_to_one: bool, allowance: Allowance
) -> Iterator[list[int]]:
    # Without merges, the neighbours of a vertex stay distinct, so its degrees cannot fall.
    start = first_candidates(source, target, operator.le if one_to_one else _any_degree)
    fixed_point = Candidates(source, target, start, allowance)
    try:
        fixed_point.winnow()
    except Conflict:
        return
    basis_relation = lru_cache(2**12)(partial(_basis_relation, fixed_point))
    intersection = Candidates(source, target, fixed_point.of, allowance)

    def intersect(vertex: int, value: int) -> None:
        if (basis := basis_relation(vertex, value)) is None:
            raise Conflict(vertex)
        for v, allowed in basis.items():
            intersection.narrow(v, allowed)

    # The paper goes on to intersect the basis relations of the pairs that a choice forces.
    # Winnowing the intersection removes all that they would, without computing them.
    settle = partial(_winnow_one_to_one, intersection) if one_to_one else intersection.winnow
    yield from _checked(depth_first(intersection, settle, intersect), source, target, one_to_one)


def _winnow_one_to_one(candidates: Candidates) -> None:
    while changed := candidates.winnow():
        taken = 0
        for v in changed:
            if candidates.of[v].bit_count() == 1:
                taken |= candidates.of[v]
        for v, values in enumerate(candidates.of):
            if values & taken and values.bit_count() > 1:
                candidates.narrow(v, ~taken)
    if len(largest_matching(candidates.everything, candidates.of).owner) < len(candidates.of):
        raise Conflict


def _checked(
    images: Iterator[list[int]], source: PackedGraph, target: PackedGraph, one_to_one: bool
) -> Iterator[list[int]]:
    """Hold each image to the definition, restated with nothing of the search."""
    arcs = list(zip(source.tails.tolist(), source.heads.tolist(), strict=True))
    allowed = set(zip(target.tails.tolist(), target.heads.tolist(), strict=True))
    for image in images:
        if (
            (target.labels[image] != source.labels).any()
            or any((image[u], image[v]) not in allowed for u, v in arcs)
            or (one_to_one and len(set(image)) < len(image))
        ):
            raise SoundnessError("a homomorphism failed its check")
        yield image
