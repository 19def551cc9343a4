import json
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest
from click.testing import CliRunner

from gmorph.cli.commands.reduce import command
from tests.conftest import ROOT

DETAILED = ROOT / "examples" / "enzymes" / "michaelis_menten.xml"
REDUCED = DETAILED.with_stem("michaelis_menten_reduced")


def reduce(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)


def answer(*arguments):
    result = reduce(*arguments, "--json")
    return result.exit_code, json.loads(result.stdout)


@pytest.fixture
def edge_lists(tmp_path):
    def write(*graphs):
        paths = [tmp_path / f"graph{number}.edges" for number in range(len(graphs))]
        for graph, path in zip(graphs, paths, strict=True):
            nx.write_edgelist(graph, path, data=False)
        return paths

    return write


@pytest.fixture
def hard_pair(edge_lists):
    return edge_lists(nx.gnp_random_graph(150, 0.1, 1, True), nx.gnp_random_graph(40, 0.2, 2, True))


@pytest.mark.parametrize("engine", ["native", "cpsat"])
def test_a_yes_has_its_mapping_and_operations(engine):
    status, record = answer(DETAILED, REDUCED, "--engine", engine)
    assert (status, record["status"]) == (0, "yes")
    assert [record["mapping"][species] for species in "ESP"] == list("ESP")
    assert {"operation": "delete", "vertex": "ES"} in record["operations"]
    text = reduce(DETAILED, REDUCED, "--engine", engine).stdout
    assert text.startswith("yes")
    assert "  S -> S\n" in text
    assert "  delete ES\n" in text


def test_a_no_is_explained():
    status, record = answer(REDUCED, DETAILED)
    assert (status, record["status"], record["mapping"]) == (1, "no", None)
    assert record["reason"]
    assert f"reason: {record['reason']}" in reduce(REDUCED, DETAILED).stdout


def test_a_timeout_is_unknown_and_lists_nothing_as_complete(hard_pair):
    status, record = answer(*hard_pair, "--timeout", 0.01, "--all")
    assert (status, record["status"], record["complete"]) == (3, "unknown", False)


def test_constraints_and_relations_change_the_answer():
    assert answer(DETAILED, REDUCED, "--pin", "S=S", "--connected", "--compatible")[0] == 0
    assert answer(DETAILED, REDUCED, "--pin", "P=S")[0] == 1
    assert "ES" in answer(DETAILED, REDUCED, "--keep", "ES")[1]["mapping"]
    assert answer(DETAILED, REDUCED, "--relation", "role")[0] == 1
    assert answer(DETAILED, DETAILED, "--relation", "role")[0] == 0


def test_all_lists_each_mapping_once_up_to_the_limit(edge_lists):
    pair = edge_lists(nx.DiGraph(["ab", "ac"]), nx.DiGraph(["xy"]))
    for limit, count, complete in ((0, 3, True), (3, 3, True), (2, 2, False)):
        _, record = answer(*pair, "--all", "--limit", limit)
        assert len({frozenset(mapping) for mapping in record["mappings"]}) == count
        assert (len(record["mappings"]), record["complete"]) == (count, complete)
    cut = reduce(*pair, "--limit", 2)
    assert len(cut.stdout.splitlines()) == 3
    assert "more than 2" in cut.stderr


def test_draw_writes_a_picture_only_for_a_yes(tmp_path):
    picture = tmp_path / "reduction.svg"
    assert "not drawn" in reduce(REDUCED, DETAILED, "--draw", picture).stderr
    assert not picture.exists()
    assert reduce(DETAILED, REDUCED, "--draw", picture).exit_code == 0
    assert "<svg" in picture.read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--pin", "S"], "SOURCE=TARGET"),
        (["--pin", "S=S", "--pin", "S=P"], "pinned to two"),
        (["--draw", "absent/a.svg"], "no folder"),
    ],
)
def test_bad_options_exit_with_2(options, message):
    result = reduce(DETAILED, REDUCED, *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_a_missing_file_exits_with_2(run_gmorph):
    result = run_gmorph("reduce", DETAILED, "absent.xml")
    assert (result.returncode, result.stdout) == (2, "")
    assert "absent.xml" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_plain_reduce_loads_no_heavy_library():
    script = (
        "import sys; from gmorph.cli.commands.reduce import command\n"
        "try: command(sys.argv[1:])\n"
        "finally: print(*sys.modules)"
    )
    arguments = [sys.executable, "-c", script, DETAILED, REDUCED]
    loaded = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.split()
    assert {"ortools", "matplotlib", "snakemake", "igraph", "scipy.optimize"}.isdisjoint(loaded)


def test_ctrl_c_ends_an_endless_listing(edge_lists):
    pair = edge_lists(nx.path_graph(60, nx.DiGraph), nx.DiGraph(["xy"]))
    arguments = [sys.executable, "-m", "gmorph", "reduce", *pair, "--limit=0", "--timeout=inf"]
    with subprocess.Popen(
        arguments,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        assert process.stdout.readline().startswith("yes")
        time.sleep(0.1)
        process.send_signal(signal.SIGINT)
        _, errors = process.communicate(timeout=60)
    assert (process.returncode, errors.split()[-1]) == (130, "interrupted")


def test_near_adds_exceptions_and_leaves_the_answer():
    pair = [ROOT / "examples" / "epidemics" / f"{name}.xml" for name in ("sir", "sirs")]
    status, record = answer(*pair, "--near")
    assert (status, record["status"], record["near"]["near"]) == (1, "no", True)
    assert [exception["added"] for exception in record["near"]["exceptions"]] == [["waning"]]
    assert "1 exception:\n  reaction waning added" in reduce(*pair, "--near").stdout
