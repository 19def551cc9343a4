"""Names in messages: made legible, in short lists, and the nearest to one that was not found."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches

_MOST_LISTED = 5
_MOST_SUGGESTED = 3
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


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


def legible(text: str, stand_in: str = "", allowed: Callable[[str], bool] = str.isprintable) -> str:
    r"""Text that cannot move a cursor, turn a line around or break a file.

    A character that is not `allowed` gives way to `stand_in`. Without one it is spelled out, so
    that different names stay different, unless it is only an unusual space.

    >>> print(legible("é\x1b[2J\n"), legible("a\tb", "_"))
    é\x1b[2J\n a_b
    """
    if allowed(text):
        return text
    return "".join(c if allowed(c) else stand_in or _spelled(c) for c in text)


def _spelled(character: str) -> str:
    return character if unicodedata.category(character) == "Zs" else ascii(character)[1:-1]


def fits_xml(text: str) -> bool:
    return not _NOT_XML.search(text)
