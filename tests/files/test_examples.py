import libsbml
import pytest

from gmorph import find_reduction, read_model
from tests.files.sbml_text import EXAMPLES

MODELS = {path.stem: path for path in sorted(EXAMPLES.rglob("*.xml"))}


@pytest.mark.parametrize("name", MODELS)
def test_an_example_is_valid_sbml(name):
    document = libsbml.readSBMLFromFile(str(MODELS[name]))
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    assert read_model(MODELS[name]).graph["id"] == name


@pytest.mark.parametrize(
    "chain",
    [
        "mixed_inhibition competitive_inhibition michaelis_menten michaelis_menten_reduced",
        "dual_distributive cycle cycle_reduced",
        "mapk_feedback dual_reduced cycle_reduced",
        "gene_telegraph gene_two_stage gene_one_stage",
    ],
)
def test_a_family_reduces_step_by_step(chain):
    graphs = [read_model(MODELS[name]) for name in chain.split()]
    assert all(result.status == "yes" for result in map(find_reduction, graphs, graphs[1:]))
