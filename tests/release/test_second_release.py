"""What 0.2.0 added: certificates, relatives, and more names and flags."""

from pathlib import Path

import pytest

import gmorph
from tests.release.surface import surface


@pytest.fixture
def release():
    return "0.2.0"


def test_every_name_argument_flag_and_default_remains(released):
    assert set(Path("surface.txt").read_text().splitlines()) - set(surface()) == set()


@pytest.mark.parametrize(("answer", "proof"), [("yes", "mapping"), ("no", "tree")])
def test_its_certificates_verify(shell, answer, proof):
    checked = shell(f"verify {answer}.json --json")
    assert checked.status == 0
    assert checked.json().items() >= {"valid": True, "status": answer, "proof": proof}.items()


def test_its_catalogue_finds_a_model(shell):
    found = shell("catalog find models/epidemics/sir.xml -c catalog.json")
    assert found.status == 0 and "autocatalysis" in found.out


def test_its_folder_gives_relatives_and_places_a_model(shell):
    assert gmorph.Results("results").relatives("seir")[0].model == "seirs"
    found = shell("search models/epidemics/seir.xml --in results --place --json").json()
    assert [hit["model"] for hit in found["relatives"][:2]] == ["seir", "seirs"]
    assert found["placement"]["same"] == ["seir"]
