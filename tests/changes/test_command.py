import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import gmorph
from gmorph.alignment.changes.api import diff_aligned
from gmorph.alignment.network import Network
from gmorph.alignment.result import Alignment
from gmorph.cli.commands.diff import command
from gmorph.report.diff.terminal import diff_lines
from tests.changes.models import compared, document, written
from tests.conftest import ROOT
from tests.files.sbml_text import EXAMPLES

OLD = "parameter k 1\nr1: A -> B; k * A\nr2: B -> C; k * B\nr3: C -> D; k * C"
NEW = OLD.replace("B -> C; k * B", "B -> C {E}; k * B * E")


def run(*arguments, **options):
    return CliRunner(**options).invoke(command, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def pair(tmp_path):
    return written(tmp_path / "old.xml", OLD), written(tmp_path / "new.xml", NEW)


def test_the_summary_comes_first_and_what_is_unchanged_stays_out(pair):
    result = run(*pair, "--label", "old", "--label", "new")
    assert result.exit_code == 1
    assert result.stdout.splitlines()[:-2] == [
        "--- A old  m: 4 species, 3 reactions",
        "+++ B new  m: 5 species, 3 reactions",
        "",
        "A is a pure reduction of B: deleting alone gives its network.",
        "  Species    1 added, 4 the same",
        "  Reactions  1 changed, 2 the same",
        "  Rate laws  1 changed",
        "",
        "Species",
        "+ E",
        "",
        "Reactions",
        "~ r2",
        "    gained modifier E",
        "    - B → C",
        "    + B → C {E}",
        "",
        "Rate laws",
        "~ r2",
        "    - k * B",
        "    + k * B * E",
    ]
    assert "gained" not in run(*pair, "--summary").stdout
    assert re.search(r"\n  r3 +r3 +same id", run(*pair, "--pairs").stdout)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("B -> C", "2 B -> C", "reaction r2: stoichiometry of B 1 → 2"),
        ("B -> C", "B <-> C", "reaction r2: became reversible"),
        ("B -> C", "B + A -> C", "reaction r2: gained reactant A"),
        ("B -> C", "B -> C + 2 D", "reaction r2: gained product 2 D"),
        ("r2", "step", "reaction r2: renamed to step"),
        ("r3", "r4: D -> A\nr3", "reaction r4 added: D → A"),
        ("r1", "species D out 1\nr1", "species D: moved from cell to out"),
    ],
)
def test_wording(tmp_path, old, new, expected):
    assert str(compared(tmp_path, OLD, OLD.replace(old, new)).changes[0]) == expected


def test_a_mechanism_merges_into_its_lumped_form():
    files = (EXAMPLES / "enzymes" / f"michaelis_menten{end}.xml" for end in ("", "_reduced"))
    text = run(*files).stdout
    assert "B is a pure reduction of A: deleting and merging" in text
    assert re.search(r"^> .* merged into catalysis", text, re.MULTILINE)


def test_a_reduction_but_for_a_modifier(tmp_path):
    old = written(tmp_path / "a.xml", "bind: S + E <-> ES\nrelease: ES -> E + P\nmake: I -> S")
    text = run(old, written(tmp_path / "b.xml", "convert: S -> P {E I}\nmake: I -> S")).stdout
    assert "B is a reduction of A, apart from 1 added modifier." in text
    assert "- ES  an intermediate of convert" in text


def test_new_stoichiometry_is_no_pure_reduction(pair):
    written(pair[1], NEW.replace("A -> B", "2 A -> B"))
    assert "A is a reduction of B, apart from stoichiometry changes." in run(*pair).stdout


def test_no_change(pair, tmp_path):
    result = run(pair[0], pair[0])
    assert (result.exit_code, result.stdout.splitlines()[3]) == (0, "No change.")
    retuned = written(tmp_path / "retuned.xml", OLD.replace("k 1", "k 2"))
    assert "The network is the same." in run(pair[0], retuned).stdout
    result = run(pair[0], retuned, "--network-only")
    assert result.exit_code == 0
    assert "Only the networks were compared" in result.stdout


