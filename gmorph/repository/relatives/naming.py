"""A family's name: the words of its members' titles, and the species, that mark it out."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import networkx as nx

from gmorph.repository.relatives.features import is_common, spellings

# What a model offers to a name: each word or species, and how the model spells it.
Terms = dict[str, str]

_WORD = re.compile(r"[^\W\d_][^\W_]{2,}")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_AUTHOR_AND_YEAR = re.compile(r"\D+(19|20)\d\d[a-z]?")
_FILLERS = {
    *("and", "for", "from", "the", "with", "without", "under", "via", "between", "during"),
    *("model", "models", "modeling", "modelling", "mathematical", "analysis", "role", "main"),
}
_MOST_WORDS = _MOST_SPECIES = 3
_LONGEST_SPECIES = 24
# A term names a family only if this share of its members have it.
_LEAST_SHARE = 0.25


def title_terms(title: str) -> Terms:
    found = {word.casefold(): word for word in _WORD.findall(_CAMEL_HUMP.sub(" ", title))}
    return {word: spelling for word, spelling in found.items() if word not in _FILLERS}


def species_terms(graph: nx.DiGraph) -> Terms:
    """The names of the species, the best connected first."""
    species = [v for v, label in graph.nodes(data="label") if label == "species"]
    terms: Terms = {}
    for vertex in sorted(species, key=graph.degree, reverse=True):
        data = graph.nodes[vertex]
        short = [text for text in spellings(vertex, data) if len(text) <= _LONGEST_SPECIES]
        if short and not is_common(vertex, data) and not short[0].endswith("_degraded"):
            terms.setdefault(re.sub(r"[\W_]", "", short[0].casefold()), short[0])
    return terms


def tally(models: Iterable[Terms]) -> Counter[str]:
    return Counter(term for terms in models for term in terms)


def family_name(titles: Sequence[Terms], species: Sequence[Terms], everywhere: Counter[str]) -> str:
    """Such as "Glycolysis (pyruvate, F6P, G6P)"; empty if the members share no name."""
    subject = _subject(titles, everywhere)
    shared = ", ".join(name for name in _shared_species(species) if name not in subject.split())
    if not subject and not shared:
        words = [title_terms(" ".join(terms.values())) for terms in species]
        return _subject(words, tally(words))
    return f"{subject} ({shared})" if subject and shared else subject or shared


def _subject(titles: Sequence[Terms], everywhere: Counter[str]) -> str:
    """Words that the members share and others seldom have. Authors come last."""
    inside = tally(titles)
    common = [w for w in _widespread(inside, len(titles)) if inside[w] >= everywhere[w] / 10]
    common = [word for word in common if not _AUTHOR_AND_YEAR.fullmatch(word)] or [
        word for word in common if inside[word] > len(titles) / 2
    ]
    if not common:
        return ""
    best = max(common, key=lambda word: inside[word] ** 2 / everywhere[word])
    # A run of words from one title reads better than words from several.
    runs = [_run_around(best, title, inside) for title in titles if best in title]
    first, *others = max(runs, key=len)
    return " ".join([first.capitalize() if first.isalpha() and first.islower() else first, *others])


def _run_around(word: str, title: Terms, inside: Counter[str]) -> list[str]:
    words = list(title)
    start = end = words.index(word)

    def fits(place: int) -> bool:
        return (
            0 <= place < len(words)
            and end - start + 1 < _MOST_WORDS
            and inside[words[place]] >= max(2, 0.6 * inside[word])
            and not _AUTHOR_AND_YEAR.fullmatch(words[place])
        )

    while fits(end + 1):
        end += 1
    while fits(start - 1):
        start -= 1
    return [title[each] for each in words[start : end + 1]]


def _shared_species(members: Sequence[Terms]) -> list[str]:
    """The species that most members have, without the forms and complexes of one named before."""
    inside, chosen = tally(members), list[str]()
    places = Counter[str]()
    for terms in members:
        for place, term in enumerate(terms):
            places[term] += place
    ranked = sorted(_widespread(inside, len(members)), key=lambda t: (-inside[t], places[t]))
    for term in ranked:
        if len(chosen) < _MOST_SPECIES and not any(t in term or term in t for t in chosen):
            chosen.append(term)
    return [next(terms[t] for terms in members if t in terms) for t in chosen]


def _widespread(inside: Counter[str], members: int) -> list[str]:
    return [term for term, count in inside.items() if count >= max(2, _LEAST_SHARE * members)]
