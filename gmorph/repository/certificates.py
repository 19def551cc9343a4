"""The certificate of a pair that a run has decided."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from gmorph.proofs.certificate import NoCertificate, refutation, seal, stated_graph, stated_image
from gmorph.proofs.checker import Json
from gmorph.reductions.certified import certify
from gmorph.reductions.reduction import Reduction
from gmorph.repository.results import NO, YES, Results

# Arguments that take least time to prove again come first.
_ARGUMENTS = ("count", "matching", "independent-arcs", "induced-arcs")


def certify_pair(
    results: Results, source: str, target: str, answer: Reduction, seconds: float
) -> Json:
    """Raises NoCertificate. An inferred no is first sought the way that the run came by it."""
    graphs = results.graph(source), results.graph(target)
    if answer.status == "no" and answer.decided_by == "transitivity":
        seconds /= 2
        with suppress(NoCertificate):
            proof = _inherited_proof(results, source, target, seconds)
            first, second = map(stated_graph, graphs, (source, target))
            return seal(first, second, results.relation, proof)
    return certify(answer, graphs, (source, target), results.relation, results.constraints, seconds)


def _inherited_proof(results: Results, source: str, target: str, seconds: float) -> Json:
    parents = sorted(_parents(results, source, target))
    if not parents:
        raise NoCertificate("the run has no answer that this one follows from")
    above, below = parents[0][-2:]
    larger, smaller = results.graph(above), results.graph(below)
    return {
        "kind": "transitivity",
        "above": stated_graph(larger, above),
        "below": stated_graph(smaller, below),
        "to_source": stated_image(larger, results.graph(source), results.mapping(above, source)),
        "from_target": stated_image(results.graph(target), smaller, results.mapping(target, below)),
        "proof": refutation(larger, smaller, results.relation, seconds),
    }


def _parents(results: Results, source: str, target: str) -> Iterator[tuple[int, int, str, str]]:
    """Pairs proved no, whose source reduces to ours and whose target ours reduces to.

    Each comes after two numbers that sort the easier ones first.
    """
    status, names = results.status, results.names
    rows = np.flatnonzero(status[:, results.index(source)] == YES)
    columns = np.flatnonzero(status[results.index(target)] == YES)
    for row in rows:
        size = results.models[row].species + results.models[row].reactions
        for column in columns[status[row][columns] == NO]:
            argument = results.decided_by(names[row], names[column])
            if argument != "transitivity":
                yield (*_ARGUMENTS, argument).index(argument), size, names[row], names[column]
