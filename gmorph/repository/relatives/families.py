"""Families: the groups of models that strong reductions hold together."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from gmorph.repository.mappings.ranking import Ranking
from gmorph.repository.models.records import Model

_WORD = re.compile(r"[^\W\d_][^\W_]{2,}")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})")
_FILLERS = {"and", "for", "from", "the", "with", "without", "model", "models", "under", "via"}
_WORDS_IN_A_NAME = 3


class Family(NamedTuple):
    name: str
    members: list[str]


def find_families(models: Sequence[Model], ranking: Ranking) -> list[Family]:
    """The families of two or more, largest first, and in each the largest model first."""
    links = nx.Graph(ranking[ranking["strong"]][["source", "target"]].tolist())
    groups = [
        sorted((models[i] for i in group), key=lambda m: (-m.species - m.reactions, m.name))
        for group in nx.connected_components(links)
    ]
    groups.sort(key=lambda members: (-len(members), members[0].name))
    everywhere = Counter(word for model in models for word in _words(model))
    families, taken = [], Counter[str]()
    for members in groups:
        name = _name(members, everywhere)
        taken[name] += 1
        unique = name if taken[name] == 1 else f"{name} ({taken[name]})"
        families.append(Family(unique, [model.name for model in members]))
    return families


def _name(members: list[Model], everywhere: Counter[str]) -> str:
    """The title words that mark the family out, or else the title of its largest model."""
    titles = [_words(model) for model in members]
    inside = Counter(word for words in titles for word in words)
    common = [word for word, count in inside.items() if count >= max(2, len(members) / 4)]
    common.sort(key=lambda word: -(inside[word] ** 2) / everywhere[word])
    if not common:
        return members[0].title or members[0].name
    widespread = [word for word in common[1:] if inside[word] >= 0.9 * inside[common[0]]]
    chosen = {common[0], *widespread[: _WORDS_IN_A_NAME - 1]}
    # One title's words, in its order, read better than words from several.
    title = max(titles, key=lambda words: (common[0] in words, len(chosen & words.keys())))
    first, *others = (spelling for word, spelling in title.items() if word in chosen)
    return " ".join([first.capitalize() if first.islower() else first, *others])


def _words(model: Model) -> dict[str, str]:
    title = _CAMEL_HUMP.sub(" ", model.title or model.name)
    found = {word.casefold(): word for word in _WORD.findall(title)}
    return {word: spelling for word, spelling in found.items() if word not in _FILLERS}
