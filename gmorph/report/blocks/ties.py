"""How the families lie to each other."""

from collections import Counter, defaultdict

import networkx as nx
import numpy as np

from gmorph.report.blocks.arrows import Arrows
from gmorph.repository.relatives.scoring import Table

# About three pairs of near relatives. One or two are often an accident of names.
_LEAST_WEIGHT = 0.7
_TIES_OF_A_FAMILY = 4


def ties_between(family_of: np.ndarray, relatives: Table, arrows: Arrows) -> nx.Graph:
    """Each family's closest others, by the summed scores of their members' relatives and arrows."""
    telling, drawn = relatives[relatives["telling"]], arrows.table
    ends = [
        family_of[np.concatenate((telling[related], drawn[reduced]))]
        for related, reduced in (("model", "source"), ("relative", "target"))
    ]
    # Of a dozen arrows to one small model, none says as much as a pair of relatives.
    arriving = np.bincount(drawn["target"])[drawn["target"]]
    weights = np.concatenate((telling["score"], drawn["weight"] / arriving))
    lower, higher = np.sort(ends, axis=0)
    rows = np.flatnonzero((lower >= 0) & (lower < higher))
    totals: dict[tuple[int, int], float] = defaultdict(float)
    for a, b, weight in zip(*(its[rows].tolist() for its in (lower, higher, weights)), strict=True):
        totals[a, b] += weight
    ties, seen = nx.empty_graph(family_of.max(initial=-1) + 1), Counter[int]()
    for (a, b), weight in sorted(totals.items(), key=lambda tie: -tie[1]):
        if weight >= _LEAST_WEIGHT and min(seen[a], seen[b]) < _TIES_OF_A_FAMILY:
            ties.add_edge(a, b, weight=round(weight, 2))
        seen.update((a, b))
    return ties


def regions_of(ties: nx.Graph) -> list[list[int]]:
    """The groups of families that have most of their ties among themselves."""
    if not ties.edges:
        return []
    groups = nx.community.louvain_communities(ties, seed=0)
    return sorted(sorted(group) for group in groups if len(group) > 1)
