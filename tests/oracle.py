"""Brute force straight from the definitions, and seeded graphs to try it on."""

import itertools

import networkx as nx

from benchmarks.random_reductions import random_reduction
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


def random_stars(rng, species):
    """Species with reactions of their own: many vertices that compete for the same images."""
    labels, arcs = [0] * species, []
    for centre in range(species):
        for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
            labels.append(1)
            arcs.append(rng.choice([(centre, len(labels) - 1), (len(labels) - 1, centre)]))
    return from_arcs(labels, arcs)


def random_pair(rng, most=6):
    """A pair that brute force can take: a reduction, a near miss, or two unrelated graphs."""
    style = {
        "labels": rng.randint(1, 3),
        "bipartite": rng.random() < 0.5,
        "loops": rng.random() < 0.4,
    }
    most += style["bipartite"]
    source = random_graph(rng, rng.randint(0, most), **style)
    if rng.random() < 0.3:
        return source, random_graph(rng, rng.randint(0, 3), **style)
    steps = max(source.order - 3 - style["bipartite"], rng.randint(0, 2))
    target, _ = random_reduction(rng, source, steps, rng.choice([0, 0.5, 1]))
    if len(target.tails) and rng.random() < 0.5:
        arcs = list(zip(target.tails, target.heads, strict=True))
        tail, head = arcs.pop(rng.randrange(len(arcs)))
        target = from_arcs(target.labels, arcs + [(head, tail)] * rng.randint(0, 1))
    return source, target
