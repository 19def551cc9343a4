"""All that a run knows about the distances between its distinct graphs, a block at a time."""

from collections import defaultdict
from functools import cached_property
from itertools import pairwise

import numpy as np

from gmorph.distances.bounds import SizeBounds
from gmorph.distances.common import RELATION_OF, Common, Metric
from gmorph.kernels.bits import Words, as_flags, as_words, lowest_bit, without_lowest
from gmorph.kernels.compiling import kernel
from gmorph.repository.distances.triangle import Bounds, Matrix
from gmorph.repository.matrices.bits import empty, identity, include, transposed
from gmorph.repository.matrices.statuses import IMPLIED
from gmorph.repository.results import NO, YES, Results
from gmorph.repository.runs.versions import version_in
from gmorph.repository.store.distances import stored_findings
from gmorph.repository.store.limits import settles

# The triangle inequality takes cubic time, and searches visit every open pair. So beyond this
# many graphs, both keep to groups of like size, where a graph's nearest neighbours mostly are.
_MOST_IN_ONE_GROUP = 1200
_GROUP_SIZE = 500


class DistanceKnowledge:
    """Graphs are numbered by falling order, so a graph reduces only to later ones."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self.metric: Metric = results.settings["metric"]
        by_digest = dict(zip(results.class_digests, results.class_graphs, strict=True))
        self.digests = sorted(by_digest, key=lambda digest: (-by_digest[digest].order, digest))
        self._numbers = {digest: number for number, digest in enumerate(self.digests)}
        self.graphs = [by_digest[digest] for digest in self.digests]
        self.graph_of_model = np.array([self._numbers[model.digest] for model in results.models])
        self.orders = np.array([graph.order for graph in self.graphs], np.float32)
        # From searches, by graph and graph: the size found, the size not exceeded, and the effort.
        self.found: dict[int, dict[int, tuple[float, float, int]]] = defaultdict(dict)
        self.commons: dict[tuple[int, int], Common] = {}
        self._findings = stored_findings(results.store, self.metric)
        self._sizes = SizeBounds(self.graphs, self.metric)
        self._learn_reductions()

    @cached_property
    def groups(self) -> list[slice]:
        count = len(self.graphs)
        parts = 1 if count <= _MOST_IN_ONE_GROUP else -(-count // _GROUP_SIZE)
        return [slice(*ends) for ends in pairwise(np.linspace(0, count, parts + 1).astype(int))]

    def update(self) -> None:
        """Take in the findings stored since the last call."""
        version, timeout = (
            version_in(self._results.manifest, "distances"),
            self._results.settings["timeout"],
        )
        for finding in self._findings.new_records():
            if finding.first in self._numbers and finding.second in self._numbers:
                a, b = pair = self._numbers[finding.first], self._numbers[finding.second]
                floor, ceiling, effort = self.found[a].get(b, (-np.inf, np.inf, -1))
                if (common := finding.common) and common.size > floor:
                    self.commons[pair], floor = common, common.size
                # An open pair is unfinished, so the efforts of another method count for nothing.
                if finding.version == version and settles(finding, version, timeout):
                    effort = max(effort, finding.effort)
                facts = floor, min(ceiling, finding.ceiling), effort
                self.found[a][b] = self.found[b][a] = facts

    def bounds(self, rows: slice) -> Bounds:
        """From these graphs to all, before the triangle inequality."""
        floor = self._sizes.floors(rows).astype(np.float32)
        ceiling = np.where(np.isinf(floor), -np.inf, self._sizes.ceilings(rows)).astype(np.float32)
        orders, count = self.orders, len(self.graphs)
        unseen = np.empty(self._below.shape[1], np.int64)
        _raise_to_shared(floor, self._below[rows], self._above, orders, unseen)
        # Where a graph does not reduce to a smaller one, they have less in common than that one.
        ceiling -= as_flags(self._unlike[rows], count) & (
            ceiling == np.minimum.outer(orders[rows], orders)
        )
        for row, graph in enumerate(range(count)[rows]):
            if found := self.found.get(graph):
                others, facts = list(found), np.array(list(found.values()))
                floor[row, others] = np.maximum(floor[row, others], facts[:, 0])
                ceiling[row, others] = np.minimum(ceiling[row, others], facts[:, 1])
        total = np.add.outer(orders[rows], orders)
        return Bounds(total - 2 * ceiling, total - 2 * floor)

    def _learn_reductions(self) -> None:
        results, relation, count = self._results, RELATION_OF[self.metric], len(self.graphs)
        graph_of_class = np.array([self._numbers[digest] for digest in results.class_digests])
        self._below, refuted = identity(count), empty(count)
        flags = np.zeros(count, np.bool_)
        for graph, status in zip(graph_of_class, results.class_status, strict=True):
            if relation in IMPLIED[results.relation]:
                include(self._below[graph], graph_of_class[status == YES])
            # A no under constraints says nothing about the graphs alone.
            if results.relation in IMPLIED[relation] and results.constraints is None:
                flags[graph_of_class] = status == NO
                refuted[graph] = as_words(flags & (self.orders <= self.orders[graph]))
        self._above, self._unlike = transposed(self._below), refuted | transposed(refuted)


@kernel
def _raise_to_shared(
    floor: Matrix, below: Words, above: Words, orders: Matrix, unseen: Words
) -> None:
    """Two graphs have in common the largest graph that both are known to reduce to."""
    for row in range(len(below)):
        unseen[:] = -1
        for word in range(len(unseen)):
            members = below[row, word]
            while members:
                shared = 64 * word + lowest_bit(members)
                members = without_lowest(members)
                others, news = above[shared], 0
                for place in range(word + 1):
                    news |= others[place] & unseen[place]
                for place in range(word + 1 if news else 0):
                    fresh = others[place] & unseen[place]
                    unseen[place] &= ~fresh
                    while fresh:
                        other = 64 * place + lowest_bit(fresh)
                        fresh = without_lowest(fresh)
                        floor[row, other] = max(floor[row, other], orders[shared])
