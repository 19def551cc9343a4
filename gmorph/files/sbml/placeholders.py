"""Species that stand for nothing: the other end of a synthesis or a degradation."""

import re

import libsbml

from gmorph.files.sbml.annotations import name_of

_EMPTY_SET_TERM = 291
_NOTHING = re.compile(
    r"(empty([ _-]?set)?|source|sink|source[ _-]?(and)?[ _-]?sink|null|nothing|void|trash|degraded)"
    r"[ _-]?\d*|c?sa\d+_degraded|[∅Øø]",
    re.IGNORECASE,
)
_DECORATED = re.compile(
    r"""
    \$? (?: @?\w+ (?:::?|\.) )? [$_]*      # BioNetGen's @cell::$Null(), PySB's __sink()
    (?P<core> .+? ) _* (?: \s*\(\s*\) )?
    (?: \s*(?:@|\*\*)\s*\w+ | \s*\[[^][]+\] | \{[^{}]+\} )?   # a compartment after the name
    """,
    re.VERBOSE,
)
_DEGRADED = re.compile(r"<(\w+:)?class\b[^>]*>\s*DEGRADED\s*<")
_LONGEST = 200


def is_placeholder(species: libsbml.Species) -> bool:
    # Flattening puts "submodel__" before an id.
    words = (species.getId().rstrip("_").rpartition("__")[2], name_of(species))
    return (
        species.getSBOTerm() == _EMPTY_SET_TERM
        or any(names_nothing(word, species.getCompartment()) for word in words)
        or _DEGRADED.search(species.getAnnotationString()) is not None
    )


def names_nothing(word: str, compartment: str = "") -> bool:
    """Whether an id or name is that of a placeholder, in any tool's notation.

    >>> [names_nothing(word, "cell") for word in ("@cell::$Trash()", "cell_sink", "carbon_source")]
    [True, True, False]
    """
    if len(word) > _LONGEST or not (found := _DECORATED.fullmatch(word)):
        return False
    core = found["core"]
    # With one letter, as in c_source, it is more likely an abbreviation than a compartment.
    if len(compartment) > 1:
        core = core.removeprefix(f"{compartment}_").removesuffix(f"_{compartment}")
    return any(map(_NOTHING.fullmatch, (word, found["core"], core)))
