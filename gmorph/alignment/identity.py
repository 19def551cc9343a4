"""Which species of two models are the same thing, by id, name and annotation."""

import re
from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import unquote

_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        r"urn:miriam:([^:]+):(.+)",
        r"https?://(?:\w+\.)?identifiers\.org/([^/:]+)[/:](.+)",
        r"https?://purl\.obolibrary\.org/obo/([a-z]+)_(.+)",
        r"https?://(?:\w+\.)?(uniprot)\.org/uniprot(?:kb)?/([^/]+)",
        r"([\w.-]+):(?!//)(.+)",
    )
]
_OLD_COLLECTIONS = {"biomodels.sbo": "sbo", "psi-mod": "mod", "psimod": "mod"}
# These give a species' kind, state, organism or source, which unrelated species share.
_NOT_IDENTIFYING = {"sbo", "pato", "mod", "taxonomy", "pubmed", "doi", "eco", "biomodels.db"}
_KINDS = {
    *("chebi:36080", "kegg.compound:c00017", "pr:000000001", "kegg.compound:c00562"),  # protein
    *("chebi:33699", "chebi:33697", "kegg.compound:c00046"),  # RNA
    *("chebi:16991", "kegg.compound:c00039"),  # DNA
    *("go:0043234", "go:0032991"),  # complex
    *("cl:0000000", "go:0005623"),  # cell
}

_INNER_SEPARATORS = re.compile(r"(?<=[^\s_-])[\s_-]+(?=[^\s_-])")
_SERIAL = re.compile(r"[\W_]*(s|x|y|z|sp|spec|species|id|var|node|state|entity)?\d+_*")

_SAME_ID, _SAME_NAME, _SAME_ANNOTATIONS = 8, 8, 4


class Identity(NamedTuple):
    """`words` are a species' id and name as they are compared; `terms` are its annotations."""

    id: Hashable = None
    words: frozenset[str] = frozenset()
    terms: frozenset[str] = frozenset()

    @property
    def keys(self) -> frozenset[str]:
        """All that the species can share with another."""
        return self.words | self.terms


def identify(vertex: Hashable, data: Mapping[str, Any]) -> Identity:
    """The identity of a vertex with these attributes. A reaction has none."""
    if data.get("label") == "reaction":
        return Identity()
    annotations = data.get("annotations") or ()
    uris = annotations.split() if isinstance(annotations, str) else annotations
    terms = frozenset(filter(None, (term(str(uri)) for uri in uris)))
    words = {_word(vertex), _word(data.get("name") or "")} - {""}
    telling = {word for word in words if not is_serial(word)}
    # An id such as s1 is an accident of the editor, so it counts only where nothing else does.
    return Identity(vertex, frozenset(telling if telling or terms else words), terms)


@lru_cache(maxsize=1 << 14)
def term(uri: str) -> str | None:
    """One spelling for all URIs of a database entry; None if it does not identify a species.

    >>> term("urn:miriam:obo.chebi:CHEBI%3A15422"), term("https://identifiers.org/CHEBI:15422")
    ('chebi:15422', 'chebi:15422')
    """
    text = unquote(uri).strip().rstrip("/").casefold()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(text):
            collection = found[1].removeprefix("obo.")
            collection = _OLD_COLLECTIONS.get(collection, collection)
            entry = found[2].removeprefix(f"{collection}:").removeprefix(f"{collection}_")
            spelled = f"{collection}:{entry}"
            return None if collection in _NOT_IDENTIFYING or spelled in _KINDS else spelled
    return f"uri:{text}" if text else None


def is_serial(word: str) -> bool:
    """Whether a word is only a running number, as s1 and species_12 are."""
    return _SERIAL.fullmatch(word) is not None


def likeness(first: Identity, second: Identity) -> int:
    """How surely two species are the same: 0 if they share nothing, more for each thing shared."""
    points = 0
    if shared := first.words & second.words:
        if all(map(is_serial, shared)):
            return 1
        points += _SAME_NAME + _SAME_ID * (first.id == second.id)
        points += first.words == second.words
    if shared := first.terms & second.terms:
        # A complex carries the terms of all its parts, so it is less like a part than the part is.
        points += 2 + _SAME_ANNOTATIONS * len(shared) // len(first.terms | second.terms)
    return points


def _word(text: object) -> str:
    # Every term has a colon and no word has, so that a name never equals an annotation.
    return _INNER_SEPARATORS.sub("", str(text).strip().casefold()).replace(":", ".")
