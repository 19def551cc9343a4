"""All that a run knows about the distances between its distinct graphs."""

import numpy as np
from numpy.typing import NDArray

from gmorph.distances.bounds import size_ceilings, size_floors
from gmorph.distances.common import RELATION_OF, Common, Metric
from gmorph.repository.distances.triangle import Bounds, tightened
from gmorph.repository.pairs.statuses import IMPLIED
from gmorph.repository.results import NO, YES, Results
from gmorph.repository.store.distances import stored_findings

NEVER_TRIED = -1


class DistanceKnowledge:
    """For each pair of graphs, a `floor` and a `ceiling` on the size of a largest common reduction.

    Graphs are numbered in the order of their digests, so a pair is the same way round in any run.
    """

    def __init__(self, results: Results) -> None:
        self.metric: Metric = results.settings["metric"]
        self.digests = sorted(set(results.class_digests))
        self._numbers = {digest: number for number, digest in enumerate(self.digests)}
        by_digest = dict(zip(results.class_digests, results.class_graphs, strict=True))
        self.graphs = [by_digest[digest] for digest in self.digests]
        self.graph_of_model = np.array([self._numbers[model.digest] for model in results.models])
        orders = np.array([graph.order for graph in self.graphs])
        self.total_order = np.add.outer(orders, orders)

        self.floor = size_floors(self.graphs, self.metric)
        self.ceiling = np.where(np.isinf(self.floor), -np.inf, size_ceilings(self.graphs))
        self.effort = np.full(self.floor.shape, NEVER_TRIED, np.int8)
        self.commons: dict[tuple[int, int], Common] = {}
        self.findings = stored_findings(results, self.metric)
        self._learn_reductions(results, orders)

    def _learn_reductions(self, results: Results, orders: NDArray[np.int64]) -> None:
        graph_of_class = np.array([self._numbers[digest] for digest in results.class_digests])
        relation = RELATION_OF[self.metric]
        np.fill_diagonal(self.floor, orders)
        if relation in IMPLIED[results.relation]:
            sources, targets = graph_of_class[np.argwhere(results.class_status == YES).T]
            self.floor[sources, targets] = orders[targets]
        # A no under constraints says nothing about the graphs alone.
        if results.relation in IMPLIED[relation] and results.constraints is None:
            refuted = np.zeros(self.floor.shape, np.bool_)
            refuted[*graph_of_class[np.argwhere(results.class_status == NO).T]] = True
            self.ceiling -= refuted & (self.ceiling == orders)

    def update(self) -> Bounds:
        """Take in the findings stored since the last call, and tighten all bounds."""
        for finding in self.findings.new_records():
            if finding.first in self._numbers and finding.second in self._numbers:
                pair = self._numbers[finding.first], self._numbers[finding.second]
                self.ceiling[pair] = min(self.ceiling[pair], finding.ceiling)
                self.effort[pair] = max(self.effort[pair], finding.effort)
                if common := finding.common:
                    self.commons[pair] = max(self.commons.get(pair, common), common, key=_size)
                    self.floor[pair] = max(self.floor[pair], common.size)
        lower = self.total_order - 2 * np.minimum(self.ceiling, self.ceiling.T)
        upper = self.total_order - 2 * np.maximum(self.floor, self.floor.T)
        bounds = tightened(Bounds(lower, upper))
        self.ceiling, self.floor = ((self.total_order - bound) / 2 for bound in bounds)
        return bounds


def _size(common: Common) -> int:
    return common.size
