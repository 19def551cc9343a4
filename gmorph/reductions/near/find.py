"""`gmorph.find_near_reduction`: the map with the fewest exceptions."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import networkx as nx

from gmorph.alignment.aligner import align
from gmorph.alignment.network import Network
from gmorph.alignment.result import Pair
from gmorph.errors import SettingError
from gmorph.graphs.packed import DELETED
from gmorph.reductions.near.check import require_near
from gmorph.reductions.near.edits import fewest_edits
from gmorph.reductions.near.result import NearReduction
from gmorph.reductions.near.search import search_image
from gmorph.reductions.near.sides import Sides
from gmorph.reductions.near.verdict import hopeless, objection
from gmorph.reductions.near.words import Teller
from gmorph.search.allowance import Allowance, time_limit

_SHARE_FOR_ALIGNING = 0.7


def find_near_reduction(
    source: nx.Graph, target: nx.Graph, timeout: float | None = None
) -> NearReduction:
    """Find a map that would reduce `source` to `target` but for as few exceptions as possible.

    It pairs species as `diff` does. A near reduction is evidence of kinship, and never a `yes`.

    Parameters
    ----------
    source, target : networkx.DiGraph
        The detailed model and the simpler one, as `read_model` gives them. Any graphs will do
        whose arcs join a vertex with the `label` "species" and one with the label "reaction".
    timeout : float, optional
        The most seconds that it may search. Unless it is reached, the result is repeatable.

    Returns
    -------
    NearReduction
        With `mapping`, `exceptions` and `near`. There is always one, though it may not be near.

    Examples
    --------
    >>> import gmorph
    >>> sir, sirs = (gmorph.read_model(f"examples/epidemics/{m}.xml") for m in ("sir", "sirs"))
    >>> found = gmorph.find_near_reduction(sir, sirs)
    >>> found.near, [str(exception) for exception in found.exceptions]
    (True, ['reaction waning added: recovered → susceptible'])
    """
    clock = Allowance(time_limit(timeout))
    a, b = reaction_network(source, "source"), reaction_network(target, "target")
    alignment = align(a, b, None if timeout is None else _SHARE_FOR_ALIGNING * timeout)
    image = near_image(a, b, alignment.pairs, clock)
    timed_out = alignment.timed_out or clock.over
    return replace(near_reduction(a, b, image), timed_out=timed_out)


def reaction_network(graph: nx.Graph, name: str) -> Network:
    network = Network(graph)
    if not network.is_model:
        raise SettingError(
            f"a near reduction needs graphs of species and reactions, and the {name} is not one"
        )
    return network


def near_image(
    a: Network, b: Network, pairs: Iterable[Pair], clock: Allowance, only_if_near: bool = False
) -> list[int]:
    """The best map found from an alignment's pairs, in the numbers of `Numbered`."""
    source, target = a.derived(Sides), b.derived(Sides)
    links = [(source.model.number[v], target.model.number[x]) for v, x in pairs]
    return search_image(
        source, target, links, clock, hopeless(target) if only_if_near else math.inf
    )


def is_near(a: Network, b: Network, image: Sequence[int]) -> bool:
    described = a.derived(Sides), b.derived(Sides), image
    return objection(*described, fewest_edits(*described)) is None


def near_reduction(a: Network, b: Network, image: Sequence[int]) -> NearReduction:
    """An image with its exceptions, checked."""
    source, target = a.derived(Sides), b.derived(Sides)
    edits = fewest_edits(source, target, image)
    exceptions = tuple(map(Teller(source, target, image).exception, edits))
    ends = ((v, image[source.model.number[v]]) for v in a.graph)
    mapping = {v: target.model.vertices[x] for v, x in ends if x != DELETED}
    require_near(a.graph, b.graph, mapping, exceptions)
    reason = objection(source, target, image, edits)
    return NearReduction(mapping, exceptions, reason is None, reason)
