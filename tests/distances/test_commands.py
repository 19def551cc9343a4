import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import gmorph
from gmorph.cli.main import cli
from gmorph.errors import SettingError
from gmorph.files.model import read_graph

EXAMPLES = Path(__file__).parents[2] / "examples"
DETAILED = EXAMPLES / "enzymes" / "michaelis_menten.xml"
REDUCED = EXAMPLES / "enzymes" / "michaelis_menten_reduced.xml"
SEIR = EXAMPLES / "epidemics" / "seir.xml"


def run(*arguments):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture
def arc_and_dots(tmp_path):
    (tmp_path / "arc.txt").write_text("a -> b\n")
    (tmp_path / "dots.txt").write_text("# directed\na\nb\n")
    return tmp_path / "arc.txt", tmp_path / "dots.txt"


def test_distance_prints_the_edit_script():
    text = run("distance", REDUCED, DETAILED)
    assert text.startswith("d_md = 3 (exact)\n")
    assert "split" in text or "insert" in text


def test_bounds_are_told_from_exact_values():
    assert "not exact" in run("distance", DETAILED, SEIR, "--timeout", 0)
    assert "not proved smallest" in run("union", DETAILED, SEIR, "--timeout", 0)


def test_distance_as_json():
    record = json.loads(run("distance", DETAILED, REDUCED, "--metric", "d", "--json"))
    assert (record["lower"], record["upper"], record["exact"]) == (5, 5, True)
    assert [len(mapping) for mapping in record["mappings"]] == [len(record["common"]["nodes"])] * 2


def test_infinite_distance(arc_and_dots):
    assert run("distance", *arc_and_dots, "--metric", "m").startswith("d_m = inf (exact)")
    record = json.loads(run("distance", *arc_and_dots, "--metric", "m", "--json"))
    assert record["infinite"] and record["upper"] is None


@pytest.mark.parametrize(("command", "same_as"), [("intersect", REDUCED), ("union", DETAILED)])
def test_written_graphs(command, same_as, tmp_path):
    files = [tmp_path / f"out.{suffix}" for suffix in ("xml", "graphml", "svg")]
    options = [word for file in files for word in ("-o", file)]
    assert json.loads(run(command, DETAILED, REDUCED, "--json", *options))["optimal"]
    for file in files[:2]:
        assert gmorph.distance(read_graph(file), read_graph(same_as)).upper == 0
    assert "<svg" in files[2].read_text()


@pytest.mark.parametrize(
    ("name", "message"),
    [("out.doc", "must end in"), ("absent/out.svg", "no folder"), ("out.xml", "needs species")],
)
def test_bad_outputs_are_refused(name, message, arc_and_dots, tmp_path):
    with pytest.raises(SettingError, match=message):
        run("union", *arc_and_dots, "-o", tmp_path / name)


def test_an_input_is_never_overwritten(tmp_path):
    (model := tmp_path / "model.xml").write_bytes(DETAILED.read_bytes())
    with pytest.raises(SettingError, match="one of the inputs"):
        run("intersect", model, REDUCED, "-o", model)
