"""Align two models by the identity of their species and by their structure."""

import time
from typing import Literal

import networkx as nx

from gmorph.alignment.evidence import evidence
from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.names.vocabulary import Vocabulary
from gmorph.alignment.network import Network, as_network
from gmorph.alignment.numbered import Link, Numbered
from gmorph.alignment.pins import Pins, pinned_pairs
from gmorph.alignment.result import Alignment, Pair
from gmorph.alignment.structure.anchored import pair_species
from gmorph.alignment.structure.copies import find_copy
from gmorph.alignment.structure.fewest_edits import fewest_edits
from gmorph.alignment.structure.leftovers import merge_variants, pair_by_reactions
from gmorph.alignment.structure.lumps import merge_chains
from gmorph.alignment.structure.matching import Matching
from gmorph.alignment.structure.reactions import pair_equal_reactions, pair_similar_reactions
from gmorph.errors import SettingError
from gmorph.search.allowance import Allowance, time_limit

Effort = Literal["full", "quick"]

# The passes and rounds of belief propagation.
_EFFORTS = {"full": (3, 20), "quick": (1, 8)}
# With this share of names in common, the names are taken to have been kept.
_NAMES_KEPT = 0.5
# Writing out the result takes at most this share of the time that reading the names took.
_WORDING_SHARE = 0.4
_CLOSE = 0.7
_LIKELY = 0.5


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
    edits between models that share no names. docs/alignment.md describes the method.

    >>> a, b = nx.DiGraph([("ERK", "ppERK")]), nx.DiGraph([("Erk", "Erk_PP"), ("Erk", "MEK")])
    >>> found = align(a, b)
    >>> found.pairs, found.only_b
    ((('ERK', 'Erk'), ('ppERK', 'Erk_PP')), ('MEK',))
    """
    if effort not in _EFFORTS:
        raise SettingError(f"effort must be one of {', '.join(_EFFORTS)}, not {effort!r}")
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
    likeness = Likeness(first.derived(Vocabulary), second.derived(Vocabulary))
    wording = _WORDING_SHARE * (time.monotonic() - started)
    allowance = allowance.at_most(max(allowance.seconds_left() - wording, 0))
    pinned = [(a.number[v], b.number[x]) for v, x in pins]
    if first.fingerprint == second.fingerprint and all(v == x for v, x in pinned):
        matching = Matching.of(a, b, ((v, v) for v in range(a.order)))
    else:
        matching = _search(likeness, pinned, effort, allowance)
    timed_out = allowance.over
    reasons = {
        (a.vertices[v], b.vertices[x]): why
        for (v, x), why in evidence(matching, likeness, pinned).items()
    }
    only_a, only_b = (
        tuple(vertex for vertex in model.network.graph if not partners[model.number[vertex]])
        for model, partners in (matching.ours, matching.theirs)
    )
    return Alignment(tuple(reasons), only_a, only_b, reasons, matching.similarity(), timed_out)


def _search(
    likeness: Likeness, pinned: list[Link], effort: Effort, allowance: Allowance
) -> Matching:
    a, b = likeness.a.model, likeness.b.model
    matching = Matching.of(a, b, pinned)
    for link in likeness.certain():
        matching.add_if_free(*link)
    settled = list(matching)
    _follow_names(matching, likeness, effort, allowance)

    if allowance.over:
        return matching
    names_kept = likeness.ids_agree or likeness.shared_names >= _NAMES_KEPT
    if names_kept and matching.similarity() == 1 and len(list(matching)) == a.order == b.order:
        return matching
    likely = {*settled, *(link for link in matching if likeness.scores.get(link, 0) >= _LIKELY)}
    links = find_copy(likeness, settled, sorted(likely), allowance)
    if links is None and effort == "full" and not names_kept:
        links = fewest_edits(likeness, settled, list(matching), allowance)
    return matching if links is None else Matching.of(a, b, links)


def _follow_names(
    matching: Matching, likeness: Likeness, effort: Effort, allowance: Allowance
) -> None:
    """Extend the settled pairs to the species and reactions around them."""
    a, b = likeness.a.model, likeness.b.model
    settled = list(matching)
    pair_equal_reactions(matching, likeness, allowance)
    free = matching.ours.unpaired(a.species), matching.theirs.unpaired(b.species)
    if all(free) and not allowance.over:
        likeness.add_resemblances(*free, allowance)
        pair_species(matching, likeness, *_EFFORTS[effort], allowance)
    if allowance.over or not (a.reactions and b.reactions and any(matching.ours.partners)):
        return
    forward, backward = matching, matching.mirror
    merge_variants(forward, likeness.a, likeness.b, {x for _, x in settled})
    merge_variants(backward, likeness.b, likeness.a, {v for v, _ in settled})
    for _ in range(3):
        pair_equal_reactions(matching, likeness, allowance)
        pair_similar_reactions(matching, likeness, allowance)
        if allowance.over:
            break
        close = matching.similarity() >= _CLOSE
        grown = pair_by_reactions(forward, lambda v, x: not likeness.places_clash(v, x), close)
        grown |= pair_by_reactions(backward, lambda x, v: not likeness.places_clash(v, x), close)
        if not grown:
            break
    merge_chains(forward, allowance)
    merge_chains(backward, allowance)
