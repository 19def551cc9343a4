"""One spelling, `database:entry`, for every URI of a database entry."""

import re
from urllib.parse import unquote

from gmorph.alignment.databases import registry

_LONGEST = 2000
# These name the database themselves.
_NAMING = [
    re.compile(pattern)
    for pattern in (
        r"urn:miriam:([^:]+):(.+)",
        r"(?:\w+\.)?(?:identifiers\.org|bioregistry\.io|bio2rdf\.org|n2t\.net)/([^/:]+)[/:](.+)",
        r"purl\.obolibrary\.org/obo/([a-z]+)_([^&#?]+).*",
        r"([\w.-]+):(?!//|\d+/)(.+)",
    )
]
_INNER_LINK = re.compile(r".+?[=/](https?://[^&]+).*")
_ONTOLOGY_TERM = re.compile(r"(?<![a-z0-9])([a-z]+)[:_](c?\d+)(?![\w.])")
# Sites with many kinds of page for an entry, whose accessions show wherever they stand.
_SITES = [
    (re.compile(rf"(?:[\w-]+\.)*(?:{site})\b.*?(?<![a-z0-9])({entry})(?![a-z0-9])"), prefix)
    for site, entry, prefix in (
        (r"uniprot\.org(?!/uniref)", r"[a-z]\d[a-z\d]{3}\d(?:[a-z][a-z\d]{2}\d)?", "uniprot"),
        (r"kegg\.jp|genome\.(?:ad\.)?jp", r"[cdgkr]\d{5}", "kegg"),
        (r"hmdb\.ca", r"hmdb\d+", "hmdb"),
        (r"ensembl\.org", r"ens[a-z]+\d{11}", "ensembl"),
        (r"ebi\.ac\.uk/interpro", r"ipr\d{6}", "interpro"),
        (r"metanetx\.org", r"mnxm\d+", "metanetx.chemical"),
        (r"bigg\.ucsd\.edu/.*metabolites", r"\w+", "bigg.metabolite"),
        (r"modelseed\.org", r"cpd\d{5}", "seed.compound"),
        (r"nci\.nih\.gov|cancer\.gov", r"c\d+", "ncit"),
        (r"reactome\.org(?:.*sel=)?", r"r-[a-z]{3}-\d+", "reactome"),
    )
]
_KEGG_BY_LETTER = {"c": "compound", "d": "drug", "g": "glycan", "k": "orthology", "r": "reaction"}
_KEGG_ENTRY = re.compile(r"(?:(?:cpd|compound|dr|gl|ko|rn)[:+])?([cdgkr])(\d{5})")
_KEGG_LINK = re.compile(r"(?:\w+\.)?(?:kegg|genome)\.jp/(?:entry/|dbget-bin/www_bget\?)(.+)")
_RENAMED = {
    "biomodels.sbo": "sbo",
    "psimod": "mod",
    "uniprot.isoform": "uniprot",
    "refseq": "ncbiprotein",
}
# What may differ between two spellings of an entry: padding, a version or an isoform.
_INESSENTIAL = {
    "chebi": re.compile(r"^0+"),
    "hmdb": re.compile(r"(?<=^hmdb)0+"),
    "uniprot": re.compile(r"[-.]\d+$"),
    **dict.fromkeys(("reactome", "ensembl", "ncbiprotein"), re.compile(r"[.]\d+$")),
}


def spelled(uri: str) -> str | None:
    """A link that names no known database stands for itself, after `uri:`.

    >>> spelled("https://www.ebi.ac.uk/ols4/ontologies/mod/terms?obo_id=MOD:00046")
    'mod:00046'
    """
    # An ontology browser encodes the link to a term twice.
    if not (link := registry.address(unquote(uri))):
        return None
    found = _entry(link) if len(link) <= _LONGEST else None
    return _normal(*found) if found else f"uri:{link}"


def _entry(link: str) -> tuple[str, str] | None:
    if inner := _INNER_LINK.fullmatch(link):
        return _entry(registry.address(inner[1]))
    for naming in _NAMING:
        if found := naming.fullmatch(link):
            return found[1], found[2]
    if found := _KEGG_LINK.fullmatch(link):
        return "kegg", found[1]
    for site, prefix in _SITES:
        if found := site.match(link):
            return prefix, found[1]
    if listed := next(registry.entries_at(link, with_pattern=True), None):
        return listed
    for prefix, entry in reversed(_ONTOLOGY_TERM.findall(link)):
        if registry.is_ontology(prefix):
            return prefix, entry
    return next(registry.entries_at(link, with_pattern=False), None)


def _normal(prefix: str, entry: str) -> str:
    prefix, entry = _usual(prefix.removeprefix("obo.")), entry.lstrip(" +")
    if prefix.startswith("kegg"):
        return _kegg(prefix, entry)
    # An entry may repeat its database, or name the right one under a wrong collection.
    inner, *rest = re.split("[:_]", entry, maxsplit=1)
    if rest and (_usual(inner) if entry[len(inner)] == ":" else inner) == prefix:
        entry = rest[0]
    elif _ONTOLOGY_TERM.fullmatch(entry) and registry.is_ontology(inner) and ":" in entry:
        prefix, entry = inner, rest[0]
    if prefix == "pr" and not entry.isdecimal():
        prefix = "uniprot"  # the Protein Ontology takes these over
    if prefix in _INESSENTIAL:
        entry = _INESSENTIAL[prefix].sub("", entry)
    return f"{prefix}:{entry}"


def _usual(prefix: str) -> str:
    prefix = _RENAMED.get(prefix) or registry.usual_prefix(prefix)
    return _RENAMED.get(prefix, prefix)


def _kegg(prefix: str, entry: str) -> str:
    """KEGG's collections share their pages, and an entry's form says which it is in."""
    if found := _KEGG_ENTRY.fullmatch(entry):
        return f"kegg.{_KEGG_BY_LETTER[found[1]]}:{found[1]}{found[2]}"
    if entry.startswith("ec:") or re.fullmatch(r"\d+(\.\d+){3}", entry):
        return f"ec-code:{entry.removeprefix('ec:')}"
    return f"{'kegg.genes' if ':' in entry else prefix}:{entry}"
