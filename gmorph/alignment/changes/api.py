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


def diff(
    a: nx.Graph,
    b: nx.Graph,
    timeout: float | None = None,
    *,
    pins: Pins | None = None,
    quantities: bool = True,
) -> Diff:
    """Find which species and reactions of two models are the same, and what changed from a to b."""
    first, second = as_network(a), as_network(b)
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
