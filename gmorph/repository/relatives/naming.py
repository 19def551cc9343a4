"""A family's name: the subject that its members' titles share, or else their species."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import networkx as nx

from gmorph.repository.relatives.features import is_common, spellings
from gmorph.repository.relatives.titles import Phrase, Title, stem

_MOST_WORDS, _MOST_SPECIES = 4, 3
_READABLE, _LONGEST_SPECIES = re.compile(r"[^\W_]{3}"), 24
# A word adds to a phrase if it has this share of the votes of the family's commonest word.
_WORTH_A_PLACE = 0.45
# A phrase that is cut short may end in an adjective.
_CUT_SHORT = 0.5
# A lone word says little, unless it is mostly this family's, as "glycolysis" is and "cycle" is not.
_LONE_WORD, _OWN_WORD = 0.7, 1.2
# A word that fewer papers use is more often a detail than a subject.
_ESTABLISHED, _UNHEARD_OF = 3, 0.5
# Shares of a family's votes: a subject with fewer gets a second, and then "and others".
_ENOUGH, _TOO_FEW = 0.4, 0.3
_PARTICIPLE = re.compile(r"[a-z]{3,}(ed|ing)")


class Subject(NamedTuple):
    phrase: Phrase
    holders: list[Title]  # those that have its weightiest word


class Namer:
    """Judges a word by how many of a family's titles have it, and how few of all these."""

    def __init__(self, titles: Sequence[Title]) -> None:
        self._titles = titles
        self._all_papers = _papers(titles)
        self._users = {word: _papers(having) for word, having in _holders(titles).items()}
        words = (word for title in titles for phrase in title.phrases for word in phrase)
        self._lower_case = set(filter(str.islower, words))

    def subject(self, members: Sequence[int]) -> str:
        """Such as "Blood coagulation". Empty if the titles say nothing."""
        titles = [self._titles[member] for member in members]
        first, holders = self._best(titles, "")
        text, covered, whole = self._spelled(first), _votes(holders), _votes(titles)
        if covered < _ENOUGH * whole or _papers(holders) == 1 < _papers(titles):
            papers = {title.paper for title in holders}
            second, more = self._best([t for t in titles if t.paper not in papers], text)
            if second and _votes(more) >= max(covered / 2, _TOO_FEW * (whole - covered)):
                text, covered = f"{text} and {self._spelled(second)}", covered + _votes(more)
        if text and covered < _TOO_FEW * whole:
            text += " and others"
        return text[0].upper() + text[1:] if re.match(r"[a-z]{3,}\b", text) else text

    def detail(self, members: Sequence[int], subject: str) -> str:
        """What else many of the titles share, to tell two families of one subject apart."""
        titles = [self._titles[member] for member in members]
        phrase, holders = self._best(titles, subject)
        is_shared = _papers(holders) > 1 or _votes(holders) >= _ENOUGH * _votes(titles)
        return self._spelled(phrase) if is_shared else ""

    def _best(self, titles: Sequence[Title], said: str) -> Subject:
        """The best phrase with none of the words that are already said."""
        taken, holders = set(map(stem, said.split())), _holders(titles)
        votes = {word: _votes(having) for word, having in holders.items() if word not in taken}
        least = _WORTH_A_PLACE * max(votes.values(), default=0)
        worth = {word: self._rarity(word) * (count - least) for word, count in votes.items()}

        def score(run: tuple[Phrase, bool]) -> float:
            words, is_whole = list(dict.fromkeys(map(stem, run[0]))), run[1]
            total = sum(worth[word] for word in words) * (1 if is_whole else _CUT_SHORT)
            if len(words) > 1:
                return total
            is_own = 1 < _papers(holders[words[0]]) >= self._users[words[0]] / 2
            return total * (_OWN_WORD if is_own else _LONE_WORD)

        runs = [run for run in _runs(titles) if taken.isdisjoint(map(stem, run[0]))]
        phrase, _ = max(runs, key=score, default=((), False))
        key = max(map(stem, phrase), key=worth.__getitem__, default="")
        return Subject(phrase, holders.get(key, []))

    def _rarity(self, word: str) -> float:
        users = self._users[word]
        return math.log(1 + self._all_papers / users) * (
            1 if users >= _ESTABLISHED else _UNHEARD_OF
        )

    def _spelled(self, phrase: Phrase) -> str:
        """In lower case where any title has the word so."""
        return " ".join(
            word.lower() if word[1:].islower() and word.lower() in self._lower_case else word
            for word in phrase
        )


def shared_species(graphs: Iterable[nx.DiGraph]) -> str:
    """Those that most members have, without the forms and complexes of one named before."""
    holders, degrees, spelled = Counter[str](), Counter[str](), dict[str, str]()
    for graph in graphs:
        for key, (text, degree) in _species(graph).items():
            holders[key] += 1
            degrees[key] += degree
            spelled.setdefault(key, text)
    chosen: list[str] = []
    for key in sorted(holders, key=lambda key: (-holders[key], -degrees[key], key)):
        if holders[key] > 1 and not any(other in key or key in other for other in chosen):
            chosen.append(key)
        if len(chosen) == _MOST_SPECIES:
            break
    return ", ".join(spelled[key] for key in chosen)


def _species(graph: nx.DiGraph) -> dict[str, tuple[str, int]]:
    found = {}
    for vertex, data in graph.nodes(data=True):
        if data["label"] == "species" and not is_common(vertex, data):
            for text in spellings(vertex, data):
                key = re.sub(r"[\W_]", "", text.casefold())
                if (
                    _READABLE.search(text)
                    and len(text) <= _LONGEST_SPECIES
                    and not key.endswith("degraded")
                ):
                    found[key] = text.replace("_", " "), graph.degree[vertex]
                    break
    return found


def _runs(titles: Iterable[Title]) -> Iterator[tuple[Phrase, bool]]:
    """Each run of words that may be a name, and whether it ends where its phrase's noun is."""
    for phrase in dict.fromkeys(phrase for title in titles for phrase in title.phrases):
        for end in range(1, len(phrase) + 1):
            for start in range(max(end - _MOST_WORDS, 0), end):
                run = phrase[start:end]
                has_verb = run[-1].endswith("ed") or _PARTICIPLE.fullmatch(run[0])
                if len("".join(run)) > 2 and not has_verb:
                    yield run, end == len(phrase)


def _papers(titles: Iterable[Title]) -> int:
    return len({title.paper for title in titles})


def _votes(titles: Iterable[Title]) -> float:
    """The variants of one paper count for more than one paper, but less than as many."""
    return sum(map(math.sqrt, Counter(title.paper for title in titles).values()))


def _holders(titles: Sequence[Title]) -> dict[str, list[Title]]:
    holders = defaultdict(list)
    for title in titles:
        for word in title.stems:
            holders[word].append(title)
    return dict(holders)
