"""A run harms nothing that is not its own."""

import json
import shutil

import pytest

from gmorph.errors import GmorphError
from gmorph.repository.runs import layout
from gmorph.repository.workflow.definition import define_run
from tests.workflow.conftest import Repository


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def plant(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("mine")


@pytest.mark.parametrize(
    "name",
    [
        *("models.tsv", "pairs.tsv", "run.json", "report.html/index.html", "hierarchy.svg"),
        *("logs/report.log", "logs/search-1-2.log", "report-data/0123456789ab/a.js"),
        *("work/lock", "work/current", "work/config.json", layout.CLAIMS, "work", "logs", "store"),
    ],
)
def test_a_folder_where_something_would_be_lost_is_refused_untouched(chain, name):
    plant(chain.outdir, name)
    before = contents(chain.outdir)
    with pytest.raises(GmorphError, match="choose another folder") as refusal:
        chain.run()
    assert name.split("/")[0] in str(refusal.value) and "\n" not in str(refusal.value)
    assert contents(chain.outdir) == before


def test_the_command_refuses_in_one_line(chain, run_gmorph):
    plant(chain.outdir, "report.html", "pairs.tsv")
    before = contents(chain.outdir)
    done = run_gmorph("run", chain.models, "-o", chain.outdir)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "overwrite pairs.tsv and 1 more, which gmorph did not make" in done.stderr
    assert contents(chain.outdir) == before


def test_runs_leave_other_files_alone_and_claim_all_that_they_write(chain):
    mine = [
        *("work/run-1/batch-0.zip", "work/run-0123456789abcdef/notes", "work/run-me.sh"),
        *("logs/align-16S-reads.log", "store/audio/a.segment", "report-data/notes.txt", "my.tsv"),
        *(".partial-0123456789ab-notes.txt", "pairs.tsv"),
    ]
    plant(chain.outdir, *mine)
    chain.finish(text_tables=False)
    chain.run(text_tables=False, seed=1)
    assert {(chain.outdir / name).read_text() for name in mine} == {"mine"}
    with pytest.raises(GmorphError, match=r"overwrite pairs\.tsv,"):
        chain.run()

    shutil.rmtree(chain.outdir)
    work = chain.finish().work
    claims = json.loads((chain.outdir / layout.CLAIMS).read_text())["gmorph_files"]
    claimed = {path for name in (*claims, layout.CLAIMS) for path in chain.outdir.glob(name)}
    folders = work, chain.outdir / "store"
    written = {p for p in chain.outdir.rglob("*") if not any(map(p.is_relative_to, folders))}
    logs = set((chain.outdir / "logs").glob("*"))
    assert {path for path in written if path.is_file()} | logs <= claimed


def test_a_folder_stays_gmorphs_without_its_work_folder(chain):
    chain.finish()
    shutil.rmtree(chain.outdir / "work")
    assert chain.finish(text_tables=False).counts["yes"] == 3
    assert not (chain.outdir / "pairs.tsv").exists()
    shutil.rmtree(chain.outdir / "work")
    plant(chain.outdir, "pairs.tsv")
    chain.run(text_tables=False)
    assert (chain.outdir / "pairs.tsv").read_text() == "mine"


def test_listed_models_that_hold_the_folder_or_are_temporary_cause_no_rerun(chain):
    chain.outdir = chain.models / "out"
    for models in [str(chain.models)], list(map(str, chain.models.glob("*.xml"))):
        chain.run(models=models)
        chain.run(models=models)
        assert chain.jobs == []
    config = {"models": models, "outdir": chain.outdir}
    (chain.models / "long.xml").unlink()
    assert define_run(config, 2).work == chain.results().work


def test_the_results_of_a_newer_gmorph_are_left_alone(chain):
    chain.run()
    (chain.outdir / "store" / "graphs-2" / f"{0:016}-{0:012}.segment").write_bytes(
        b"gmorph segment 2\n"
    )
    with pytest.raises(GmorphError, match="newer gmorph"):
        chain.run(seed=1)
    assert (chain.outdir / "pairs.tsv").exists()


def test_a_name_that_a_run_did_not_come_to_write_is_the_users_again(chain):
    chain.run()
    plant(chain.outdir, "report.html")
    with pytest.raises(GmorphError, match=r"overwrite report\.html,"):
        chain.finish()


def test_work_files_are_never_models(chain, tmp_path):
    chain.outdir = chain.models / "first"
    chain.run()
    chain.outdir = chain.models
    assert chain.run().names == ["long", "middle", "short"]
    assert not chain.run().skipped and chain.jobs == []


def test_nothing_is_imported_from_the_folder_and_no_setting_is_taken_from_it(
    tmp_path, run_gmorph, monkeypatch
):
    (project := tmp_path / "project").mkdir()
    Repository(project).add("only", "A > B")
    # Python itself loads the others before it reaches gmorph.
    shadowed = {"random", "json", "socket", "numpy", "libsbml", "yaml", "click", "snakemake"}
    for name in shadowed:
        (project / f"{name}.py").write_text("open('imported', 'w')")
    plant(project, "profiles/default/config.yaml", "cluster/config.yaml")
    monkeypatch.setenv("SNAKEMAKE_PROFILE", str(project / "cluster"))
    monkeypatch.setenv("HOME", "/dev/null")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    done = run_gmorph("run", "models", "-o", ".", "--", "start", cwd=project)
    assert done.returncode == 0, done.stderr
    assert not (project / "imported").exists()
