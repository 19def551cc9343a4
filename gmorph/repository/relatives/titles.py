"""The phrases of model titles that may name a subject."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

Phrase = tuple[str, ...]

_AUTHORS_AND_YEAR = re.compile(r"(.{0,30}?(?:19|20)\d\d)(?!\d)[^\s_-]*")
_CAMEL_HUMP = re.compile(r"(?<=[A-Za-z][a-z])(?=[A-Z][a-z]{3})")
# A word, or the punctuation that ends a phrase.
_TOKEN = re.compile(r"[^\W_]+(?:[-/–'’.][^\W_]+)*\+?|[^\w\s]")  # noqa: RUF001
_VARIANT = re.compile(r"(?<=[^,]{12}),[^,]*$|\([^()]*\)\s*$")
_NUMBERED = re.compile(r".*\d{4}.*|[\d.]+[a-z]?|[IV]+|(model|fig(ure)?|example)\w*", re.I)
# These end a phrase too: the words of grammar, and those that say how a model was made.
_FILLERS = {
    *("a", "an", "and", "as", "at", "between", "by", "during", "for", "from", "in", "into", "its"),
    *("of", "on", "or", "the", "through", "to", "under", "using", "via", "with", "without", "that"),
    *("mathematical", "computational", "analysis", "study", "approach", "application", "method"),
    *("role", "roles", "effect", "effects", "dynamics", "dynamic", "version", "type", "case"),
    *("mechanism", "law", "various", "different", "two", "three", "after", "data"),
    *("main", "basic", "simple", "simplified", "minimal", "reduced", "extended", "full", "general"),
}
_LONGEST_TITLE = 250
# A word is taken to be cut short if it has so many letters, and so many papers write it so.
_LEAST_LETTERS, _LEAST_PAPERS = 4, 3


class Title(NamedTuple):
    """`paper` is the authors and year, which the variants of one model share."""

    paper: str
    phrases: list[Phrase]

    @property
    def stems(self) -> set[str]:
        return {stem(word) for phrase in self.phrases for word in phrase}


def read_titles(texts: Sequence[str]) -> list[Title]:
    """A title without spaces tends to cut its words short. The others' words complete them.

    >>> short = [f"Doe{year}_CircClock" for year in (1997, 1998, 1999)]
    >>> read_titles([*short, "Roe2001 - A model of the circadian clock"])[0]
    Title(paper='Doe1997', phrases=[('circadian', 'Clock')])
    """
    titles = [_read(text[:_LONGEST_TITLE]) for text in texts]
    prose = [title for title, text in zip(titles, texts, strict=True) if " " in text]
    words = Counter(word.lower() for title in prose for phrase in title.phrases for word in phrase)
    used = {(word, title.paper) for title in titles for phrase in title.phrases for word in phrase}
    papers = Counter(word for word, _ in used)
    completed = {
        word[:cut].capitalize(): word
        for word, _ in reversed(words.most_common())
        for cut in range(_LEAST_LETTERS, len(word) - 2)
        if word.isalpha()
        and word[:cut] not in words
        and papers[word[:cut].capitalize()] >= _LEAST_PAPERS
    }
    return [
        Title(paper, [tuple(completed.get(word, word) for word in phrase) for phrase in phrases])
        for paper, phrases in titles
    ]


def stem(word: str) -> str:
    """One key for most spellings and endings of a word.

    >>> stem("Tumours") == stem("tumor"), stem("oscillator") == stem("oscillations")
    (True, True)
    """
    return re.sub(r"\W", "", word.removesuffix("s").casefold()).replace("our", "or")[:7]


def _read(text: str) -> Title:
    credit = _AUTHORS_AND_YEAR.match(text)
    rest = text[credit.end() :] if credit else text
    if " " in rest.strip():
        # What follows a comma or a bracket tells the variants of one model apart.
        rest = _VARIANT.sub("", rest)
    else:
        # Here an underscore parts phrases if capitals part the words, and else the words.
        humped = _CAMEL_HUMP.sub(" ", rest)
        rest = humped.replace("_", ",") if humped != rest else rest
    phrases: list[list[str]] = [[]]
    for token in _TOKEN.findall(rest):
        if token[0].isalnum() and token.lower() not in _FILLERS and not _NUMBERED.fullmatch(token):
            phrases[-1].append(token)
        else:
            phrases.append([])
    return Title(credit[1] if credit else text, [tuple(phrase) for phrase in phrases if phrase])
