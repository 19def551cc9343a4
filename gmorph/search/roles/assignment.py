"""Role assignments: the EPIs in which every vertex sees all the neighbours of its image."""

import operator
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.canonical import digest
from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import Ints, PackedGraph, from_arcs, named_mapping, pack_pair
from gmorph.search.allowance import Allowance, time_limit
from gmorph.search.backtracking.mask_matching import largest_matching, lowest
from gmorph.search.backtracking.winnowing import first_candidates, neighbours
from gmorph.search.problem import Decision, Limits, Restriction, Status
from gmorph.search.roles.exact import search_roles
from gmorph.search.roles.trees import assign_tree_roles, is_tree_problem

DEFAULT_TIMEOUT = 60.0

# A role assignment deletes nothing, so of a restriction only `allowed` matters.
_Allowed = NDArray[np.bool_] | None


class RoleAssignment(NamedTuple):
    """`mapping` gives the role of every vertex, and is None unless `status` is yes."""

    status: Status
    mapping: dict[Hashable, Hashable] | None


def find_role_assignment(
    graph: nx.Graph, roles: nx.Graph, timeout: float | None = DEFAULT_TIMEOUT
) -> RoleAssignment:
    """Map `graph` onto `roles` so that each vertex's neighbours have exactly its role's neighbours.

    Labels are kept. In directed graphs the condition holds for successors and for predecessors.
    Undirected trees, with or without loops, take linear time for a fixed role graph. For other
    graphs the search is exact, and its status is "unknown" after `timeout` seconds.

    >>> find_role_assignment(nx.path_graph(5), nx.Graph(["ab", "bc"])).mapping
    {0: 'a', 1: 'b', 2: 'c', 3: 'b', 4: 'a'}
    >>> find_role_assignment(nx.path_graph(4), nx.Graph(["ab", "bc"])).status
    'no'

    J. Lyle, A linear time algorithm for the role assignment of trees.
    """
    status, _, image, _ = decide_role(*pack_pair(graph, roles), time_limit(timeout))
    return RoleAssignment(status, None if image is None else named_mapping(image, graph, roles))


def decide_role(
    source: PackedGraph, target: PackedGraph, limits: Limits, restriction: Restriction | None = None
) -> Decision:
    allowance = Allowance(limits)
    allowed = None if restriction is None else restriction.allowed
    if not all(_candidates(source, target, allowed)):
        return Decision("no", "degrees", reason="the label and degrees of a vertex fit no role")
    try:
        image = _assign_components(source, target, allowed, allowance, limits.seed)
    except TimeoutError:
        return Decision("unknown")
    if image is None:
        return Decision("no", "role search")
    require_valid(source, target, image, "role")
    return Decision("yes", "role search", image)


def enumerate_roles(
    source: PackedGraph, target: PackedGraph, limits: Limits, restriction: Restriction | None = None
) -> Iterator[Ints]:
    """Lazily yield every role assignment. Raises TimeoutError if the limits end the search."""
    allowance = Allowance(limits)
    allowed = None if restriction is None else restriction.allowed
    # Component by component, a no is found far sooner than by the search over the whole.
    if _assign_components(source, target, allowed, allowance, limits.seed) is None:
        return
    start = _candidates(source, target, allowed)
    for roles in search_roles(source, target, start, allowance, limits.seed):
        image = np.array(roles, np.int32)
        require_valid(source, target, image, "role")
        yield image


def _candidates(source: PackedGraph, target: PackedGraph, allowed: _Allowed) -> list[int]:
    candidates = first_candidates(source, target, _degree_fits)
    if allowed is None:
        return candidates
    rows = np.packbits(allowed, axis=1, bitorder="little")
    masks = (int.from_bytes(row.tobytes(), "little") for row in rows)
    return list(map(operator.and_, candidates, masks))


def _degree_fits(degree: int, degree_of_role: int) -> bool:
    """The neighbours of a vertex map onto those of its role."""
    return degree >= degree_of_role > 0 or degree == degree_of_role


class _Component(NamedTuple):
    vertices: list[int]
    graph: PackedGraph
    digest: str


def _assign_components(
    source: PackedGraph,
    target: PackedGraph,
    allowed: _Allowed,
    allowance: Allowance,
    seed: int,
) -> Ints | None:
    """A component of the source maps onto one whole component of the target, and each is met."""
    parts, goals = _components(source), _components(target)
    if len(parts) < len(goals):
        return None
    known: dict[Hashable, list[int] | None] = {}

    def assign(part: _Component, goal: _Component) -> list[int] | None:
        allowance.spend()
        within = None if allowed is None else allowed[np.ix_(part.vertices, goal.vertices)]
        question = part.digest, goal.digest, None if within is None else within.tobytes()
        if question not in known:
            known[question] = _assign_connected(part.graph, goal.graph, within, allowance, seed)
        return known[question]

    offers = []
    for part in parts:
        offers.append(sum(1 << at for at, goal in enumerate(goals) if assign(part, goal)))
        if not offers[-1]:
            return None
    owner = largest_matching((1 << len(goals)) - 1, offers).owner
    if len(owner) < len(goals):
        return None
    goal_of = {part: goal for goal, part in owner.items()}
    image = np.empty(source.order, np.int32)
    for at, part in enumerate(parts):
        goal = goals[goal_of.get(at, lowest(offers[at]))]
        image[part.vertices] = np.array(goal.vertices)[assign(part, goal)]
    return image


def _assign_connected(
    source: PackedGraph,
    target: PackedGraph,
    allowed: _Allowed,
    allowance: Allowance,
    seed: int,
) -> list[int] | None:
    if source.order < target.order or len(source.tails) < len(target.tails):
        return None
    start = _candidates(source, target, allowed)
    if is_tree_problem(source, target):
        return assign_tree_roles(source, target, start, allowance)
    return next(search_roles(source, target, start, allowance, seed), None)


def _components(graph: PackedGraph) -> list[_Component]:
    successors, predecessors = neighbours(graph)
    components = []
    place: dict[int, int] = {}
    for root in range(graph.order):
        if root in place:
            continue
        vertices, place[root] = [root], 0
        for v in vertices:
            for w in successors[v] + predecessors[v]:
                if w not in place:
                    place[w] = len(vertices)
                    vertices.append(w)
        arcs = [(place[v], place[w]) for v in vertices for w in successors[v]]
        component = from_arcs(graph.labels[vertices], arcs)
        components.append(_Component(vertices, component, digest(component)))
    return components
