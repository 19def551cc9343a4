"""Spellings of database entries, complexes, and the keys of the answers that depend on them."""

import networkx as nx
import pytest

from gmorph import find_reduction
from gmorph.alignment.identity import identify, term
from gmorph.graphs.packed import pack
from gmorph.reductions.constraints import Constraints
from gmorph.reductions.named_graph import NamedGraph

OBO = "http://purl.obolibrary.org/obo"
SPELLINGS = {
    "chebi:15422": [
        "https://www.ebi.ac.uk/chebi/searchId.do?chebiId=CHEBI%3A15422",
        "http://www.ebi.ac.uk/chebi/searchId.do?chebiId=15422",
        "https://www.ebi.ac.uk/chebi/chebiOntology.do?treeView=true&chebiId=CHEBI:15422#graph",
        "https://www.ebi.ac.uk/chebi/CHEBI:15422",
        "http://www.ebi.ac.uk/chebi/#CHEBI:15422",
        f"https://www.ebi.ac.uk/ols/ontologies/chebi/terms?iri={OBO}/CHEBI_15422&viewMode=All",
        "https://www.ebi.ac.uk/ols4/ontologies/chebi/classes/"
        "http%253A%252F%252Fpurl.obolibrary.org%252Fobo%252FCHEBI_15422?lang=en",
        f"https://bioportal.bioontology.org/ontologies/CHEBI?p=classes&conceptid={OBO}/CHEBI_15422",
        "https://bioregistry.io/chebi:15422",
        "urn:miriam:chebi:0015422",
        "https://identifiers.org/chebi/ CHEBI:15422",
    ],
    "uniprot:p28482": [
        "https://www.uniprot.org/uniprotkb/P28482/entry#function",
        "https://rest.uniprot.org/uniprotkb/P28482.txt",
        "http://www.uniprot.org/#P28482",
        "https://identifiers.org/uniprot.isoform/P28482-2",
        "UniProtKB:P28482",
        f"{OBO}/PR_P28482",
    ],
    "kegg.compound:c00002": [
        "https://www.genome.jp/dbget-bin/www_bget?cpd:C00002",
        "https://www.kegg.jp/entry/C00002",
        "http://www.genome.jp/kegg/compound/#C00002",
        "https://identifiers.org/kegg:C00002",
    ],
    "kegg.genes:hsa:5594": ["https://www.genome.jp/entry/hsa:5594", "kegg.genes:hsa:5594"],
    "reactome:r-hsa-59282": [
        "https://reactome.org/content/detail/R-HSA-59282",
        "https://reactome.org/PathwayBrowser/#/R-HSA-5673001&SEL=R-HSA-59282",
        "urn:miriam:reactome:R-HSA-59282.2",
    ],
    "reactome:react_3158": ["http://identifiers.org/reactome/REACT_3158.2"],
    "biocyc:meta:na+": ["https://identifiers.org/biocyc/META:NA+"],
    "go:0005680": [
        "https://www.ebi.ac.uk/QuickGO/term/GO:0005680",
        "http://amigo.geneontology.org/amigo/term/GO:0005680",
        "http://identifiers.org/uniprot/GO:0005680",
    ],
    "pubchem.compound:5957": [
        "https://pubchem.ncbi.nlm.nih.gov/compound/5957#section=Names",
        "CID:5957",
    ],
    "ncbigene:5594": ["https://www.ncbi.nlm.nih.gov/gene/5594/", "GeneID:5594"],
    "hmdb:hmdb538": ["https://hmdb.ca/metabolites/HMDB0000538", "urn:miriam:hmdb:HMDB00538"],
    "ensembl:ensg00000100030": [
        "https://www.ensembl.org/Homo_sapiens/Gene/Summary?db=core;g=ENSG00000100030.15"
    ],
    "hgnc:6871": ["https://www.genenames.org/data/gene-symbol-report/#!/hgnc_id/HGNC:6871"],
    "ec-code:2.7.11.24": ["https://enzyme.expasy.org/EC/2.7.11.24", "EC:2.7.11.24"],
    "bigg.metabolite:atp": ["http://bigg.ucsd.edu/universal/metabolites/atp"],
    "uri:example.org/things/7": [
        "https://www.example.org/things/7/",
        "http://example.org/things/7",
    ],
    None: [
        "https://www.ebi.ac.uk/ols4/ontologies/mod/terms?obo_id=MOD:00046",
        "https://www.ebi.ac.uk/ols/ontologies/sbo/terms?short_form=SBO_0000252",
        "https://www.ebi.ac.uk/chebi/searchId.do?chebiId=CHEBI:36080",
        "https://pubmed.ncbi.nlm.nih.gov/10712587/",
        "https://doi.org/10.1000/go_123",
        f"{OBO}/NCBITaxon_9606",
        " ",
    ],
}


