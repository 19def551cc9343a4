"""Counts that no reduction can raise: each thing counted in the target has its own preimage."""

from collections import Counter

import numpy as np

from gmorph.graphs.packed import REACTION, SPECIES
from gmorph.search.prepared import OUT, Prepared

# What is counted, the label of the vertex or tail, and the label of the head.
Key = tuple[str, int, int]
VERTICES, ARCS, ONE_WAY_ARCS = "vertices", "arcs", "one-way arcs"
_LABEL_NAMES = {SPECIES: "species", REACTION: "reactions"}


def counts_of(graph: Prepared) -> Counter[Key]:
    """The preimage of a one-way arc is one-way, as a two-cycle goes to a two-cycle or a loop."""
    if counts_of not in graph.memo:
        arcs = graph.adjacency
        sizes = enumerate(np.bincount(arcs.labels).tolist())
        counts = Counter({(VERTICES, label, label): size for label, size in sizes if size})
        one_way = arcs.arc_kind[arcs.arc_joined == OUT]
        for what, kinds in ((ARCS, arcs.arc_kind), (ONE_WAY_ARCS, one_way)):
            start = 0
            while start < len(kinds):  # they are sorted, and few are different
                stop = int(kinds.searchsorted(kinds[start], "right"))
                counts[what, *divmod(int(kinds[start]), 1 << 32)] = stop - start
                start = stop
        graph.memo[counts_of] = counts
    return graph.memo[counts_of]


def shortage(source: Prepared, target: Prepared) -> str:
    """In words, something that the target has more of than the source; empty if there is none."""
    available = counts_of(source)
    for key, needed in counts_of(target).items():
        if needed > available[key]:
            return f"the target has more {_describe(*key)}: {needed} against {available[key]}"
    return ""


def _describe(what: str, tail: int, head: int) -> str:
    if tail not in _LABEL_NAMES or head not in _LABEL_NAMES:
        return f"{what} of one kind"
    if what == VERTICES:
        return _LABEL_NAMES[tail]
    return f"{what} from {_LABEL_NAMES[tail]} to {_LABEL_NAMES[head]}"
