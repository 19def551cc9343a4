"""Pair the species that identity leaves in doubt, by their names and their reactions together."""

from collections import Counter

import numpy as np

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.numbered import Floats, Indices, Link, Numbered
from gmorph.alignment.structure.beliefs import (
    Squares,
    allowed_pairs,
    bonuses,
    neighbour_pairs,
    propagate,
    squares_around,
)
from gmorph.alignment.structure.matching import Matching
from gmorph.search.allowance import Allowance

# Log odds. A pair of species starts at _STRANGERS and gains _PER_SCORE for a likeness of 1.
_STRANGERS, _PER_SCORE, _ONE_NAMELESS = -4.0, 7.5, 1.0
# Where two models mostly use the same names, a different name says more against a pair.
_PER_SHARED_NAMES = 1.5
_REACTION, _PER_ARC, _NAMED_REACTION = -0.5, 0.5, 3.0
_PER_SQUARE, _REVERSIBLE = 2.6, 0.7
_OTHER_ENTRY = -4.0
_SETTLED = 30.0
_ACCEPTED = 0.0

_MOST_SQUARES = 150_000
_MOST_PAIRS_OF_A_SEED = 2_500
# Models are related if this many species, and this share of the new pairs, agree by name.
_RELATED, _LEAST_NAMED_SHARE = 3, 0.2
_HINTED, _PLAUSIBLE, _CONVINCING = 0.3, 0.5, 0.7


def pair_species(
    matching: Matching, likeness: Likeness, passes: int, rounds: int, allowance: Allowance
) -> None:
    """Each pass looks one reaction further from the species that have a likely partner."""
    a, b = matching.ours.model, matching.theirs.model
    settled = list(matching)
    allowed = allowed_pairs(matching)
    likely = [link for link in likeness.scores if allowed[link]]
    sources = {*likely, *(link for link in settled if link[0] in a.species)}
    odds_of: dict[Link, float] = {}
    for _ in range(passes):
        if not sources or allowance.over:
            break
        seeds = _seeds(a, b, sorted(sources), allowed)
        squares = _with_pairs(squares_around(a, b, seeds, allowed), likely, b.order)
        priors = _priors(squares, matching, likeness)
        odds = propagate(squares, priors, _gains(squares, a, b), np.ones(rounds), allowance)
        good = np.flatnonzero((odds > _ACCEPTED - 1) & (squares.ours < len(a.species)))
        links = zip(squares.ours[good].tolist(), squares.theirs[good].tolist(), strict=True)
        odds_of = dict(zip(links, odds[good].tolist(), strict=True))
        if odds_of.keys() <= sources:
            break
        sources |= odds_of.keys()
    ranked = sorted(
        (link for link in odds_of if odds_of[link] > _ACCEPTED), key=lambda link: -odds_of[link]
    )
    added = [
        link for link in ranked if not likeness.are_unlike(*link) and matching.add_if_free(*link)
    ]
    _drop_coincidences(matching, likeness, added)


def _drop_coincidences(matching: Matching, likeness: Likeness, added: list[Link]) -> None:
    """Any two models have names that look alike and parts of one shape, but seldom both at once."""
    a, b = matching.ours.model, matching.theirs.model
    named = {link for link in added if likeness.scores.get(link, 0) >= _HINTED}
    settled = sum(bool(matching.ours.partners[v]) for v in a.species) - len(added)
    if settled >= _RELATED and settled + len(named) >= _LEAST_NAMED_SHARE * len(added):
        return
    witnesses = {v for v, _ in named} | (set(a.species) - {v for v, _ in added})
    confirmed = [
        (v, x)
        for v, x in named
        if not _companions(b, x).isdisjoint(matching.ours.image(_companions(a, v) & witnesses))
    ]
    if settled + len(confirmed) < max(_RELATED, _LEAST_NAMED_SHARE * len(added)):
        for link in added:
            if likeness.scores.get(link, 0) < (_PLAUSIBLE if link in confirmed else _CONVINCING):
                matching.remove(*link)


def _companions(model: Numbered, species: int) -> set[int]:
    """The species that share a reaction with this one; in another kind of graph, its neighbours."""
    near = model.near(species)
    return {v for r in near for v in (model.near(r) if r in model.reactions else [r])} - {species}


