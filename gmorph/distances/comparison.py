"""The search for a largest common reduction of two named graphs that keeps their identities."""

from collections.abc import Hashable

import networkx as nx

from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network
from gmorph.distances.bounds import size_ceilings
from gmorph.distances.common import RELATION_OF, Common, Metric, checked_graph, quotient
from gmorph.distances.identities import weigh
from gmorph.distances.local.search import (
    compile_kernels,
    compile_reuniting,
    reunited,
    search_common,
)
from gmorph.distances.local.start import common_of_pairs
from gmorph.distances.naming import named_common
from gmorph.distances.pair import PairSearch
from gmorph.graphs.packed import named_mapping, pack_pair
from gmorph.search.allowance import Allowance, time_limit
from gmorph.search.decide import warm_up
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits

Mappings = tuple[dict[Hashable, Hashable], dict[Hashable, Hashable]]

# What checking and describing the result takes, which a time limit must leave room for.
_SECONDS_PER_VERTEX = 5e-5
_SHARE_FOR_ALIGNING = 0.3
_SHARE_FOR_IDENTITIES = 0.15
# The effort for identities is counted, not timed, so that the choice is repeatable.
_TRIALS_PER_VERTEX, _MOST_TRIALS = 1_000, 1_000_000
_FRESH_STARTS = 4
_SECONDS_PER_TRIAL = 3e-7


class Comparison:
    """Two graphs, packed, and the time by which their comparison must end."""

    def __init__(self, a: nx.Graph, b: nx.Graph, metric: Metric, timeout: float | None) -> None:
        self.a, self.b, self.metric = a, b, metric
        self.first, self.second = pack_pair(a, b)
        limits = time_limit(timeout)
        compile_kernels()
        compile_reuniting()
        warm_up(RELATION_OF[metric], "native")
        finishing = min(_SECONDS_PER_VERTEX * (len(a) + len(b)), limits.seconds / 2)
        self.clock = Allowance(Limits(limits.seconds - finishing))
        self.networks = Network(a), Network(b)
        alignment = align(*self.networks, timeout and _SHARE_FOR_ALIGNING * timeout)
        self.aligned, self.identities = alignment.pairs, weigh(a, b, alignment)
        self._trials = min(_TRIALS_PER_VERTEX * (len(a) + len(b)), _MOST_TRIALS)

    def largest_common(self, seed: int, share: float = 1) -> tuple[Common, int]:
        """The best common reduction found in a share of the time, and a ceiling on any's size."""
        first, second, metric = self.first, self.second, self.metric
        clock = self.clock.at_most(share * self.clock.seconds_left())
        aligned = common_of_pairs(first, second, metric, self.identities.by_pair())
        ceiling = int(size_ceilings([first, second])[0, 1])
        graphs = prepare(first), prepare(second)
        search = PairSearch(*graphs, metric, aligned, ceiling, identities=self.identities)
        needed = 2 * _FRESH_STARTS * self._trials * _SECONDS_PER_TRIAL
        reserved = min(needed, _SHARE_FOR_IDENTITIES * clock.seconds_left())
        search.run(clock.at_most(max(clock.seconds_left() - reserved, 0)), seed)
        common = self._keep_identities(search.checked_common(), aligned, clock, seed)
        checked_graph(first, second, common, metric)
        return common, search.ceiling

    def with_names(self, common: Common) -> tuple[nx.DiGraph, Mappings]:
        a, b = self.a, self.b
        graph = named_common(a, b, quotient(self.first, common.first, common.size), common)
        return graph, (
            named_mapping(common.first, a, graph),
            named_mapping(common.second, b, graph),
        )

    def _keep_identities(
        self, found: Common, aligned: Common, clock: Allowance, seed: int
    ) -> Common:
        """Mend `found`. It may be too far from the alignment for that, so also grow that again."""
        pair, identities = (self.first, self.second, self.metric), self.identities
        half = clock.at_most(clock.seconds_left() / 2)
        best = reunited(*pair, found, half.limits(self._trials, seed), identities)
        for attempt in range(_FRESH_STARTS):
            if clock.over or best.is_perfect:
                break
            limits = self._trials, seed + attempt + 1
            other = search_common(*pair, aligned, found.size, clock.limits(*limits), identities)
            start = other if other.size == found.size else best.common
            again = reunited(*pair, start, clock.limits(*limits), identities)
            best = max(best, again, key=lambda reunion: reunion.merit)
        return best.common
