"""The certificate of one pair's answer."""

import networkx as nx

from gmorph.graphs.check import Relation
from gmorph.proofs.certificate import NoCertificate, refutation, seal, stated_graph, stated_image
from gmorph.proofs.checker import Json
from gmorph.reductions.constraints import Constraints
from gmorph.reductions.reduction import Reduction


def certify(
    answer: Reduction,
    graphs: tuple[nx.Graph, nx.Graph],
    names: tuple[str, str],
    relation: Relation,
    constraints: Constraints | None,
    seconds: float,
) -> Json:
    """Raises NoCertificate. That of a yes speaks of the relation alone, not of constraints."""
    source, target = map(stated_graph, graphs, names)
    if answer.mapping is not None:
        proof = {"kind": "mapping", "image": stated_image(*graphs, answer.mapping)}
    elif answer.status == "unknown":
        raise NoCertificate("the answer is unknown")
    elif constraints:
        raise NoCertificate("the checker knows no constraints, and this no may rest on them")
    else:
        proof = refutation(*graphs, relation, seconds)
    return seal(source, target, relation, proof)
