"""Find the renaming of symbols under which two formulas say the same."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count

from gmorph.alignment.changes.quantities.algebra import Formula, evaluate, token

Renaming = list[tuple[str, str]]
Formulas = tuple[Formula, Formula]
Values = tuple[Mapping[str, int], Mapping[str, int]]

# Giving up reports a change where there may be none, which is the safe side.
_MOST_TRIALS = 50
_MOST_SYMBOLS = 200


def agree(formulas: Formulas, known: Values, renaming: Renaming) -> bool:
    values = _with_pairs(known, renaming)
    return evaluate(formulas[0], values[0]) == evaluate(formulas[1], values[1])


def shape(formula: Formula, known: Mapping[str, int], free: Iterable[str]) -> int:
    """Equal for formulas that differ only in the names of their free symbols."""
    return evaluate(formula, {**known, **dict.fromkeys(free, token("free"))})


def find_renaming(
    formulas: Formulas,
    known: Values,
    free: tuple[list[str], list[str]],
    likeness: Callable[[str, str], int],
) -> Renaming | None:
    """Pair the free symbols one to one. A pair of negative likeness is not allowed.

    >>> laws = ["divide", "V", ["plus", "K", "S"]], ["divide", "p", ["plus", "S", "q"]]
    >>> find_renaming(laws, ({"S": 7}, {"S": 7}), (["K", "V"], ["p", "q"]), lambda *pair: 0)
    [('K', 'q'), ('V', 'p')]
    """
    if len(free[0]) != len(free[1]) or len(free[0]) > _MOST_SYMBOLS:
        return None
    trials = count()

    def completions(renaming: Renaming) -> Iterator[Renaming]:
        values = _with_pairs(known, renaming)
        rest = [[s for s in free[side] if s not in values[side]] for side in (0, 1)]
        if len({shape(*one) for one in zip(formulas, values, rest, strict=True)}) > 1:
            return
        if not rest[0]:
            yield renaming
            return
        ours, theirs = map(_by_part, formulas, values, rest)
        if any(len(symbols) != len(theirs.get(part, ())) for part, symbols in ours.items()):
            return
        forced = [(alike[0], theirs[part][0]) for part, alike in ours.items() if len(alike) == 1]
        if forced:
            if all(likeness(*pair) >= 0 for pair in forced):
                yield from completions(renaming + forced)
            return
        # Such as the factors of k1 * k2. Only their ids and values can tell them apart.
        part = min(ours, key=lambda part: len(ours[part]))
        options = [(s, t) for s in ours[part] for t in theirs[part] if likeness(s, t) >= 0]
        options.sort(key=lambda pair: -likeness(*pair))
        for pair in options:
            if pair[0] == options[0][0] and next(trials) < _MOST_TRIALS:
                yield from completions([*renaming, pair])

    return next(completions([]), None)


def _with_pairs(known: Values, renaming: Renaming) -> Values:
    return (
        {**known[0], **{s: token(f"renamed {s}") for s, _ in renaming}},
        {**known[1], **{t: token(f"renamed {s}") for s, t in renaming}},
    )


def _by_part(formula: Formula, known: Mapping[str, int], free: list[str]) -> dict[int, list[str]]:
    """The free symbols by the part that they play: the value when one alone is singled out."""
    values = {**known, **dict.fromkeys(free, token("free"))}
    parts: dict[int, list[str]] = {}
    for symbol in free:
        parts.setdefault(evaluate(formula, values | {symbol: token("one")}), []).append(symbol)
    return parts
