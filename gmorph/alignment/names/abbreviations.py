"""Whether one name could be short for another, or another spelling of it."""

from functools import lru_cache
from typing import NamedTuple

from gmorph.alignment.names.spelling import parts

_LONGEST_SYMBOL = 8
_OPTIONAL_PARTS = {"b", "bis", "acid", "ion"}

# What an abbreviation scores at best, and what each liberty takes off.
_BEST = 0.72
_INNER_LETTER, _SKIPPED_WORD, _SKIPPED_CAPITAL, _SKIPPED_OPTIONAL = 0.08, 0.2, 0.45, 0.06
_NO_DIGITS, _TWO_LETTERS, _NEARLY_AS_LONG = 0.12, 0.2, 0.15


class Term(NamedTuple):
    """A name taken apart. `skips[i]` is the price of leaving out a word that starts at letter i."""

    letters: str
    digits: str
    skips: tuple[float, ...]
    alphabet: frozenset[str]
    trigrams: frozenset[str]

    @property
    def initials(self) -> str:
        """Sorted, so that 3PG, P3G and Gri3P agree."""
        starts = (letter for letter, skip in zip(self.letters, self.skips, strict=True) if skip)
        return self.digits + "".join(sorted(starts))

    @property
    def length(self) -> int:
        return len(self.letters) + len(self.digits)

    @property
    def is_symbol(self) -> bool:
        return len(self.letters) <= _LONGEST_SYMBOL


@lru_cache(maxsize=1 << 14)
def as_term(text: str) -> Term:
    pieces = parts(text)
    words = [piece for piece in pieces if not piece.isdigit()]
    skips: list[float] = []
    for word in words:
        skips += [_skip_price(word)] + [0] * (len(word.casefold()) - 1)
    letters = "".join(words).casefold()
    return Term(
        letters,
        "".join(sorted(filter(str.isdigit, pieces))),
        tuple(skips),
        frozenset(letters),
        frozenset(letters[at : at + 3] for at in range(len(letters) - 2)),
    )


def resemblance(first: Term, second: Term) -> float:
    """From 0 to less than equal names score. Different numbers name different things.

    >>> [round(resemblance(as_term("G6P"), as_term(name)), 2)
    ...  for name in ("glucose 6-phosphate", "glucose 1-phosphate", "fructose 6-phosphate")]
    [0.72, 0, 0]
    """
    if first.digits and second.digits and first.digits != second.digits:
        return 0
    short, long = (first, second) if len(first.letters) <= len(second.letters) else (second, first)
    score = 0.0
    if len(short.letters) >= 6 and (shared := len(short.trigrams & long.trigrams)):
        score = 2.6 * shared / (len(short.trigrams) + len(long.trigrams)) - 0.62
        score = min(score, _BEST) if short.letters != long.letters else _BEST
    if short.is_symbol and len(short.letters) + bool(short.digits and long.digits) > 1:
        score = max(score, _abbreviation(short, long))
    if first.digits != second.digits:
        score -= _NO_DIGITS * (1 if long.digits else 2)
    return max(score, 0) or 0


def _skip_price(word: str) -> float:
    if word.lower() in _OPTIONAL_PARTS:
        return _SKIPPED_OPTIONAL
    # Each capital of a symbol stands for something: NAD is not NADH, nor MEK MEKK.
    return _SKIPPED_CAPITAL if len(word) == 1 and not word.islower() else _SKIPPED_WORD


def _abbreviation(short: Term, long: Term) -> float:
    if not short.letters or short.letters[0] != long.letters[0] or short.alphabet - long.alphabet:
        return 0
    # The least price for spelling the short name so far, by where its last letter is in the long.
    prices = {0: 0.0}
    for letter in short.letters[1:]:
        places = [at for at, other in enumerate(long.letters) if other == letter]
        prices = {
            at: min(
                price + sum(long.skips[last + 1 : at]) + _INNER_LETTER * inner
                for last, price in prices.items()
                if last < at
                for inner in [at > last + 1 and not long.skips[at]]
            )
            for at in places
            if at > min(prices)
        }
        if not prices:
            return 0
    price = min(price + sum(long.skips[last + 1 :]) for last, price in prices.items())
    price += _TWO_LETTERS * (short.length == 2)
    price += _NEARLY_AS_LONG * (not long.digits and len(long.letters) == len(short.letters) + 1)
    return _BEST - price
