"""The names and database links of SBML elements."""

import unicodedata
from collections.abc import Iterable, Iterator

import libsbml

_IDENTITY_QUALIFIERS = (
    libsbml.BQB_IS,
    libsbml.BQB_IS_VERSION_OF,
    libsbml.BQB_HAS_VERSION,
    libsbml.BQB_IS_HOMOLOG_TO,
)

Uris = tuple[str, ...]


def name_of(element: libsbml.SBase) -> str:
    return unicodedata.normalize("NFC", " ".join(element.getName().split())) or element.getId()


def all_uris(element: libsbml.SBase) -> Uris:
    return _uris(_terms(element))


def identity_and_parts(element: libsbml.SBase) -> tuple[Uris, Uris]:
    """The links that say what an element is, and those that say what it is made of."""
    identities, parts = [], []
    for term in _terms(element):
        qualifier = term.getBiologicalQualifierType()
        if qualifier in _IDENTITY_QUALIFIERS or term.getModelQualifierType() == libsbml.BQM_IS:
            identities.append(term)
        elif qualifier == libsbml.BQB_HAS_PART:
            parts.append(term)
    return _uris(identities) if identities else (), _uris(parts) if parts else ()


def _terms(element: libsbml.SBase) -> Iterator[libsbml.CVTerm]:
    return map(element.getCVTerm, range(element.getNumCVTerms()))


def _uris(terms: Iterable[libsbml.CVTerm]) -> Uris:
    uris = (term.getResourceURI(n) for term in terms for n in range(term.getNumResources()))
    return tuple(dict.fromkeys(uris))
