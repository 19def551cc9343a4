"""Align two models by the identity of their species and by their structure."""

import time
from collections.abc import Mapping

import networkx as nx

from gmorph.alignment.evidence import evidence
from gmorph.alignment.identity import is_serial
from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.network import Network, as_network
from gmorph.alignment.numbered import Link, Numbered, same_ids
from gmorph.alignment.pins import Pins, pinned_pairs
from gmorph.alignment.result import Alignment, Pair
from gmorph.alignment.structure.matching import Matching
from gmorph.alignment.structure.stages import EFFORTS, Effort, find_matching
from gmorph.errors import SettingError
from gmorph.search.allowance import Allowance, time_limit

# Reading the names and writing out the result cannot be cut short. They take up to this many times
# as long as numbering the models did.
_READING_NAMES, _WRITING_OUT = 20, 3


def align(
    a: nx.Graph | Network,
    b: nx.Graph | Network,
    timeout: float | None = None,
    pins: Pins | None = None,
    effort: Effort = "full",
) -> Alignment:
    """Pair the vertices of two models, and leave unpaired those that have no counterpart.

    Without a `timeout` (seconds) the result is repeatable, and `align(b, a)` is its mirror image.
    `pins` maps ids or names of a to those of b. The `quick` effort does not search for the fewest
    edits between models that share no names. docs/internals/alignment.md describes the method.

    >>> a, b = nx.DiGraph([("ERK", "ppERK")]), nx.DiGraph([("Erk", "Erk_PP"), ("Erk", "MEK")])
    >>> found = align(a, b)
    >>> found.pairs, found.only_b
    ((('ERK', 'Erk'), ('ppERK', 'Erk_PP')), ('MEK',))
    """
    if effort not in EFFORTS:
        raise SettingError(f"effort must be one of {', '.join(EFFORTS)}, not {effort!r}")
    allowance = Allowance(time_limit(timeout))
    first, second = as_network(a), as_network(b)
    if first.is_model != second.is_model:
        first, second = Network(first.graph, plain=True), Network(second.graph, plain=True)
    pinned = pinned_pairs(first.graph, second.graph, pins or ())
    mirrored = sorted(((x, v) for v, x in pinned), key=repr)
    # Every tie is then broken the same way, whichever model came first.
    if (first.fingerprint, repr(pinned)) > (second.fingerprint, repr(mirrored)):
        return _align(second, first, mirrored, effort, allowance).mirrored()
    return _align(first, second, pinned, effort, allowance)


def _align(
    first: Network, second: Network, pins: list[Pair], effort: Effort, allowance: Allowance
) -> Alignment:
    started = time.monotonic()
    a, b = first.derived(Numbered), second.derived(Numbered)
    numbering = time.monotonic() - started
    allowance = allowance.at_most(max(allowance.seconds_left() - _WRITING_OUT * numbering, 0))
    pinned = [(a.number[v], b.number[x]) for v, x in pins]
    is_itself = first.fingerprint == second.fingerprint and all(v == x for v, x in pinned)
    if allowance.seconds_left() <= _READING_NAMES * numbering:
        return _by_ids_alone(a, b, pinned, is_itself)
    likeness = Likeness(first.derived(Vocabulary), second.derived(Vocabulary))
    if is_itself:
        matching = Matching.of(a, b, ((v, v) for v in range(a.order)))
    else:
        matching = find_matching(likeness, pinned, effort, allowance)
    timed_out = allowance.over
    return _result(matching, evidence(matching, likeness, pinned), timed_out)


def _by_ids_alone(a: Numbered, b: Numbered, pinned: list[Link], is_itself: bool) -> Alignment:
    """The answer where there is no time to read the names."""
    matching = Matching.of(a, b, pinned)
    for v, x in same_ids(a, b):
        if is_itself or not is_serial(str(a.vertices[v]).casefold()):
            matching.add_if_free(v, x)
    reasons = {link: ("pinned" if link in pinned else "same id",) for link in matching}
    return _result(matching, reasons, timed_out=True)


def _result(
    matching: Matching, reasons: Mapping[Link, tuple[str, ...]], timed_out: bool
) -> Alignment:
    a, b = matching.ours.model, matching.theirs.model
    named = {(a.vertices[v], b.vertices[x]): why for (v, x), why in reasons.items()}
    only_a, only_b = (
        tuple(vertex for vertex in model.network.graph if not partners[model.number[vertex]])
        for model, partners in (matching.ours, matching.theirs)
    )
    return Alignment(tuple(named), only_a, only_b, named, matching.similarity(), timed_out)