def test_json(pair):
    record = json.loads(run(*pair, "--json").stdout)
    assert record["summary"]["species"] == {"added": 1, "unchanged": 4}
    assert (record["only_a"], record["only_b"], record["reduction"]) == ([], ["E"], "b to a")
    assert "same id" in record["evidence"][record["pairs"].index(["A", "A"])]
    assert record["changes"][1] == {
        "subject": "reaction",
        "kind": "gained",
        "a": ["r2"],
        "b": ["r2"],
        "before": None,
        "after": {"modifier": {"E": 1}},
        "text": "reaction r2: gained modifier E",
    }


def test_pins(pair):
    record = json.loads(run(*pair, "--json", "--pin", "D=E", "--pin", "D=D").stdout)
    assert "species D: split into E, D" in [change["text"] for change in record["changes"]]
    with pytest.raises(gmorph.SettingError, match="'X'"):
        run(*pair, "--pin", "X=E")


def test_colour(pair):
    assert "\x1b[" not in run(*pair).stdout
    assert "\x1b[32m+ E" in run(*pair, "--color", "always").stdout
    assert "\x1b[" in run(*pair, env={"GIT_PAGER_IN_USE": "true", "NO_COLOR": ""}).stdout
    assert "\x1b[" not in run(*pair, env={"GIT_PAGER_IN_USE": "true", "NO_COLOR": "1"}).stdout


def test_names_cannot_steer_the_terminal(pair, tmp_path):
    model = document(NEW)
    model.getModel().getSpecies("E").setName("\x9b2J\u202e激")
    named = written(tmp_path / "named.xml", model)
    assert r"+ E (\x9b2J\u202e激)" in run(pair[0], named).stdout
    assert "    + B -> C {E}" in run(pair[0], named, charset="cp1252").stdout


def test_long_lists_and_a_timeout_are_owned_up_to(pair):
    a, b = (Network(gmorph.read_model(path)) for path in pair)
    result = diff_aligned(a, b, Alignment((), tuple(a.graph), tuple(b.graph), {}, 0, True))
    text = "\n".join(diff_lines(result, ("a", "b"), 80, most=2))
    assert "and 3 more (see --all)" in text
    assert "Time ran out" in text


def test_inferred_reactions_are_marked(tmp_path):
    rules = "species A cell 1\nspecies B cell 0\nrate A -2 * A\nrate B 2 * A"
    files = written(tmp_path / "a.xml", rules), written(tmp_path / "b.xml", rules + " - B")
    text = run(*files).stdout
    assert re.search(r"^\+ .*\[inferred\]  B → ∅", text, re.MULTILINE)
    assert "dB/dt = 2 * A - B" in text


@pytest.mark.parametrize("timeout", [-1, float("nan"), "1"])
def test_a_senseless_timeout(pair, timeout):
    with pytest.raises(gmorph.SettingError):
        gmorph.diff(*map(gmorph.read_model, pair), timeout)


def test_the_page_cannot_replace_an_input(pair):
    with pytest.raises(gmorph.SettingError, match="one of the inputs"):
        run(*pair, "--html", pair[1])


def test_an_unreadable_file(pair, run_gmorph):
    pair[1].write_text("<html>Not found</html>")
    result = run_gmorph("diff", *pair)
    assert (result.returncode, result.stdout) == (2, "")
    assert re.fullmatch(rf"error: {re.escape(str(pair[1]))}: .*not SBML.*\n", result.stderr)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_git_recipe_in_the_docs(tmp_path):
    page = (ROOT / "docs" / "diff.md").read_text(encoding="utf-8")
    recipe = re.search(r"## With git\n.*?```sh\n(.*?)```", page, re.DOTALL)[1]
    written(tmp_path / "my model.xml", OLD)
    written(tmp_path / "next", NEW)
    script = f"""set -e
        git init -q
        {recipe}
        git add "my model.xml"
        git diff --cached
        mv next "my model.xml"
        git difftool -y -t gmorph"""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {k: v for k, v in os.environ.items() if not k.startswith("GIT_")}
    environment |= {"PATH": path, "GIT_CONFIG_GLOBAL": os.devnull}
    done = subprocess.run(
        ["sh", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert "+++ B b/my model.xml" in done.stdout
    assert "Reactions  3 added" in done.stdout
    assert "gained modifier E" in done.stdout
