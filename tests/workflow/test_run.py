"""`gmorph run` and `snakemake` as users call them."""

import fcntl
import json
import re
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import pytest
import yaml

from benchmarks import kills
from benchmarks.running import ONLY_PAIRS, gmorph_command, searches, statuses

ROOT = Path(__file__).parents[2]
OUTPUTS = (
    *("models.tsv", "pairs.tsv", "duplicates.tsv", "distance.tsv", "distance_lower.tsv"),
    *("hierarchy.graphml", "hierarchy.dot", "hierarchy.svg", "report.html", "run.json"),
)


def module(name, *arguments, cwd=ROOT):
    command = [sys.executable, "-m", name, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=cwd, check=False)


def wait_for(condition, run):
    while not condition():
        assert run.poll() is None
        time.sleep(0.01)


def test_the_examples_from_a_clone(tmp_path, run_gmorph):
    outdir = tmp_path / "my résults"
    arguments = ("--cores", 2, "--directory", tmp_path, "--config", f"outdir={outdir}", "budget=60")
    done = module("snakemake", *arguments)
    assert done.returncode == 0, done.stderr
    assert " 0 unknown" in done.stdout
    assert [name for name in OUTPUTS if not (outdir / name).exists()] == []
    assert statuses(outdir)["michaelis_menten", "michaelis_menten_reduced"] == "yes"
    summary = json.loads((outdir / "run.json").read_text())
    assert (summary["format"], summary["settings"]["budget"]) == (1, 60)
    assert len(summary["inputs"]) == summary["counts"]["models"] >= 20
    assert run_gmorph("verify", outdir).returncode == 0

    written = (outdir / "run.json").stat().st_mtime_ns
    again = run_gmorph("run", "--example", "-o", outdir, "--budget", 60)
    assert (again.returncode, again.stdout, again.stderr) == (0, done.stdout, "")
    assert (outdir / "run.json").stat().st_mtime_ns == written


def test_a_killed_run_goes_on_and_a_live_one_is_left_alone(repository, run_gmorph):
    repository.add_random(14, size=4)
    undisturbed = statuses(repository.run().outdir)
    outdir = repository.outdir.with_name("out {1}, 'killed'")
    # CP-SAT is slow enough to be caught in the middle of a round.
    arguments = ("run", repository.models, "-o", outdir, "--engine", "cpsat", *ONLY_PAIRS)

    run = kills.start(gmorph_command(*arguments))
    wait_for((outdir / "work" / "current").exists, run)
    second = run_gmorph(*arguments)
    assert second.returncode == 2
    assert f"another run is using this folder (process {run.pid} " in second.stderr
    wait_for(lambda: searches(outdir), run)
    kills.kill(run, "kill -9 of every process")
    stored = set(searches(outdir))

    run = kills.start(gmorph_command(*arguments))
    wait_for((outdir / "logs" / "plan-1.log").exists, run)
    kills.kill(run, "Ctrl-C")
    assert run.returncode == 130

    assert run_gmorph(*arguments).returncode == 0
    assert list(kills.faults(outdir, stored, undisturbed)) == []


