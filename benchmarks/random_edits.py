"""Disguised and edited copies of a model, and what an alignment costs in edits."""

import random
from collections.abc import Hashable, Iterable

import networkx as nx

Pair = tuple[Hashable, Hashable]


def edited_copy(graph: nx.DiGraph, edits: int, rng: random.Random) -> tuple[nx.DiGraph, list[Pair]]:
    """A copy after some random edits, with no id, name or annotation kept, and the true pairs."""
    copy, image = nx.DiGraph(), {vertex: vertex for vertex in graph}
    copy.add_nodes_from((v, {"label": label}) for v, label in graph.nodes(data="label"))
    copy.add_edges_from(graph.edges(data=True))
    for step in range(edits):
        label = rng.choice(["species", "reaction"])
        alike = [v for v, its in copy.nodes(data="label") if its == label]
        others = [v for v, its in copy.nodes(data="label") if its != label]
        kind = rng.choice(["add", "remove", "merge", "add arc", "remove arc"])
        if kind == "add" or len(alike) < 3:
            copy.add_node(new := ("new", step), label=label)
            for other in rng.sample(others, min(rng.randint(1, 3), len(others))):
                copy.add_edge(*rng.sample([new, other], 2))
        elif kind == "remove":
            copy.remove_node(rng.choice(alike))
        elif kind == "merge":
            kept, gone = rng.sample(alike, 2)
            copy.add_edges_from([(kept, head) for head in copy.succ[gone]])
            copy.add_edges_from([(tail, kept) for tail in copy.pred[gone]])
            copy.remove_node(gone)
            image = {v: kept if x == gone else x for v, x in image.items()}
        elif kind == "add arc" or not copy.edges:
            copy.add_edge(*rng.sample([rng.choice(alike), rng.choice(others)], 2))
        else:
            copy.remove_edge(*rng.choice(list(copy.edges)))
    copy.remove_nodes_from(list(nx.isolates(copy)))
    ids = {vertex: f"n{at}" for at, vertex in enumerate(rng.sample(list(copy), len(copy)))}
    return shuffled(nx.relabel_nodes(copy, ids), rng), [
        (v, ids[x]) for v, x in image.items() if x in ids
    ]


def shuffled(graph: nx.DiGraph, rng: random.Random) -> nx.DiGraph:
    copy = nx.DiGraph(**graph.graph)
    copy.add_nodes_from(rng.sample(list(graph.nodes(data=True)), len(graph)))
    copy.add_edges_from(rng.sample(list(graph.edges(data=True)), len(graph.edges)))
    return copy


def edit_cost(a: nx.DiGraph, b: nx.DiGraph, pairs: Iterable[Pair]) -> tuple[int, int]:
    """The edits that pairs imply, and the same with the arcs of unpaired vertices counted too.

    An edit adds, removes or merges a vertex, or adds or removes an arc between paired vertices.
    """
    groups = list(nx.connected_components(nx.Graph(((0, v), (1, x)) for v, x in pairs)))
    group = {vertex: at for at, members in enumerate(groups) for vertex in members}
    ours, theirs = (
        [(group.get((side, tail)), group.get((side, head))) for tail, head in graph.edges]
        for side, graph in enumerate((a, b))
    )
    changed = [arc for arc in set(ours) ^ set(theirs) if None not in arc]
    edits = len(a) + len(b) - 2 * len(groups) + len(changed)
    return edits, edits + sum(None in arc for arc in ours + theirs)
