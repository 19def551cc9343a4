"""Hierarchical clustering of a distance matrix, and the Newick form of its tree."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

Linkage = NDArray[np.float64]

# Ordering the leaves optimally takes cubic time or worse.
_MOST_LEAVES_TO_ORDER = 300


def average_linkage(distances: NDArray[np.float64]) -> Linkage:
    """UPGMA of a square or condensed matrix, in SciPy's format. A single item gives no rows."""
    condensed = squareform(distances) if distances.ndim == 2 else distances
    if not len(condensed):
        return np.empty((0, 4))
    ordered = len(condensed) <= math.comb(_MOST_LEAVES_TO_ORDER, 2)
    return hierarchy.linkage(condensed, "average", optimal_ordering=ordered)


def leaf_order(linkage: Linkage) -> list[int]:
    return hierarchy.leaves_list(linkage).tolist() if len(linkage) else [0]


def newick(linkage: Linkage, names: Sequence[str]) -> str:
    """The tree, in which the path between two leaves is as long as their clusters are apart.

    >>> newick(np.array([[0, 1, 0.5, 2]]), ["a", "it's"])
    "(a:0.25,'it''s':0.25);"
    """
    trees = {number: (_quoted(name), 0.0) for number, name in enumerate(names)}
    for number, (left, right, apart, _) in enumerate(linkage, len(names)):
        children = trees.pop(int(left)), trees.pop(int(right))
        branches = ",".join(f"{text}:{apart / 2 - height:.6g}" for text, height in children)
        trees[number] = f"({branches})", apart / 2
    [(text, _)] = trees.values()
    return f"{text};"


def _quoted(name: str) -> str:
    # Readers take an unquoted underscore for a space.
    return name if re.fullmatch(r"[A-Za-z0-9.-]+", name) else "'" + name.replace("'", "''") + "'"
