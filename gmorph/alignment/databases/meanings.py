"""What a database entry can say about which species is which."""

# These give a species' kind, state, organism or source, which unrelated species share.
_NOT_IDENTIFYING = {
    *("sbo", "so", "pato", "mi", "psimi"),
    *("mod", "unimod", "resid"),  # modifications
    *("taxonomy", "pubmed", "pmc", "doi", "isbn", "arxiv", "eco", "biomodels.db"),
}
_KINDS = {
    *("chebi:36080", "kegg.compound:c00017", "pr:000000001", "ncit:c17021"),  # protein
    *("chebi:16541", "chebi:15841", "chebi:16670"),  # polypeptide
    *("kegg.compound:c00562", "pr:000037070"),  # phosphoprotein
    *("chebi:32958", "go:0016310", "go:0006468"),  # phosphate group, phosphorylation
    *("chebi:33699", "chebi:33697", "kegg.compound:c00046", "ncit:c813"),  # RNA
    *("chebi:16991", "kegg.compound:c00039", "ncit:c16612"),  # DNA, gene
    *("go:0043234", "go:0032991", "go:0043235"),  # complex
    *("chebi:25212", "chebi:23367", "chebi:24431"),  # metabolite, molecule
    *("cl:0000000", "go:0005623", "ncit:c12508"),  # cell
}
# Free phosphate is a species. As a part of one, it is a modification.
_PHOSPHATE = {
    *("chebi:18367", "chebi:43474", "chebi:26078", "chebi:26020", "chebi:35780"),
    "kegg.compound:c00009",
}
# An entry of these is one protein or gene.
_OF_PROTEINS = {
    *("uniprot", "ncbiprotein", "pr", "ncbigene", "ensembl", "kegg.genes"),
    *("hgnc", "hgnc.symbol", "mgi", "rgd", "sgd", "fb", "wb", "tair.locus", "pombase"),
}
# An entry of these is one protein across organisms, or one entity in a pathway.
_OF_COUNTERPARTS = {"kegg.orthology", "pirsf", "reactome"}
# An entry of these is a compound, or a family of proteins.
_OF_MOLECULES = {
    *("chebi", "kegg.compound", "kegg.drug", "kegg.glycan", "pubchem.compound", "hmdb"),
    *("pubchem.substance", "cas", "inchi", "inchikey", "bigg.metabolite", "metanetx.chemical"),
    *("interpro", "pfam"),
}


def identifies(term: str) -> bool:
    return _database(term) not in _NOT_IDENTIFYING and term not in _KINDS


def identifies_a_part(term: str) -> bool:
    return term not in _PHOSPHATE


def names_a_protein(term: str) -> bool:
    return _database(term) in _OF_PROTEINS


def tells_proteins_apart(term: str) -> bool:
    """A domain, an activity or a bound ligand does not: different proteins have the same."""
    return names_a_protein(term) or _database(term) in _OF_COUNTERPARTS


def names_a_molecule(term: str) -> bool:
    """Whether species that share the entry are forms or pools of one substance."""
    return tells_proteins_apart(term) or _database(term) in _OF_MOLECULES


def _database(term: str) -> str:
    return term.partition(":")[0]
