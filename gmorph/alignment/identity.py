"""Which species of two models are the same thing, by id, name and annotation."""

import re
from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from gmorph.alignment.databases import meanings
from gmorph.alignment.databases.first_reading import first_term
from gmorph.alignment.databases.spellings import spelled

_INNER_SEPARATORS = re.compile(r"(?<=[^\s_-])[\s_-]+(?=[^\s_-])")
_SERIAL = re.compile(r"[\W_]*(s|x|y|z|sp|spec|species|id|var|node|state|entity)?\d+_*")


class Identity(NamedTuple):
    """`words` are a species' id and name as they are compared.

    `terms` are the database entries that it is, and `parts` those that it is made of.
    """

    id: Hashable = None
    words: frozenset[str] = frozenset()
    terms: frozenset[str] = frozenset()
    parts: frozenset[str] = frozenset()

    @property
    def entries(self) -> frozenset[str]:
        return self.terms | self.parts

    @property
    def keys(self) -> frozenset[str]:
        """All that the species can share with another. A complex is known by all its parts."""
        whole = ["+".join(sorted(self.parts))] if self.parts else []
        return self.words.union(self.terms, whole)


def identify(vertex: Hashable, data: Mapping[str, Any]) -> Identity:
    """The identity of a vertex with these attributes. A reaction has none."""
    parts = frozenset(filter(meanings.identifies_a_part, _terms(data.get("parts"), term)))
    return _identity(vertex, data, _terms(data.get("annotations"), term), parts)


def first_identity(vertex: Hashable, data: Mapping[str, Any]) -> Identity:
    """The identity that version 0.1.0 gave, on which the keys of stored results rest."""
    return _identity(vertex, data, _terms(data.get("annotations"), first_term), frozenset())


def _terms(annotations: Any, read: Callable[[str], str | None]) -> frozenset[str]:
    uris = annotations.split() if isinstance(annotations, str) else annotations or ()
    return frozenset(filter(None, (read(str(uri)) for uri in uris)))


def _identity(
    vertex: Hashable, data: Mapping[str, Any], terms: frozenset[str], parts: frozenset[str]
) -> Identity:
    if data.get("label") == "reaction":
        return Identity()
    words = {_word(vertex), _word(data.get("name") or "")} - {""}
    telling = {word for word in words if not is_serial(word)}
    # An id such as s1 is an accident of the editor, so it counts only where nothing else does.
    return Identity(
        vertex, frozenset(telling if telling or terms or parts else words), terms, parts
    )


@lru_cache(maxsize=1 << 14)
def term(uri: str) -> str | None:
    """One spelling for all URIs of a database entry; None if it does not identify a species.

    >>> term("urn:miriam:obo.chebi:CHEBI%3A15422"), term("https://identifiers.org/CHEBI:15422")
    ('chebi:15422', 'chebi:15422')
    """
    found = spelled(uri)
    return found if found and meanings.identifies(found) else None


def is_serial(word: str) -> bool:
    """Whether a word is only a running number, as s1 and species_12 are."""
    return _SERIAL.fullmatch(word) is not None


def shared_entries(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    """The entries that two species have in common, unless they name different proteins.

    Two kinases are not the same for having the same domain, activity or bound ATP.
    """
    shared = first & second
    if not shared or any(map(meanings.tells_proteins_apart, shared)):
        return shared
    are_proteins = all(any(map(meanings.names_a_protein, side)) for side in (first, second))
    return frozenset() if are_proteins else shared


def is_read_anew(now: Identity, first: Identity) -> bool:
    """Whether `shared_entries` may judge a species otherwise than version 0.1.0 did."""
    has_class = not all(map(meanings.tells_proteins_apart, now.entries))
    is_protein = any(map(meanings.names_a_protein, now.entries))
    return now.entries != first.terms or (is_protein and has_class)


def _word(text: object) -> str:
    # Every term has a colon and no word has, so that a name never equals an annotation.
    return _INNER_SEPARATORS.sub("", str(text).strip().casefold()).replace(":", ".")
