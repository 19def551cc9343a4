"""Making any name fit to stand in a picture or an XML file."""

import unicodedata

from gmorph.files.wording import fits_xml, legible


def xml_safe(text: str) -> str:
    """Spell out the characters that XML cannot hold, so that different names stay different."""
    return legible(text, allowed=fits_xml)


def one_line(text: object, limit: int) -> str:
    r"""At most `limit` characters, with every run of white space as one space.

    >>> one_line("MAP\tkinase\nkinase", 14)
    'MAP kinase ki…'
    """
    line = legible(" ".join(str(text).split()))
    return line if len(line) <= limit else line[: limit - 1].rstrip() + "…"


def text_width(text: str, font_size: float) -> float:
    """A generous estimate that needs no font, so that a layout is the same on every machine."""
    return font_size * sum(map(_advance, text))


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "pair"), counted(1200, "pair")
    ('1 pair', '1,200 pairs')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _advance(character: str) -> float:
    if character in "MWmw@%…" or unicodedata.east_asian_width(character) in "WF":
        return 0.95
    return 0.69 if character.isupper() else 0.58