@pytest.mark.parametrize("expected", SPELLINGS)
def test_every_spelling_gives_the_same_term(expected):
    assert {uri: term(uri) for uri in SPELLINGS[expected]} == dict.fromkeys(
        SPELLINGS[expected], expected
    )


def test_links_that_differ_in_their_entry_stay_different():
    links = ("https://www.ebi.ac.uk/interpro/entry/smart/SM0022{}", "https://example.org/a?id={}")
    assert len({term(link.format(n)) for link in links for n in (0, 1)}) == 4


ERK, AKT, EGFR, GRB2 = (f"uniprot:{entry}" for entry in ("P28482", "P31749", "P00533", "P62993"))
KINASE_DOMAIN, PHOSPHATE = "interpro:IPR000719", "CHEBI:18367"


def decay(annotations=(), parts=()):
    graph = nx.DiGraph([("s1", "r")])
    graph.nodes["s1"].update(label="species", annotations=annotations, parts=parts)
    graph.nodes["r"].update(label="reaction")
    return graph


@pytest.mark.parametrize(
    ("source", "target", "status"),
    [
        (decay(parts=[EGFR, GRB2]), decay([ERK]), "no"),
        (decay([ERK]), decay(parts=[EGFR, GRB2]), "no"),
        (decay(parts=[EGFR, GRB2]), decay([EGFR]), "yes"),
        (decay(parts=[EGFR, GRB2]), decay(), "yes"),
        (decay([ERK, KINASE_DOMAIN]), decay([AKT, KINASE_DOMAIN]), "no"),
        (decay([ERK, KINASE_DOMAIN]), decay([KINASE_DOMAIN]), "yes"),
        (decay(parts=[ERK, PHOSPHATE]), decay([PHOSPHATE]), "no"),
        (decay([PHOSPHATE]), decay([PHOSPHATE]), "yes"),
    ],
)
def test_compatibility_goes_by_proteins_and_parts(source, target, status):
    constraints = Constraints(compatible=True)
    assert find_reduction(source, target, constraints=constraints).status == status


def test_complexes_with_the_same_parts_are_alike():
    def complex_of(name, *parts):
        return identify(name, {"parts": parts})

    assert complex_of("c", EGFR, GRB2).keys & complex_of("d", GRB2, EGFR).keys
    assert not complex_of("c", EGFR, GRB2).keys & complex_of("d", EGFR, ERK).keys


@pytest.mark.parametrize(
    ("graph", "released", "read_anew"),
    [
        (decay([ERK]), "97a05575930b414cfe607fd1a13d0243", False),
        (decay([ERK], parts=[EGFR]), "97a05575930b414cfe607fd1a13d0243", True),
        (decay([ERK, KINASE_DOMAIN]), "d7f47731418d62fbe6d7a4daa3f7f297", True),
        (decay(["https://www.kegg.jp/entry/C00002"]), "2f504820885a1c0503c600a788d32300", True),
    ],
)
def test_stored_answers_keep_their_key_unless_they_rest_on_a_misreading(graph, released, read_anew):
    named = NamedGraph(graph, pack(graph))
    assert named.key(None) == named.key(Constraints(keep=["s1"])) == released
    assert (named.key(Constraints(compatible=True)) != released) == read_anew
