"""The words in an id or a name, and the other ways in which an author might have written it."""

import re
import unicodedata
from functools import lru_cache

# CellDesigner spells out what an id cannot hold.
_MARKUP = re.compile(r"_(?:end)?(?:sub|super)_|<[^<>]*>")
_SPELLED_SIGNS = {"_br_": " ", "_space_": " ", "_minus_": "-", "_plus_": "+", "_slash_": "/"}
_SIGN = re.compile("|".join(_SPELLED_SIGNS))
_GREEK = re.compile("[α-ωΑ-Ω]")  # noqa: RUF001
_TOKEN = re.compile(r"[^\W_]+|[*'#]|[+-](?=\W*$)")
_PART = re.compile(r"\d|[A-Z]?[a-z]+|[A-Z]|[^\W\d_]+|[*'#]")
# Where chemical nomenclature joins words without a space.
_MORPHEME = re.compile(
    r"(phosph(?:ate|oryl|o)?|bis|(?:di|tri|tetra|mono)(?=phos|hydr|nucl)|hydro(?:xy)?|aldehyde)"
)
_STEREO = re.compile(
    r"(?<![A-Za-z0-9])(?:[DL]|sn|alpha|beta)[-_ ](?=[A-Za-z]{3}|[DL]-)|__[DL](?![a-z])"
)
_GREEK_NAME = re.compile(r"(?i)alpha|beta|gamma|delta|epsilon")
_HAND = re.compile(r"(?<![A-Za-z0-9])([DL])[-_ ](?=[A-Za-z]{3})|__([DL])(?![a-z])|\(([RS])\)-")
_CHARGE = re.compile(r"(?<=\w)\(?(\d?)(\++)\)?$")
_PHOSPHO_BEFORE = re.compile(r"(?:(p{1,3})(?=[A-Z])|([pP]{1,3})[-_ ])(.+)")
_PHOSPHO_AFTER = re.compile(r"(.+?)[-_ ]?([pP](?:[-_]?[pP]){0,2})")
_MULTIPLIERS = {
    "un": 0,
    "de": 0,
    "non": 0,
    "mono": 1,
    "singly": 1,
    "bi": 2,
    "bis": 2,
    "di": 2,
    "doubly": 2,
}
_PHOSPHO_WORD = re.compile(
    rf"(?i)(?<![a-z])(?:({'|'.join(_MULTIPLIERS)})[-_ ]?)?phospho(?:rylated)?(?![a-z])"
)


@lru_cache(maxsize=1 << 14)
def plain(text: str) -> str:
    """Without markup, and with Greek letters spelled out.

    >>> plain("H_sub_2_endsub_O"), plain("IκBβ")
    ('H2O', 'IkappaBbeta')
    """
    text = _SIGN.sub(lambda sign: _SPELLED_SIGNS[sign[0]], _MARKUP.sub("", text)) or text
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKC", text)
    return _GREEK.sub(lambda letter: unicodedata.name(letter[0], "").split(" ")[-1].lower(), text)


def tokens(text: str) -> list[str]:
    """What separators divide."""
    return _TOKEN.findall(text)


def compact(text: str) -> str:
    return "".join(tokens(text)).casefold()


def parts(text: str) -> list[str]:
    """The pieces that an abbreviation takes its letters from.

    >>> parts("Fru6P"), parts("1,3-bisphosphoglycerate")
    (['Fru', '6', 'P'], ['1', '3', 'bis', 'phospho', 'glycerate'])
    """
    found: list[str] = []
    for part in _PART.findall(text):
        found += filter(None, _MORPHEME.split(part.lower())) if len(part) > 5 else [part]
    return found


def without_descriptors(text: str) -> str:
    """Without the stereo descriptors and the charge, which many authors leave out.

    >>> without_descriptors("3-Phospho-D-glycerate"), without_descriptors("Ca2+")
    ('3-Phospho-glycerate', 'Ca')
    """
    return _CHARGE.sub("", _STEREO.sub("", text))


def descriptors(text: str) -> tuple[set[str], ...]:
    """The Greek letters, the handedness and the charge, each of which tells two substances apart.

    >>> descriptors("beta-D-glucose"), descriptors("Fe++") == descriptors("Fe2+")
    (({'beta'}, {'D'}, set()), True)
    """
    return (
        {letter.lower() for letter in _GREEK_NAME.findall(text)},
        set(map("".join, _HAND.findall(text))),
        {digit or str(len(signs)) for digit, signs in _CHARGE.findall(text)},
    )


def with_bisphosphate(text: str) -> str:
    """One way to write two phosphates.

    >>> with_bisphosphate("Fru16P2"), with_bisphosphate("1,3-diphosphoglycerate")
    ('Fru16bP', '1,3-bisphosphoglycerate')
    """
    text = re.sub(r"(?i)(?:di|bi)(?=phosph)", "bis", text)
    return re.sub(r"(?<=\d)-?P2$|(?<=\d)[dD][pP]$", "bP", text)


def phospho_form(text: str) -> tuple[str, int]:
    """The stem, and how many phosphates the name puts on it.

    >>> {phospho_form(name) for name in ("ppERK", "ERK-PP", "Erk_P_P", "doubly phosphorylated ERK")}
    {('erk', 2)}
    """
    if found := _PHOSPHO_WORD.search(text):
        return compact(text.replace(found[0], "")), _MULTIPLIERS.get((found[1] or "").lower(), 1)
    if found := _PHOSPHO_BEFORE.fullmatch(text):
        return compact(found[3]), len(found[1] or found[2])
    if found := _PHOSPHO_AFTER.fullmatch(text):
        return compact(found[1]), len(compact(found[2]))
    return compact(text), 0
