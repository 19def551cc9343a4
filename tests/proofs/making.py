"""Certificates for packed graphs, and pairs whose proofs need every rule."""

from gmorph.errors import SoundnessError
from gmorph.graphs.packed import from_arcs
from gmorph.proofs.certificate import certificate_text, seal, stated_graph
from gmorph.proofs.checker import Graph, Invalid, check
from gmorph.proofs.packing import prove_packing
from gmorph.proofs.tree import TreeProver
from gmorph.proofs.weighing import find_weights
from gmorph.search.prepared import prepare
from tests.oracle import random_graph, random_pair, random_reduction, random_stars, to_networkx

RELATIONS = ("sepi", "epi", "siso")


def stated(packed):
    return stated_graph(to_networkx(packed))


def accepted(source, target, relation, proof):
    """With a fresh checksum, so that only the logic can object."""
    try:
        check(certificate_text(seal(stated(source), stated(target), relation, proof)).encode())
    except Invalid:
        return False
    return True


def tree_proof(source, target, relation):
    """None if the prover finds a reduction."""
    prover = TreeProver(prepare(source), prepare(target), relation)
    try:
        return next(filter(None, iter(prover.advance, ...)))
    except SoundnessError:
        return None


def packing_proof(source, target, listed):
    return next(
        filter(None, prove_packing(Graph(stated(source)), Graph(stated(target)), listed)), None
    )


def weights_for(*case):
    turns = find_weights(*case)
    try:
        while True:
            next(turns)
    except StopIteration as end:
        return end.value


def arcs_of(graph):
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


def nudged(rng, graph):
    """The graph with one arc added or taken away."""
    arc = rng.randrange(graph.order), rng.randrange(graph.order)
    return from_arcs(graph.labels, sorted(set(arcs_of(graph)) ^ {arc}))


def doubled(graph):
    arcs = arcs_of(graph)
    copy = [(u + graph.order, v + graph.order) for u, v in arcs]
    return from_arcs([*graph.labels] * 2, arcs + copy)


def larger_graph(rng):
    if (style := rng.randrange(4)) == 0:
        return random_stars(rng, rng.randint(3, 6))
    if style == 1:
        return doubled(
            random_graph(rng, rng.randint(3, 6), loops=False, bipartite=rng.random() < 0.5)
        )
    density = rng.uniform(0.1, 0.3)
    return random_graph(rng, rng.randint(7, 12), 2, density, rng.random() < 0.3, style == 2)


def planted_pair(rng, relation):
    """A pair that reduces by construction, and is too large for brute force."""
    source = larger_graph(rng)
    while True:
        share = {"sepi": 0.5, "epi": 1, "siso": 0}[relation]
        target, image = random_reduction(rng, source, rng.randint(1, 4), share)
        if relation != "epi" or min(image) >= 0:
            return source, target
        source = larger_graph(rng)


def small_pair(rng):
    while True:
        source, target = random_pair(rng, most=5)
        if source.order and target.order:
            return source, target
