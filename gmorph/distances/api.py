"""The distance, the intersection and the union of two networkx graphs."""

import math
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from gmorph.alignment.changes.result import Change
from gmorph.distances.common import (
    METRICS,
    RELATION_OF,
    Metric,
    normalised,
    smallest_common,
)
from gmorph.distances.comparison import Comparison, Mappings
from gmorph.distances.edits import Edit, changed_reactions, edit_script
from gmorph.distances.naming import named_refinement
from gmorph.distances.refinement import minimise, refinement_graph, reglue
from gmorph.errors import SettingError
from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import named_mapping

DEFAULT_TIMEOUT = 10.0
# The metrics under which any two graphs have an intersection and a union.
_FINITE_METRICS: tuple[Metric, ...] = ("md", "d")


@dataclass(frozen=True)
class Distance:
    """Proved bounds on a distance, and the common reduction that gives the upper one.

    If the graphs have no common reduction, both bounds are infinite, and `common`, `mappings` and
    `edits` are None.

    Attributes
    ----------
    metric : {"md", "d", "m"}
        The operations counted: merges and deletes, deletes, or merges.
    lower, upper : float
        The bounds.
    normalised : pair of float
        The same bounds, on a scale from 0 to 1.
    common : DiGraph
        A graph that both reduce to, with vertices named as in the first.
    mappings : pair of dict
        From the kept vertices of each graph to `common`.
    edits : list
        The steps from the first graph to the second. Their cost is `upper`.
    changes : list
        The reactions that both models have, with other participants, as `diff` words them.
    """

    metric: Metric
    lower: float
    upper: float
    normalised: tuple[float, float]
    common: nx.DiGraph | None = field(repr=False)
    mappings: Mappings | None = field(repr=False)
    edits: list[Edit] | None = field(repr=False)
    changes: list[Change] = field(default_factory=list, repr=False)

    @property
    def exact(self) -> bool:
        """Whether the two bounds meet."""
        return self.lower == self.upper


@dataclass(frozen=True)
class Combination:
    """An intersection or a union, its two checked mappings, and a proved bound on its size.

    An intersection's mappings lead to `graph`, and none has more than `bound` vertices. A union's
    lead from `graph`, and none has fewer.
    """

    graph: nx.DiGraph
    mappings: Mappings
    bound: int

    @property
    def optimal(self) -> bool:
        """Whether `graph` is proved to be a largest intersection, or a smallest union."""
        return len(self.graph) == self.bound


def distance(
    a: nx.Graph,
    b: nx.Graph,
    metric: Metric = "md",
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    seed: int = 0,
) -> Distance:
    """Bound the number of operations, done or undone, that turn `a` into `b`.

    The operations are merges and deletes ("md"), deletes ("d") or merges ("m"), as in sections 3
    and 4 of Gay et al., "On the subgraph epimorphism problem" (2014). The search ends when the
    bounds meet or after `timeout` seconds; None sets no limit. Among common graphs of one size it
    prefers one in which the species and reactions that are the same in both meet themselves.

    Examples
    --------
    >>> result = distance(nx.path_graph(4, nx.DiGraph), nx.cycle_graph(3, nx.DiGraph))
    >>> result.lower, result.upper, len(result.common)
    (1, 1, 3)
    """
    _require_metric(metric, METRICS)
    pair = Comparison(a, b, metric, timeout)
    if smallest_common(pair.first, pair.second, metric) is None:
        return Distance(metric, math.inf, math.inf, (1.0, 1.0), None, None, None)
    common, ceiling = pair.largest_common(seed)
    graph, mappings = pair.with_names(common)
    total = len(a) + len(b)
    lower, upper = total - 2 * ceiling, total - 2 * common.size
    scaled = float(normalised(lower, total)), float(normalised(upper, total))
    edits = edit_script(a, b, *mappings)
    changes = changed_reactions(*pair.networks, *mappings, pair.aligned)
    return Distance(metric, lower, upper, scaled, graph, mappings, edits, changes)


def intersect(
    a: nx.Graph,
    b: nx.Graph,
    metric: Metric = "md",
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    seed: int = 0,
) -> Combination:
    """Find a largest graph that both `a` and `b` reduce to. Its vertices are named as in `a`.

    The reductions merge and delete ("md"), or only delete ("d").

    Examples
    --------
    >>> core = intersect(nx.DiGraph(["ab", "ac"]), nx.DiGraph(["ab", "cb"]))
    >>> list(core.graph.edges), core.optimal
    ([('a', 'b')], True)
    """
    _require_metric(metric, _FINITE_METRICS)
    pair = Comparison(a, b, metric, timeout)
    common, ceiling = pair.largest_common(seed)
    return Combination(*pair.with_names(common), ceiling)


def union(
    a: nx.Graph,
    b: nx.Graph,
    metric: Metric = "md",
    timeout: float | None = DEFAULT_TIMEOUT,
    *,
    seed: int = 0,
) -> Combination:
    """Find a smallest graph that reduces to both `a` and `b`. Its vertices are strings.

    The reductions merge and delete ("md"), or only delete ("d").

    Examples
    --------
    >>> whole = union(nx.DiGraph(["ab", "ac"]), nx.DiGraph(["ab", "db"]))
    >>> len(whole.graph), whole.optimal
    (4, True)
    """
    _require_metric(metric, _FINITE_METRICS)
    pair = Comparison(a, b, metric, timeout)
    first, second = pair.first, pair.second
    # Under deletes alone, gluing along a largest common reduction is all there is to do.
    common, ceiling = pair.largest_common(seed, share=1 if metric == "d" else 0.5)
    # The way from a to b through a union is no shorter than their distance.
    bound = len(a) + len(b) - ceiling
    couples = reglue(first, second, common, pair.identities, pair.clock, seed)
    if metric == "md":
        couples, bound = minimise(first, second, couples, bound, pair.identities, pair.clock, seed)
    packed = refinement_graph(first, second, couples)
    to_first, to_second = np.array(couples, np.int32).reshape(-1, 2).T
    require_valid(packed, first, to_first, RELATION_OF[metric])
    require_valid(packed, second, to_second, RELATION_OF[metric])
    graph = named_refinement(a, b, packed, couples)
    mappings = named_mapping(to_first, graph, a), named_mapping(to_second, graph, b)
    return Combination(graph, mappings, bound)


def _require_metric(metric: str, allowed: tuple[Metric, ...]) -> None:
    if metric not in allowed:
        raise SettingError(f"the metric must be one of {', '.join(allowed)}, not {metric!r}")
