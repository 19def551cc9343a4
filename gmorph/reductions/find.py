"""Reductions between networkx graphs: one mapping, all of them, and how often chance gives one."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import replace
from numbers import Integral

import networkx as nx

from gmorph.errors import SettingError
from gmorph.graphs.check import Relation
from gmorph.graphs.packed import named_mapping, pack_pair
from gmorph.reductions.best.choice import best_image
from gmorph.reductions.chance.trials import TRIALS, Significance, rewired_trials, warm_up_rewiring
from gmorph.reductions.constrained import Question
from gmorph.reductions.constraints import Constraints
from gmorph.reductions.hints import first_sameness
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.operations import operations
from gmorph.reductions.reduction import Reduction
from gmorph.reductions.warm import warm_up_joining
from gmorph.search.allowance import Allowance
from gmorph.search.decide import warm_up
from gmorph.search.problem import Engine, Limits


def find_reduction(
    source: nx.Graph,
    target: nx.Graph,
    relation: Relation = "sepi",
    timeout: float | None = 60,
    *,
    work_limit: float | None = None,
    seed: int = 0,
    engine: Engine = "native",
    constraints: Constraints | None = None,
    best: bool = True,
    cores: int = 1,
) -> Reduction:
    """Decide whether `source` reduces to `target`, and give a mapping if it does.

    Parameters
    ----------
    source : networkx graph
        The detailed graph. A vertex goes only to one with the same ``label`` attribute. An
        undirected edge counts as an arc each way, and parallel arcs count once.
    target : networkx graph
        The reduced graph.
    relation : {"sepi", "epi", "siso", "role"}
        Delete and merge vertices; only merge; only delete; or merge so that each vertex sees
        every neighbour of its image.
    timeout : float or None
        Seconds after which the answer is unknown. None sets no limit.
    work_limit : float or None
        The same, in steps of the search. Equal seeds and work limits give equal answers on any
        machine, unless the timeout comes first.
    seed : int
        Seeds the search's random choices.
    engine : {"native", "cpsat"}
        gmorph's own searches, or the constraint model of [1]_ on OR-Tools CP-SAT.
    constraints : Constraints or None
        Further demands on the mapping. A no then means that no mapping meets them.
    best : bool
        After a yes, spend a bounded effort on a mapping that keeps species with the same id, name
        or annotation together, and that merges neighbours. False gives the first mapping found.
    cores : int
        How many threads the native engine searches in. `work_limit` holds for each.

    Returns
    -------
    Reduction

    Raises
    ------
    SettingError
        If an argument makes no sense, or the constraints name a species that is not there.

    Examples
    --------
    The catalytic mechanism reduces to the Michaelis-Menten reaction.

    >>> def network(**reactions):
    ...     graph = nx.DiGraph()
    ...     for name, (inputs, outputs) in reactions.items():
    ...         graph.add_node(name, label="reaction")
    ...         graph.add_nodes_from(inputs + outputs, label="species")
    ...         graph.add_edges_from([(s, name) for s in inputs] + [(name, s) for s in outputs])
    ...     return graph
    >>> detailed = network(c=(["E", "S"], ["ES"]), d=(["ES"], ["E", "S"]), p=(["ES"], ["E", "P"]))
    >>> reduced = network(c=(["E", "S"], ["E", "P"]))
    >>> answer = find_reduction(detailed, reduced)
    >>> answer.status, answer.mapping["S"]
    ('yes', 'S')
    >>> for operation in answer.operations:
    ...     print(operation)
    delete ES
    delete d
    merge c, p into c
    >>> find_reduction(detailed, reduced, "epi").status
    'no'

    See Also
    --------
    all_reductions

    References
    ----------
    .. [1] S. Gay, F. Fages, T. Martinez, S. Soliman and C. Solnon,
       "On the subgraph epimorphism problem", 2014.
    """
    limits = replace(_limits(timeout, work_limit, seed), cores=cores)
    question = _question(source, target, relation, constraints, engine)
    _warm_up(question)
    clock = Allowance(limits)
    sameness = first_sameness(question, limits.seconds)
    hint = sameness.hint() if sameness else None
    decision = question.decide(replace(limits, seconds=clock.seconds_left()), hint)
    if (image := decision.image) is None:
        reason = decision.reason or _PLAIN_REASONS[decision.status]
        return Reduction(decision.status, None, decision.decided_by, reason)
    if best:
        image = best_image(question, image, clock.limits(seed=limits.seed), sameness).image
    mapping = named_mapping(image, source, target)
    return Reduction("yes", mapping, decision.decided_by, "", operations(source, mapping))


def all_reductions(
    source: nx.Graph,
    target: nx.Graph,
    relation: Relation = "sepi",
    timeout: float | None = None,
    *,
    constraints: Constraints | None = None,
) -> Iterator[dict[Hashable, Hashable]]:
    """Iterate lazily over every reduction of `source` to `target`, each once.

    Parameters
    ----------
    source, target, relation, constraints
        As for `find_reduction`: `source` is the detailed graph.
    timeout : float or None
        Seconds, counted from the first request, after which iterating raises TimeoutError.

    Yields
    ------
    dict
        The target vertex of each source vertex that is kept. The order is not one of merit.

    Examples
    --------
    >>> fork, arc = nx.DiGraph(["ab", "ac"]), nx.DiGraph(["xy"])
    >>> sorted(sorted(mapping) for mapping in all_reductions(fork, arc))
    [['a', 'b'], ['a', 'b', 'c'], ['a', 'c']]
    >>> list(all_reductions(fork, arc, "epi"))
    [{'a': 'x', 'b': 'y', 'c': 'y'}]

    See Also
    --------
    find_reduction
    """
    images = _question(source, target, relation, constraints).images(_limits(timeout))
    warm_up(relation, "native")
    return (named_mapping(image, source, target) for image in images)


def significance(
    source: nx.Graph,
    target: nx.Graph,
    relation: Relation = "sepi",
    timeout: float | None = 60,
    *,
    trials: int = TRIALS,
    seed: int = 0,
    constraints: Constraints | None = None,
) -> Significance:
    """Estimate how often `source`, rewired at random with the same degrees, reduces to `target`.

    Each vertex keeps its label and its numbers of arcs in and out, and a catalyst's two arcs move
    together. A reduction that nearly all such graphs have says nothing about the two models.

    Parameters
    ----------
    source, target, relation, constraints
        As for `find_reduction`: `source` is the detailed graph.
    timeout : float or None
        Seconds for all trials. Those that are still open then widen the interval.
    trials : int
        The number of rewired sources.
    seed : int
        Seeds the rewiring and the searches.

    Returns
    -------
    Significance

    Examples
    --------
    Most graphs with the degrees of two rings of 20 vertices are not two such rings.

    >>> rings = nx.disjoint_union_all([nx.cycle_graph(20, nx.DiGraph)] * 2)
    >>> found = significance(rings, rings)
    >>> found.trials, found.unknown, found.upper < 0.2
    (100, 0, True)
    """
    limits = _limits(timeout, seed=seed)
    if not isinstance(trials, Integral) or trials < 1:
        raise SettingError(f"the trials must be a whole number, 1 or more, not {trials!r}")
    question = _question(source, target, relation, constraints)
    _warm_up(question)
    warm_up_rewiring()
    return rewired_trials(question, int(trials), limits)


def _warm_up(question: Question) -> None:
    warm_up(question.relation, question.engine)
    if question.connected:
        warm_up_joining(question.relation)


_PLAIN_REASONS = {
    "no": "an exhaustive search found no mapping",
    "unknown": "the search reached its limit with neither a mapping nor a proof",
}


def _limits(timeout: float | None, work: float | None = None, seed: int = 0) -> Limits:
    if not isinstance(seed, Integral):
        raise SettingError(f"the seed must be a whole number, not {seed!r}")
    seconds, work = (math.inf if limit is None else limit for limit in (timeout, work))
    return Limits(seconds, work, int(seed) % 2**31)


def _question(
    source: nx.Graph,
    target: nx.Graph,
    relation: Relation,
    constraints: Constraints | None,
    engine: Engine = "native",
) -> Question:
    first, second = pack_pair(source, target)
    if constraints is not None:
        if not isinstance(constraints, Constraints):
            raise SettingError(f"constraints must be a gmorph.Constraints, not {constraints!r}")
        constraints.check_names([source], [target])
    return Question(
        NamedGraph(source, first), NamedGraph(target, second), relation, constraints, engine
    )
