"""`gmorph.find_near_reduction`: the map with the fewest exceptions."""

import math
from collections.abc import Mapping, Sequence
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
    a, b = _network(source, "source"), _network(target, "target")
    alignment = align(a, b, None if timeout is None else _SHARE_FOR_ALIGNING * timeout)
    image, reason = near_image(a, b, alignment.evidence, clock)
    timed_out = alignment.timed_out or clock.over
    return replace(near_reduction(a, b, image, reason), timed_out=timed_out)


def _network(graph: nx.Graph, name: str) -> Network:
    network = Network(graph)
    if not network.is_model:
        raise SettingError(
            f"a near reduction needs graphs of species and reactions, and the {name} is not one"
        )
    return network


def near_image(
    a: Network,
    b: Network,
    aligned: Mapping[Pair, Sequence[str]],
    clock: Allowance,
    only_if_near: bool = False,
) -> tuple[list[int], str | None]:
    """The best map found from an alignment's evidence, and why it is not near, if it is not.

    The map is in the numbers of `Numbered`.
    """
    source, target = a.derived(Sides), b.derived(Sides)
    ours, theirs = source.model.number, target.model.number
    evidence = {(ours[v], theirs[x]): phrases for (v, x), phrases in aligned.items()}
    most = hopeless(target) if only_if_near else math.inf
    image = search_image(source, target, list(evidence), clock, most)
    return image, objection(source, target, image, evidence)


def near_reduction(
    a: Network, b: Network, image: Sequence[int], reason: str | None = None
) -> NearReduction:
    """An image with its exceptions, checked."""
    source, target = a.derived(Sides), b.derived(Sides)
    edits = fewest_edits(source, target, image)
    exceptions = tuple(map(Teller(source, target, image).exception, edits))
    ends = ((v, image[source.model.number[v]]) for v in a.graph)
    mapping = {v: target.model.vertices[x] for v, x in ends if x != DELETED}
    require_near(a.graph, b.graph, mapping, exceptions)
    return NearReduction(mapping, exceptions, reason is None, reason)
