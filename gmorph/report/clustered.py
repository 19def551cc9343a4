"""The distances that a heatmap shows: all of them, or those among a sample of a large run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.common import normalised
from gmorph.report.scale import is_large
from gmorph.repository.distances.clustering import Linkage, average_linkage, leaf_order
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.results import Results

_SAMPLE = 1000


class Clustered(NamedTuple):
    """The matrices and the tree's leaves follow `models`; `order` is that of the heatmap's rows."""

    models: NDArray[np.intp]
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    total_order: NDArray[np.intp]
    linkage: Linkage
    order: list[int]


def clustered(results: Results, matrix: DistanceMatrix) -> Clustered:
    models = np.arange(len(results.models))
    if is_large(results):
        models = np.unique(np.linspace(0, len(models) - 1, _SAMPLE).astype(np.intp))
    lower, upper = (
        np.array([bounds[model][models] for model in models], float)
        for bounds in (matrix.lower, matrix.upper)
    )
    orders = np.array([model.species + model.reactions for model in results.models])[models]
    total_order = np.add.outer(orders, orders)
    linkage = average_linkage(normalised(upper, total_order))
    return Clustered(models, lower, upper, total_order, linkage, leaf_order(linkage))
