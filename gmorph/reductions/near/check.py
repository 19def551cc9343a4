"""The checker that every near reduction passes. It shares no code with the search."""

from collections.abc import Hashable, Mapping, Sequence

import networkx as nx
import numpy as np

from gmorph.errors import SoundnessError
from gmorph.graphs.check import find_fault
from gmorph.graphs.packed import DELETED, pack_pair
from gmorph.reductions.near.result import Arc, NearException

Map = Mapping[Hashable, Hashable]


def find_near_fault(
    source: nx.DiGraph, target: nx.DiGraph, mapping: Map, exceptions: Sequence[NearException]
) -> str | None:
    """Say why the map is not a SEPI but for these exceptions, or None if it is one."""
    if not all(v in source and x in target for v, x in mapping.items()):
        return "it is not a map between these graphs"
    added = [x for exception in exceptions for x in exception.added]
    lost = [arc for exception in exceptions for arc in exception.source_arcs]
    gained = [arc for exception in exceptions for arc in exception.target_arcs]
    if any(len(set(items)) < len(items) for items in (added, lost, gained)):
        return "it lists a difference twice"
    reached = set(mapping.values())
    if any(x in reached or x not in target for x in added):
        return "an added vertex is not one of the target without a preimage"
    if not all(target.has_edge(*arc) and reached.issuperset(arc) for arc in gained):
        return "an added arc is not one of the target between paired vertices"
    if not all(source.has_edge(v, w) and v in mapping and w in mapping for v, w in lost):
        return "a dropped arc is not one of the source between paired vertices"
    if any(target.has_edge(mapping[v], mapping[w]) for v, w in lost):
        return "a dropped arc is in the target"
    if not all(
        _is_one_edit(e, target, mapping) or _is_listing(e, source, target) for e in exceptions
    ):
        return "an exception is not one edit"

    before, after = _without(source, [], lost), _without(target, added, gained)
    place = {x: number for number, x in enumerate(after)}
    image = [place[mapping[v]] if v in mapping else DELETED for v in before]
    return find_fault(*pack_pair(before, after), np.array(image, np.int32))


def require_near(
    source: nx.DiGraph, target: nx.DiGraph, mapping: Map, exceptions: Sequence[NearException]
) -> None:
    if fault := find_near_fault(source, target, mapping, exceptions):
        raise SoundnessError(f"a near reduction failed its check: {fault}")


def _without(graph: nx.DiGraph, vertices: list[Hashable], arcs: list[Arc]) -> nx.DiGraph:
    rest = nx.DiGraph()
    rest.add_nodes_from((v, {"label": label}) for v, label in graph.nodes(data="label"))
    rest.add_edges_from(graph.edges)
    rest.remove_edges_from(arcs)
    rest.remove_nodes_from(vertices)
    return rest


def _is_listing(exception: NearException, source: nx.DiGraph, target: nx.DiGraph) -> bool:
    """Each of its arcs is there only since a participant is listed as a modifier too."""

    def is_listed(graph: nx.DiGraph, tail: Hashable, head: Hashable) -> bool:
        leads_out = graph.nodes[tail]["label"] == "reaction"
        species, facts = (head, graph.nodes[tail]) if leads_out else (tail, graph.nodes[head])
        roles = ("modifiers", *("products", "reactants")[:: -1 if leads_out else 1])
        return [species in facts.get(role, ()) for role in roles] == [True, True, False]

    arcs = [(source, *arc) for arc in exception.source_arcs]
    arcs += [(target, *arc) for arc in exception.target_arcs]
    return bool(arcs) and not exception.added and all(is_listed(*arc) for arc in arcs)


def _is_one_edit(exception: NearException, target: nx.DiGraph, mapping: Map) -> bool:
    """All of it is at one species or one reaction, or one species takes the places of another."""
    lost = {(mapping[v], mapping[w]) for v, w in exception.source_arcs}
    parts = [*lost, *exception.target_arcs, *((x,) for x in exception.added)]
    if not parts:
        return False
    for x in parts[0]:
        directions = {x, f"{x}~rev", str(x).removesuffix("~rev")}
        subject = directions if target.nodes[x]["label"] == "reaction" else {x}
        if all(subject.intersection(part) for part in parts):
            return True

    involved = {x for part in parts for x in part if target.nodes[x]["label"] == "species"}
    for old in involved if len(involved) == 2 else ():
        (new,) = involved - {old}
        moved = {tuple(new if x == old else x for x in arc) for arc in lost}
        if lost and all(old in arc for arc in lost):
            is_added = exception.added == (new,) and not exception.target_arcs
            if is_added and all(target.has_edge(*arc) for arc in moved):
                return True
            if not exception.added and moved == set(exception.target_arcs):
                return True
    return False
