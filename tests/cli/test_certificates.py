import json

import networkx as nx
import pytest
from click.testing import CliRunner

from gmorph.cli.main import cli
from gmorph.errors import InputError
from tests.conftest import ROOT

DETAILED = ROOT / "examples" / "enzymes" / "michaelis_menten.xml"
REDUCED = DETAILED.with_stem("michaelis_menten_reduced")


def gmorph(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "proof.json"


@pytest.mark.parametrize(
    ("pair", "relation", "status", "proof"),
    [
        ((DETAILED, REDUCED), "sepi", "yes", "mapping"),
        ((DETAILED, DETAILED), "role", "yes", "mapping"),
        ((REDUCED, DETAILED), "sepi", "no", "count"),
        ((DETAILED, REDUCED), "epi", "no", "tree"),
        ((DETAILED, REDUCED), "siso", "no", "tree"),
    ],
)
def test_reduce_writes_what_verify_accepts(file, pair, relation, status, proof):
    written = gmorph("reduce", *pair, "--relation", relation, "--certificate", file, "--json")
    assert (written.exit_code, json.loads(written.stdout)["status"]) == (status == "no", status)
    checked = gmorph("verify", file, "--about", *pair, "--json")
    found = json.loads(checked.stdout)
    assert (checked.exit_code, found["valid"]) == (0, True)
    assert (found["status"], found["relation"], found["proof"]) == (status, relation, proof)
    assert gmorph("verify", file).stdout.startswith(f"valid: {pair[0].name} (")


@pytest.mark.parametrize(
    ("options", "status", "why"),
    [
        (["--relation", "role"], 1, "roles"),
        (["--pin", "S=P", "--pin", "P=S", "--pin", "E=S"], 1, "constraints"),
        (["--relation", "epi", "--timeout", "0"], 3, "the answer is unknown"),
    ],
)
def test_where_there_is_no_certificate_it_says_so_and_writes_none(file, options, status, why):
    result = gmorph("reduce", DETAILED, REDUCED, *options, "--certificate", file)
    assert result.exit_code == status
    assert "no certificate was written" in result.stderr and why in result.stderr
    assert not list(file.parent.iterdir())


def test_a_certificate_about_other_graphs_is_rejected(file):
    gmorph("reduce", REDUCED, DETAILED, "--certificate", file)
    for about in ([DETAILED, REDUCED], [REDUCED, DETAILED, "--exclude", "E"]):
        result = gmorph("verify", file, "--about", *about)
        assert result.exit_code == 1 and "is not the graph of" in result.stdout


def test_a_damaged_or_missing_file(file):
    with pytest.raises(InputError, match="no such certificate"):
        gmorph("verify", file)
    gmorph("reduce", REDUCED, DETAILED, "--certificate", file)
    whole = file.read_text()
    for text, why in ((whole[:-9], "cut short"), (whole.replace("sepi", "siso"), "altered")):
        file.write_text(text)
        result = gmorph("verify", file)
        assert result.exit_code == 1 and why in result.stdout and str(file) in result.stdout


def test_only_a_certificate_is_replaced(file):
    for _ in range(2):
        assert gmorph("reduce", DETAILED, REDUCED, "--certificate", file).exit_code == 0
    file.write_text("<sbml/>")
    assert gmorph("reduce", DETAILED, REDUCED, "--certificate", file).exit_code == 2
    assert file.read_text() == "<sbml/>"


def test_labels_that_only_look_alike_stay_apart(file, tmp_path):
    paths = tmp_path / "number.graphml", tmp_path / "text.graphml"
    for path, label in zip(paths, (1, "#1"), strict=True):
        graph = nx.DiGraph(["ab"])
        nx.set_node_attributes(graph, label, "label")
        nx.write_graphml(graph, path)
    assert gmorph("reduce", *paths, "--certificate", file).exit_code == 1
    assert gmorph("verify", file).exit_code == 0
