"""Annotations as version 0.1.0 read them. Stored results are keyed by this, so it never changes."""

import re
from functools import lru_cache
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
_NOT_IDENTIFYING = {"sbo", "pato", "mod", "taxonomy", "pubmed", "doi", "eco", "biomodels.db"}
_KINDS = {
    *("chebi:36080", "kegg.compound:c00017", "pr:000000001", "kegg.compound:c00562"),  # protein
    *("chebi:33699", "chebi:33697", "kegg.compound:c00046"),  # RNA
    *("chebi:16991", "kegg.compound:c00039"),  # DNA
    *("go:0043234", "go:0032991"),  # complex
    *("cl:0000000", "go:0005623"),  # cell
}


@lru_cache(maxsize=1 << 14)
def first_term(uri: str) -> str | None:
    text = unquote(uri).strip().rstrip("/").casefold()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(text):
            collection = found[1].removeprefix("obo.")
            collection = _OLD_COLLECTIONS.get(collection, collection)
            entry = found[2].removeprefix(f"{collection}:").removeprefix(f"{collection}_")
            spelled = f"{collection}:{entry}"
            return None if collection in _NOT_IDENTIFYING or spelled in _KINDS else spelled
    return f"uri:{text}" if text else None
