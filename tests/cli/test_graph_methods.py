import doctest
import json
import pkgutil
import re
import shlex
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

from gmorph.cli.main import cli
from gmorph.errors import InputError

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "graph-methods.md"
SIR = "examples/epidemics/sir.xml"


@pytest.fixture(autouse=True)
def like_a_clone(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)


def answer(line):
    result = run(f"{line} --json")
    return result.exit_code, json.loads(result.stdout)


def write(**graphs):
    for name, graph in graphs.items():
        nx.write_graphml(graph, f"{name}.graphml")


def blocks(language):
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", PAGE.read_text(), re.DOTALL))


def test_the_pages_commands_print_what_it_shows():
    examples = re.findall(r"^\$ (.*)\n((?:[^$\n].*\n)*)", blocks("console"), re.MULTILINE)
    assert len(examples) > 5
    for line, shown in examples:
        if line.startswith("gmorph "):
            assert run(line.removeprefix("gmorph ")).stdout == shown
        else:
            subprocess.run(line, shell=True, check=True)


def test_the_pages_python_runs():
    examples = doctest.DocTestParser().get_doctest(blocks("pycon"), {}, PAGE.name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("page", [PAGE, ROOT / "docs" / "internals" / "architecture.md"])
def test_the_page_names_code_that_exists(page):
    names = re.findall(r"`(gmorph(?:\.\w+)+)`", page.read_text())
    assert names and all(callable(pkgutil.resolve_name(name)) for name in names)


def test_isomorphic_does_not_trust_equal_sequences():
    write(
        a=nx.DiGraph(["01", "12", "13", "20", "30"]), b=nx.DiGraph(["01", "02", "13", "21", "30"])
    )
    status, found = answer("isomorphic a.graphml b.graphml")
    assert (status, found["decided_by"], found["equal_levels"]) == (1, "exact test", 3)


def test_isomorphic_falls_back_at_the_size_limit():
    status, found = answer(f"isomorphic {SIR} examples/epidemics/autocatalysis.xml --limit 6")
    assert (status, found["reached_limit"], found["mapping"]["infectious"]) == (0, True, "B")


def test_isomorphic_can_count_stoichiometry():
    write(a=nx.DiGraph(["ab"]), b=nx.DiGraph([("x", "y", {"stoichiometry": 2})]))
    assert answer("isomorphic a.graphml b.graphml")[1]["mapping"] == {"a": "x", "b": "y"}
    assert answer("isomorphic a.graphml b.graphml --stoichiometry")[1]["level"] == 1


def test_homomorphisms_say_whether_the_list_is_complete():
    write(edge=nx.path_graph(2), triangle=nx.cycle_graph(3))
    pair = "homomorphisms edge.graphml triangle.graphml"
    assert answer(f"{pair} --count") == (0, {"status": "yes", "count": 6, "complete": True})
    assert answer(f"{pair} --limit 6")[1]["complete"]
    assert "more than 5" in run(f"{pair} --limit 5").stderr
    assert len(answer(f"{pair} --limit 5")[1]["mappings"]) == 5
    assert answer(f"{pair} --timeout 0")[0] == 3
    assert answer("homomorphisms triangle.graphml edge.graphml")[0] == 1


def test_a_pattern_without_labels_draws_a_warning():
    write(edge=nx.DiGraph(["ab"]))
    with pytest.warns(UserWarning, match="no label"):
        assert run(f"homomorphisms edge.graphml {SIR}").exit_code == 1


def test_roles_onto_a_role_graph():
    write(odd=nx.path_graph(5), even=nx.path_graph(4), roles=nx.Graph(["ab", "bc"]))
    assert run("roles odd.graphml roles.graphml").stdout == "a: 0, 4\nb: 1, 3\nc: 2\n"
    assert answer("roles even.graphml roles.graphml") == (1, {"status": "no", "mapping": None})
    assert answer("roles odd.graphml roles.graphml --timeout 0")[0] == 3
    assert answer("reduce odd.graphml roles.graphml --relation role")[1]["status"] == "yes"


def test_a_catalogue_brings_its_convention():
    model = "examples/enzymes/michaelis_menten.xml"
    run(f"catalog build {model} --exclude E")
    status, found = answer(f"catalog find {model}")
    assert status == 0
    assert "E" not in found["matches"][0]["renaming"]
    assert answer(f"catalog find {SIR}") == (1, {"matches": []})


def test_build_does_not_write_over_another_file():
    Path("catalog.json").write_text("{}")
    with pytest.raises(InputError, match="not a catalogue"):
        run(f"catalog build {SIR}")
    assert Path("catalog.json").read_text() == "{}"
