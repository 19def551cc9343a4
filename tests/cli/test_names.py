"""No name in a file can steer the terminal."""

import networkx as nx
import pytest
from click.testing import CliRunner

from gmorph.cli.main import cli

NAME = "a\x9b2J\u202e\nb"


@pytest.mark.parametrize(
    "command",
    [
        "graph A",
        "graph M",
        "reduce A B",
        "reduce A B --all",
        "distance A B",
        "diff A B",
        "intersect A A",
        "union A B",
        "isomorphic B C",
        "homomorphisms A B",
        "roles A",
    ],
)
def test_control_characters_are_spelled_out(command, tmp_path):
    graphs = {
        "A": nx.DiGraph([("r", NAME), ("r", NAME + "2")]),
        "B": nx.DiGraph([("r", NAME)]),
        "C": nx.DiGraph([("r", "s")]),
        "M": nx.DiGraph([("r", NAME)]),
    }
    nx.set_node_attributes(graphs["M"], {"r": "reaction", NAME: "species"}, "label")
    files = {key: str(tmp_path / f"{key}.graphml") for key in graphs}
    for key, graph in graphs.items():
        nx.write_graphml(graph, files[key])
    words = [files.get(word, word) for word in command.split()]
    printed = CliRunner().invoke(cli, words, catch_exceptions=False).stdout
    assert r"a\x9b2J\u202e" in printed
    assert all(map(str.isprintable, printed.split("\n"))) and "\nb" not in printed


def test_so_are_those_in_an_error(run_gmorph):
    assert run_gmorph("graph", "\x1b[2J.xml").stderr == "error: \\x1b[2J.xml: no such file\n"
