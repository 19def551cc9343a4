"""Mark the words in which two versions of a formula differ."""

import re
from difflib import SequenceMatcher

_WORD = re.compile(r"\s*(?:\[[^\]]*\]|[\w.]+|\S)")
_MOST_WORDS = 600
_LEAST_SHARED = 0.6


def marked(before: str, after: str, translated: str) -> tuple[list[str], list[str]]:
    """Each text in parts, of which every second is marked. None is if most words differ.

    `translated` is `before` with the symbols of `after`, so that a new id is no difference.

    >>> marked("k * A", "k1 * A * E", "k1 * A")
    (['k * A'], ['k1 * A ', '* E', ''])
    """
    ours, theirs, compared = map(_WORD.findall, (before, after, translated))
    if len(ours) != len(compared) or max(len(ours), len(theirs)) > _MOST_WORDS:
        return [before], [after]
    matcher = SequenceMatcher(None, _bare(compared), _bare(theirs), autojunk=False)
    if matcher.ratio() < _LEAST_SHARED:
        return [before], [after]
    parts: tuple[list[str], list[str]] = [""], [""]
    for tag, *ends in matcher.get_opcodes():
        for side, words in enumerate((ours, theirs)):
            text = "".join(words[ends[2 * side] : ends[2 * side + 1]])
            differing = "" if tag == "equal" else text.lstrip()
            parts[side][-1] += text.removesuffix(differing)
            parts[side].extend((differing, "") if differing else ())
    return parts


def _bare(words: list[str]) -> list[str]:
    return [word.strip() for word in words]