def _seeds(a: Numbered, b: Numbered, sources: list[Link], allowed: np.ndarray) -> Indices:
    """The pairs next to the sources, or as many as can be afforded of those next to most."""
    few = [(v, x) for v, x in sources if a.degree[v] * b.degree[x] <= _MOST_PAIRS_OF_A_SEED]
    ours, theirs = np.array(few, np.intp).reshape(-1, 2).T
    found, votes = [], []
    for adjacencies in zip(a.adjacencies, b.adjacencies, strict=True):
        source, v, x, _ = neighbour_pairs(*adjacencies, ours, theirs)
        keep = allowed[v, x]
        found.append((v * b.order + x)[keep])
        votes.append(1 / np.sqrt(np.bincount(source)[source[keep]]))
    seeds, index = np.unique(np.concatenate(found), return_inverse=True)
    sizes = np.take(a.degree, seeds // b.order) * np.take(b.degree, seeds % b.order) / 2
    best = np.argsort(-np.bincount(index, np.concatenate(votes)) / sizes, kind="stable")
    return seeds[best[np.cumsum(sizes[best]) <= _MOST_SQUARES]]


def _with_pairs(squares: Squares, links: list[Link], width: int) -> Squares:
    """Add the pairs that are in no square."""
    wanted = np.array([v * width + x for v, x in links], np.intp)
    ours, theirs = np.divmod(wanted[~np.isin(wanted, squares.ours * width + squares.theirs)], width)
    return squares._replace(
        ours=np.append(squares.ours, ours), theirs=np.append(squares.theirs, theirs)
    )


def _priors(squares: Squares, matching: Matching, likeness: Likeness) -> Floats:
    a, b = matching.ours.model, matching.theirs.model
    ours, theirs = squares.ours, squares.theirs
    nameless = np.take([not texts for texts in likeness.a.texts], ours)
    nameless |= np.take([not texts for texts in likeness.b.texts], theirs)
    strangers = (
        np.where(nameless, _ONE_NAMELESS, -_PER_SHARED_NAMES * likeness.shared_names) + _STRANGERS
    )
    arcs = _arc_weights(a)[ours] + _arc_weights(b)[theirs]
    priors = np.where(ours < len(a.species), strangers, _REACTION - _PER_ARC * arcs)

    bonus = Counter({link: _PER_SCORE * score for link, score in likeness.scores.items()})
    priors += _OTHER_ENTRY * _known_as_others(likeness, squares)
    bonus.update(dict.fromkeys(likeness.reactions, _NAMED_REACTION))
    bonus.update(dict.fromkeys(matching, _SETTLED))
    return priors + bonuses(squares, b.order, bonus)


def _known_as_others(likeness: Likeness, squares: Squares) -> np.ndarray:
    """The pairs of annotated species of which one has its entry elsewhere in the other model."""
    a, b = likeness.a, likeness.b
    # 0 for no annotation, 1 for one that the other model lacks, 2 for one that it has.
    ours, theirs = (np.zeros(words.model.order, int) for words in (a, b))
    for known, words, other in ((ours, a, b), (theirs, b, a)):
        known[words.model.species] = [
            bool(t) + any(term in other.annotated for term in t) for t in words.terms
        ]
    hinted = bonuses(
        squares, b.model.order, dict.fromkeys([*likeness.annotated, *likeness.named], 1)
    )
    return (ours[squares.ours] * theirs[squares.theirs] >= 2) & (hinted == 0)


def _arc_weights(model: Numbered) -> Floats:
    ahead, back = (
        np.diff(np.append(0, np.cumsum(side.weight))[side.starts]) for side in model.adjacencies
    )
    return ahead + back


def _gains(squares: Squares, a: Numbered, b: Numbered) -> Floats:
    """The two directions of a reversible reaction are not two pieces of evidence."""
    reversible = (np.take(a.twin, squares.ours) >= 0) & (np.take(b.twin, squares.theirs) >= 0)
    return _PER_SQUARE * squares.weight * np.where(reversible[squares.first], _REVERSIBLE, 1)
