"""Brute force straight from the definitions, and seeded graphs to try it on."""

import itertools

import networkx as nx

from gmorph.graphs.packed import DELETED, from_arcs


def brute_force(source, target, relation="sepi"):
    """Yield every reduction between two packed graphs, as a tuple of images."""
    arcs = list(zip(source.tails.tolist(), source.heads.tolist(), strict=True))
    wanted = set(zip(target.tails.tolist(), target.heads.tolist(), strict=True))
    deletion = [DELETED] if relation in ("sepi", "siso") else []
    choices = [
        [x for x in range(target.order) if target.labels[x] == label] + deletion
        for label in source.labels
    ]
    for image in itertools.product(*choices):
        kept = [x for x in image if x != DELETED]
        if len(set(kept)) != target.order or (relation == "siso" and len(kept) != target.order):
            continue
        if {(image[u], image[v]) for u, v in arcs if DELETED not in (image[u], image[v])} != wanted:
            continue
        if relation != "role" or all(
            {image[v] for u, v in arcs if u == w} == {y for x, y in wanted if x == image[w]}
            and {image[u] for u, v in arcs if v == w} == {x for x, y in wanted if y == image[w]}
            for w in range(source.order)
        ):
            yield image


def reduces(source, target, relation="sepi"):
    return next(brute_force(source, target, relation), None) is not None


def random_graph(rng, order, labels=1, density=None, loops=True, bipartite=False):
    """A packed graph. With `bipartite`, arcs join only vertices of different labels."""
    density = rng.uniform(0.1, 0.6) if density is None else density
    codes = [rng.randrange(2 if bipartite else labels) for _ in range(order)]
    arcs = [
        (u, v)
        for u, v in itertools.product(range(order), repeat=2)
        if (codes[u] != codes[v] if bipartite else loops or u != v) and rng.random() < density
    ]
    return from_arcs(codes, arcs)


def to_networkx(packed, label_names=("species", "reaction", "other")):
    graph = nx.DiGraph()
    graph.add_nodes_from((v, {"label": label_names[c]}) for v, c in enumerate(packed.labels))
    graph.add_edges_from(zip(packed.tails.tolist(), packed.heads.tolist(), strict=True))
    return graph
