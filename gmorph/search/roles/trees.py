"""Role assignment of undirected trees by matchings (Lyle), with loops and labels."""

from collections.abc import Sequence

from gmorph.graphs.packed import PackedGraph
from gmorph.search.allowance import Allowance
from gmorph.search.backtracking.mask_matching import largest_matching, lowest, members
from gmorph.search.backtracking.winnowing import Neighbours, as_masks, neighbours

# Lyle's array P of a vertex: for each role of its parent, the roles that its subtree allows it.
_Options = dict[int, int]


def is_tree_problem(source: PackedGraph, roles: PackedGraph) -> bool:
    """Whether a connected source is a tree, apart from loops, and both graphs are undirected."""
    arcs = int((source.tails != source.heads).sum())
    return arcs == 2 * (source.order - 1) and _is_undirected(source) and _is_undirected(roles)


def assign_tree_roles(
    tree: PackedGraph, roles: PackedGraph, candidates: Sequence[int], allowance: Allowance
) -> list[int] | None:
    """A role for each vertex from among its candidates, or None. `roles` must be connected.

    The candidates of a vertex with a loop must all have loops.
    """
    adjacent = neighbours(tree)[0]
    order, children = _root(adjacent)
    looped = [v in adjacent[v] for v in range(tree.order)]
    around = as_masks(neighbours(roles)[0])
    options: list[_Options] = [{} for _ in order]

    def must_see(v: int, role: int) -> int:
        # A vertex with a loop sees its own role already.
        return around[role] & ~(looped[v] << role)

    def offers(v: int, role: int) -> list[int]:
        allowance.spend()
        return [options[child].get(role, 0) for child in children[v]]

    for v in reversed(order[1:]):
        for role in members(candidates[v]):
            parent_roles = _parent_roles(around[role], must_see(v, role), offers(v, role))
            for parent_role in members(parent_roles):
                options[v][parent_role] = options[v].get(parent_role, 0) | 1 << role

    for role in members(candidates[0]):
        # The paper asks only for the matching at the root, but every child needs a role too.
        if all(offered := offers(0, role)) and not _shortfall(must_see(0, role), offered):
            break
    else:
        return None

    # Parents come first, so each vertex has its role by its turn.
    image = [role] * tree.order
    seen_above = [0] * tree.order
    for v in order:
        offered = offers(v, image[v])
        matching = largest_matching(must_see(v, image[v]) & ~seen_above[v], offered)
        matched = {at: x for x, at in matching.owner.items()}
        for at, child in enumerate(children[v]):
            image[child] = matched.get(at, lowest(offered[at]))
            seen_above[child] = 1 << image[v]
    return image


def _parent_roles(neighbouring: int, wanted: int, offers: Sequence[int]) -> int:
    """The roles with which a parent completes what the children can supply."""
    if not all(offers):
        return 0
    shortfall = _shortfall(wanted, offers)
    if shortfall == 1:
        return sum(1 << x for x in members(wanted) if not _shortfall(wanted ^ 1 << x, offers))
    return 0 if shortfall else neighbouring


def _shortfall(wanted: int, offers: Sequence[int]) -> int:
    return wanted.bit_count() - len(largest_matching(wanted, offers).owner)


def _root(adjacent: Neighbours) -> tuple[list[int], Neighbours]:
    """The vertices from vertex 0 outwards, and the children of each."""
    order, parent = [0], [0] * len(adjacent)
    children: Neighbours = [[] for _ in adjacent]
    for v in order:
        children[v] = [w for w in adjacent[v] if w not in (v, parent[v])]
        for child in children[v]:
            parent[child] = v
        order += children[v]
    return order, children


def _is_undirected(graph: PackedGraph) -> bool:
    successors, predecessors = neighbours(graph)
    return successors == predecessors
