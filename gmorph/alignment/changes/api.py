"""`gmorph.diff`: what differs between two models."""

from typing import Literal

import networkx as nx
import numpy as np

from gmorph.alignment.aligner import align
from gmorph.alignment.changes.groups import Groups
from gmorph.alignment.changes.quantities.compare import QuantityChanges
from gmorph.alignment.changes.quantities.ledger import has_quantities
from gmorph.alignment.changes.result import Diff
from gmorph.alignment.changes.structure import structural_changes
from gmorph.alignment.network import Network, as_network
from gmorph.alignment.pins import Pins
from gmorph.alignment.result import Alignment
from gmorph.graphs.check import find_fault
from gmorph.graphs.packed import DELETED, pack_pair
from gmorph.search.allowance import Allowance, time_limit

# What listing the changes takes, which a time limit must leave room for.
_SECONDS_PER_VERTEX = 6e-5


def diff(
    a: nx.Graph,
    b: nx.Graph,
    timeout: float | None = None,
    *,
    pins: Pins | None = None,
    quantities: bool = True,
) -> Diff:
    """Find which species and reactions of two models are the same, and what changed from a to b.

    Parameters
    ----------
    a, b : networkx.DiGraph
        The older model and the newer, as `read_model` gives them. Any labelled graphs will do.
    timeout : float, optional
        The most seconds that it may take. The best alignment so far is then used.
    pins : mapping, or list of pairs, optional
        Species of a and the species of b that they must meet, by id or name.
    quantities : bool
        Also compare rate laws, rules, events and values, if both graphs came from `read_model`.

    Returns
    -------
    Diff
        With `pairs`, `only_a`, `only_b` and `changes`.

    Examples
    --------
    >>> import gmorph
    >>> sir, sirs = (gmorph.read_model(f"examples/epidemics/{m}.xml") for m in ("sir", "sirs"))
    >>> result = gmorph.diff(sir, sirs, quantities=False)
    >>> print(result)
    reaction waning (loss of immunity) added: recovered → susceptible
    >>> result.only_b, result.reduction
    (('waning',), 'b to a')
    """
    clock = Allowance(time_limit(timeout))
    first, second = as_network(a), as_network(b)
    if timeout is not None:
        timeout = max(clock.seconds_left() - _SECONDS_PER_VERTEX * (len(a) + len(b)), 0)
    return diff_aligned(first, second, align(first, second, timeout, pins), quantities)


def diff_aligned(a: Network, b: Network, alignment: Alignment, quantities: bool = True) -> Diff:
    """The changes that an alignment implies."""
    groups = Groups(a, b, alignment.pairs)
    changes = list(structural_changes(groups))
    compared = quantities and groups.are_models and all(n.derived(has_quantities) for n in (a, b))
    renamed: tuple[tuple[str, str], ...] = ()
    if compared:
        found = QuantityChanges(groups)
        changes += found
        renamed = found.renamed_parameters
    return Diff(
        pairs=alignment.pairs,
        only_a=alignment.only_a,
        only_b=alignment.only_b,
        changes=tuple(changes),
        evidence=alignment.evidence,
        similarity=alignment.similarity,
        reduction=_reduction(a, b, alignment),
        renamed_parameters=renamed,
        compared_quantities=compared,
        timed_out=alignment.timed_out,
        networks=(a, b),
    )


def _reduction(a: Network, b: Network, alignment: Alignment) -> Literal["a to b", "b to a"] | None:
    if _is_reduction(a.graph, b.graph, alignment):
        return "a to b"
    return "b to a" if _is_reduction(b.graph, a.graph, alignment.mirrored()) else None


def _is_reduction(source: nx.DiGraph, target: nx.DiGraph, alignment: Alignment) -> bool:
    mapping = dict(alignment.pairs)
    if alignment.only_b or len(mapping) < len(alignment.pairs) or not 0 < len(target) < len(source):
        return False
    position = {vertex: n for n, vertex in enumerate(target)}
    image = [position[mapping[v]] if v in mapping else DELETED for v in source]
    return find_fault(*pack_pair(source, target), np.array(image, np.int32)) is None