def test_a_folder_with_no_usable_model_is_a_clear_error(repository, run_gmorph):
    (repository.models / "page.xml").write_text("<html></html>")
    done = run_gmorph("run", repository.models, "-o", repository.outdir)
    assert (done.returncode, done.stdout) == (2, "")
    skipped, error = done.stderr.splitlines()
    assert "page.xml: is an HTML page" in skipped
    assert error.startswith(f"error: {repository.models}: holds no usable model")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "or --example"),
        (("absent",), "absent: no such file or folder"),
        (("--example", "--budget", "-1"), "bad setting budget"),
        (("--example", "--config", "absent.yaml"), "absent.yaml"),
    ],
)
def test_a_bad_command_is_refused_before_anything_is_written(
    tmp_path, run_gmorph, arguments, message
):
    done = run_gmorph("run", *arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert message in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_dry_run_copes_with_braces(tmp_path, run_gmorph):
    done = run_gmorph("run", "--example", "-o", "o{3}", "--", "--dry-run", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("setting", "message"), [("relation=iso", "bad setting relation"), ("outdir=o{3}", "braces")]
)
def test_snakemake_refuses_a_bad_setting(tmp_path, setting, message):
    done = module("snakemake", "--cores", 1, "--directory", tmp_path, "--config", setting)
    assert done.returncode == 1
    assert message in done.stderr
    assert "Traceback" not in done.stderr


MODULE = (
    "from gmorph.repository.bundled import WORKFLOW\n\n"
    "module hierarchy:\n"
    "    snakefile: str(WORKFLOW / 'Snakefile')\n"
    "    config: {'models': 'models', 'outdir': 'out'}\n\n"
    "use rule * from hierarchy as gmorph_*\n\n"
)
USERS_RULE = (
    "rule count:\n"
    "    input: 'out/pairs.tsv'\n"
    "    output: 'count.txt'\n"
    "    shell: 'grep -c yes {input} > {output}'\n\n"
)


def test_a_module_holds_its_folder_and_leaves_the_default_target_alone(repository, tmp_path):
    repository.add("long", "A > B", "B > C")
    repository.add("short", "A > B")
    (tmp_path / "Snakefile").write_text(MODULE + USERS_RULE)
    (tmp_path / "out" / "work").mkdir(parents=True)
    with (tmp_path / "out" / "work" / "lock").open("w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        refused = module("snakemake", "--cores", 2, cwd=tmp_path)
    assert refused.returncode
    assert "another run is using this folder" in refused.stderr
    assert "Traceback" not in refused.stderr

    done = module("snakemake", "--cores", 2, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "count.txt").read_text() == "1\n"
    assert not (tmp_path / "out" / "run.json").exists()


@pytest.mark.parametrize(
    ("text", "target"), [(USERS_RULE + MODULE, "count"), (MODULE, "gmorph_all")]
)
def test_a_module_is_the_default_target_only_with_no_other_rule(repository, tmp_path, text, target):
    repository.add("short", "A > B")
    (tmp_path / "Snakefile").write_text(text)
    done = module("snakemake", "--dry-run", cwd=tmp_path)
    assert re.findall(r"rule (count|gmorph_all):", done.stdout) == [target], done.stderr
    assert not (tmp_path / "out").exists()


def test_every_result_follows_the_models(chain):
    for number, name in enumerate(("models.tsv", "reductions.tsv", "neighbours.tsv")):
        chain.make(chain.outdir / name)
        chain.add(f"added{number}", "A > B", f"B > C{number}")
        chain.make(chain.outdir / name, "--rerun-triggers", "mtime")
        assert f"added{number}" in (chain.outdir / name).read_text()


MAKING_MODELS = """
from gmorph.repository.bundled import WORKFLOW

module hierarchy:
    snakefile: str(WORKFLOW / "Snakefile")
    config: {"models": expand("made/{name}.xml", name=["long", "short"]), "outdir": "out"}

use rule * from hierarchy as gmorph_*

rule copy:
    input: "out/pairs.tsv"
    output: "copy.tsv"
    run:
        shell("cp {input} {output}")

rule make:
    input: "models/{name}.xml"
    output: "made/{name}.xml"
    shell: "cp {input} {output}"
"""


def test_a_modules_models_may_come_from_the_users_rules(chain, tmp_path):
    (tmp_path / "Snakefile").write_text(MAKING_MODELS)

    def copied():
        done = module("snakemake", "--cores", 2, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return (tmp_path / "copy.tsv").read_text(), "Nothing to be done" in done.stderr

    assert "long\tshort\tyes" in copied()[0]
    assert copied()[1]
    chain.add("short", "A + B + C + D + E > F")
    assert "long\tshort\tno" in copied()[0]


def test_cores_cap_snakemakes_own_options(chain, run_gmorph):
    more = ("--", "start", "--jobs", 8, "--cores", 8)
    assert run_gmorph("run", chain.models, "-o", chain.outdir, "-c", 1, *more).returncode == 0
    assert chain.results().shards == 1


def test_the_last_failure_is_shown_and_every_failure_is_logged(chain, run_gmorph):
    (chain.models / "long.xml").write_text("<html></html>")
    options = ("--keep", "Z", "--", "collate", "--retries", 1)
    done = run_gmorph("run", chain.models, "-o", chain.outdir, *options)
    assert done.returncode == 2 and "Z" in done.stderr.splitlines()[-1]
    log = (chain.outdir / "logs" / "run.log").read_text()
    assert (log.count("failed: collate"), log.count("is an HTML page")) == (2, 2)


def test_snakemakes_config_file_may_name_nitric_oxide(repository, tmp_path):
    repository.add("model", "A + NO > B")
    (tmp_path / "c.yaml").write_text("models: models\noutdir: out\nexclude: [NO]\n")
    options = ("--cores", 1, "--directory", tmp_path, "--configfile", tmp_path / "c.yaml")
    done = module("snakemake", "collate", *options)
    assert done.returncode == 0, done.stderr
    assert set(repository.results().graph("model")) == {"A", "B", "r0"}


def test_the_workflow_lints_where_gmorph_is_not_installed(tmp_path):
    hidden = "import sys; sys.modules['gmorph'] = None; from snakemake.cli import main; main()"
    command = [sys.executable, "-c", hidden, "--directory", tmp_path]
    options = {"cwd": ROOT, "capture_output": True, "text": True, "check": False}
    linted = subprocess.run([*command, "--lint"], **options)
    assert linted.returncode == 0, linted.stderr
    assert "install gmorph" in subprocess.run([*command, "--cores", "1"], **options).stderr


def test_the_workflow_meets_the_catalogs_rules(tmp_path):
    for done in (
        module("snakemake", "--lint", "--directory", tmp_path),
        module("snakefmt", "--check", "Snakefile", "workflow"),
    ):
        assert done.returncode == 0, done.stderr
    assert (ROOT / "config" / "README.md").exists()
    assert (ROOT / ".snakemake-workflow-catalog.yml").exists()


def test_the_conda_environment_has_the_packages_dependencies():
    environment = yaml.safe_load((ROOT / "workflow" / "envs" / "gmorph.yaml").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert sorted(environment["dependencies"][-1]["pip"]) == sorted(project["dependencies"])
