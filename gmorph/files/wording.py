"""Names in messages: short lists of them, and the nearest to one that was not found."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

_MOST_LISTED = 5
_MOST_SUGGESTED = 3


def listed(names: Sequence[str]) -> str:
    """A few names, and the number of the others.

    >>> listed("ab"), listed("abcdefg")
    ('a and b', 'a, b, c, d, e and 2 more')
    """
    if len(names) > _MOST_LISTED + 1:
        names = [*names[:_MOST_LISTED], f"{len(names) - _MOST_LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def suggestion(wanted: str, names: Iterable[str]) -> str:
    """The end of a message about a name that matches nothing, or "" if none is near.

    >>> suggestion("ATP", ["ADP [cytosol]", "ATP [cytosol]", "M_atp_c", "ATPase"])
    '; did you mean "M_atp_c" or "ATP [cytosol]"?'
    """
    folded = wanted.casefold()
    spellings = sorted(set(names), key=lambda name: (len(name), name))
    as_word = re.compile(rf"(?<![^\W_]){re.escape(folded)}(?![^\W_])")
    near = [name for name in spellings if as_word.search(name.casefold())]
    if not near:
        by_folded = {name.casefold(): name for name in spellings}
        near = [by_folded[name] for name in get_close_matches(folded, by_folded)]
    quoted = [f'"{name}"' for name in near[:_MOST_SUGGESTED]]
    return f"; did you mean {' or '.join(quoted)}?" if near else ""


def blanked(text: str) -> str:
    """With a space for each character that cannot be printed."""
    return "".join(character if character.isprintable() else " " for character in text)
