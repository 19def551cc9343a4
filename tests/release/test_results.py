"""Each release's result folder opens, verifies and resumes. Its settings and files remain."""

import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
import yaml

import gmorph
from tests.release.conftest import unpack

DEFAULTS = {
    **{"relation": "sepi", "constraints": {}, "engine": "native", "timeout": 60, "budget": 600},
    **{"distance_share": 0.1, "mapping_share": 0.05, "seed": 0, "shards": None, "metric": "md"},
    **{"reversible": "split", "modifiers": "both", "placeholders": "keep", "exclude": []},
}
COUNTS = {"models": 11, "skipped": 1, "classes": 10, "pairs": 110, "yes": 31, "no": 79}


@pytest.fixture(params=["0.1.0", "0.2.0"])
def release(request):
    return request.param


@pytest.fixture
def pristine(tmp_path_factory, release):
    return unpack(tmp_path_factory.mktemp("pristine"), release)


def launch(module, arguments):
    command = [sys.executable, "-m", module, *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done


def by_pair(rows, column):
    return {(row["source"], row["target"]): row[column] for row in rows}


def cells(rows):
    return {(row["model"], b): float(d) for row in rows for b, d in row.items() if b != "model"}


def assert_nothing_lost(old, new, table):
    for name, column in ("pairs.tsv", "status"), ("reductions.tsv", "target_species"):
        before, after = (by_pair(table(folder / name), column) for folder in (old, new))
        assert before.items() <= after.items()
    before, after = (by_pair(table(f / "reductions.tsv"), "best_mapping") for f in (old, new))
    assert {after[pair] for pair, best in before.items() if best == "yes"} == {"yes"}
    before, after = (table(folder / "reductions.tsv") for folder in (old, new))
    for column in {"chance_lower", "chance_upper"} & before[0].keys():
        known = {item for item in by_pair(before, column).items() if item[1]}
        assert known and known <= by_pair(after, column).items()
    for name in "distance.tsv", "distance_lower.tsv":  # all are exact
        assert cells(table(old / name)).items() <= cells(table(new / name)).items()


def assert_same_files(old, new, table):
    assert {file.name for file in old.iterdir()} <= {file.name for file in new.iterdir()}
    for file in old.glob("*.tsv"):
        if not file.name.startswith("distance"):
            columns = list(table(file)[0])
            assert list(table(new / file.name)[0])[: len(columns)] == columns
    before, after = (json.loads((folder / "run.json").read_text()) for folder in (old, new))
    assert before.keys() <= after.keys()
    for key in "versions", "settings", "counts", "distances", "evidence", "search":
        assert before[key].keys() <= after[key].keys()
    assert before["inputs"][0].keys() <= after["inputs"][0].keys()
    before, after = (nx.read_graphml(folder / "hierarchy.graphml") for folder in (old, new))
    assert before.graph.keys() <= after.graph.keys()
    assert before.nodes["seir"].keys() <= after.nodes["seir"].keys()
    assert before.edges["seirs", "seir"].keys() <= after.edges["seirs", "seir"].keys()


def test_the_folder_opens(released, table):
    from gmorph.repository.results import Results

    results = Results("results")
    assert results.counts.items() >= (COUNTS | {"unknown": 0}).items()
    assert results.settings["budget"] == 60 and results.relation == "sepi"
    assert [model.name for model in results.models] == results.names
    assert [skipped.name for skipped in results.skipped] == ["empty"]
    assert results.duplicates == [["autocatalysis", "sir"]]
    for row in table("results/pairs.tsv"):
        pair = row["source"], row["target"]
        assert results.decided_by(*pair) == row["decided_by"]
        if row["status"] == "yes":
            source, target = map(results.graph, pair)
            image = results.mapping(*pair)
            kept = source.subgraph(image).edges
            assert {(image[tail], image[head]) for tail, head in kept} == set(target.edges)


def test_the_folder_verifies_and_shows_its_mappings(shell):
    checked = shell("verify results --json")
    assert checked.status == 0
    assert checked.json().items() >= {"finished": True, "pairs": 110, "problems": []}.items()
    shown = shell("mapping results michaelis_menten michaelis_menten_reduced --json --draw m.svg")
    assert shown.json()["mapping"].items() >= {"E": "E", "S": "S", "P": "P"}.items()
    assert Path("m.svg").exists()


def test_verify_notices_damage(shell):
    (segment,) = Path("results/store").glob("answers-*/sepi/*.segment")
    content = bytearray(segment.read_bytes())
    content[40] ^= 1
    segment.write_bytes(content)
    assert shell("verify results").status == 1


def test_the_same_command_resumes(released_in_place, pristine, table, shell):
    launch("gmorph", "run models -o results --cores 1 --budget 60")
    assert_nothing_lost(pristine / "results", Path("results"), table)
    assert shell("verify results").status == 0


def test_stored_answers_need_no_search(released, pristine, table, shell):
    """With no budget, and one more file so that every result is made again."""
    Path("models/copy.xml").write_bytes(Path("models/epidemics/sir.xml").read_bytes())
    Path("settings.yaml").write_text(yaml.safe_dump(DEFAULTS | {"models": "models"}))
    launch("gmorph", "run -o results --config settings.yaml --cores 1 --budget 0 -- --forceall")
    assert_nothing_lost(pristine / "results", Path("results"), table)
    assert_same_files(pristine / "results", Path("results"), table)
    assert json.loads(Path("results/run.json").read_text())["counts"]["models"] == 12
    assert shell("verify results").status == 0


def test_the_config_file_keeps_its_defaults():
    clone = Path(gmorph.__file__).parent.parent
    config = yaml.safe_load((clone / "config" / "config.yaml").read_text())
    assert config.items() >= (DEFAULTS | {"models": None, "outdir": "results"}).items()
    assert (clone / "Snakefile").is_file()
    assert (clone / "workflow" / "profiles" / "slurm" / "config.yaml").is_file()


def test_the_workflow_is_a_module_that_takes_every_kind_of_setting(released):
    constraints = {"pin": {"S": "S"}, "keep": ["E"], "compatible": True, "connected": True}
    settings = {
        **{"models": "models", "outdir": "out/gmorph", "constraints": constraints},
        **{"relation": "siso", "engine": "cpsat", "metric": "d", "shards": 1, "exclude": ["P"]},
    }
    Path("Snakefile").write_text(f"""
from gmorph.repository.bundled import WORKFLOW

module hierarchy:
    snakefile: str(WORKFLOW / "Snakefile")
    config: {settings}

use rule * from hierarchy as gmorph_*
""")
    planned = launch("snakemake", "--cores 1 --dry-run out/gmorph/run.json")
    assert "out/gmorph/report.html" in planned.stdout + planned.stderr
