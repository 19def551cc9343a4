"""A starved run and then a generous one give what the generous one gives in a new folder."""

import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from benchmarks.running import searches
from gmorph.errors import InputError
from gmorph.files import batch
from gmorph.files.tables import read_tsv
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.models import extraction
from gmorph.repository.pairs import rounds
from gmorph.repository.pairs.solver import Solver
from gmorph.repository.relatives import jobs
from gmorph.repository.runs.versions import method_versions
from gmorph.repository.store.collection import decode
from gmorph.repository.store.segments import SegmentReader
from gmorph.repository.verification import Verification
from gmorph.repository.workflow import definition, start, summary
from gmorph.search.problem import Decision

ACIDS = ["citrate", "isocitrate", "oxoglutarate", "succinate", "fumarate", "malate"]
RING = [f"{ACIDS[n - 1]} > {ACIDS[n]}" for n in range(6)]
TABLES = ("models.tsv", "reductions.tsv", "relatives.tsv", "distance.tsv", "distance_lower.tsv")
TARGETS = ("conclude", "evidence", "relatives_table", "distance_tables")


@pytest.fixture
def rings(repository):
    repository.add("ring", *RING)
    repository.add("tailed", "Start > oxoglutarate", *RING, "malate > Waste")
    repository.add("cut", *RING[2:5])
    repository.add("fork", "malate > citrate + isocitrate", "citrate + isocitrate > oxoglutarate")
    return repository


def tables(repository, **settings):
    results = repository.make(*TARGETS, **settings)
    with np.load(results.file("screen")) as screen:
        found = {"status": results.status.tolist(), "invariants": screen["profiles"].tolist()}
    return found | {name: (repository.outdir / name).read_text() for name in TABLES}


def records(repository):
    """How many each folder of the store has."""
    counts = Counter()
    for folder in {path.parent for path in (repository.outdir / "store").rglob("*.segment")}:
        for *_, payload in SegmentReader(folder).new_frames():
            columns = decode(payload)
            kind = folder.relative_to(repository.outdir).parts[1].rpartition("-")[0]
            counts[kind] += len(columns[next(iter(columns))])
    return counts


def change_versions(monkeypatch, *kinds):
    changed = method_versions() | dict.fromkeys(("run", *kinds), "changed")
    for module in definition, start:
        monkeypatch.setattr(module, "method_versions", lambda: changed)


def hard_pairs(patch):
    patch.setattr(rounds, "has_batches", lambda _: False)
    patch.setattr(Solver, "decide", lambda *_: Decision("unknown"))


def starve_invariants(patch):
    patch.setattr(extraction, "FILES_OF_A_LARGE_RUN", 1)
    patch.setattr(
        extraction, "profile", lambda graph, _, full=extraction.profile: loose(full(graph))
    )


def loose(profile):
    return np.array([0 * profile[0], profile[1]])


STARVED = {
    "answers": ({"timeout": 0.05}, hard_pairs),
    "distances": ({"distance_share": 0}, None),
    "mappings": ({"timeout": 1e-6}, None),
    "chances": ({"timeout": 0.002}, None),
    "alignments": ({}, lambda patch: patch.setattr(jobs, "SECONDS_PER_PAIR", 1e-9)),
    "invariants": ({}, starve_invariants),
}


@pytest.mark.parametrize("kind", STARVED)
def test_each_kind_of_record_catches_up(rings, monkeypatch, kind):
    settings, starve = STARVED[kind]
    if kind == "mappings":
        rings.run()
    with monkeypatch.context() as patch:
        if starve:
            starve(patch)
        starved = tables(rings, **settings)
    before, caught_up = records(rings), tables(rings, timeout=120)
    assert records(rings)[kind] > before[kind] and caught_up != starved
    shutil.rmtree(rings.outdir)
    assert caught_up == tables(rings, timeout=120)


def test_more_of_everything_repeats_nothing_that_is_finished(rings, monkeypatch):
    before, counts = tables(rings), records(rings)
    change_versions(monkeypatch, "pairs", "distances", "chances")
    assert tables(rings, timeout=200, budget=2000, cores=3) == before
    assert set(records(rings) - counts) == {"efforts"}


def test_a_changed_method_makes_its_invariants_alignments_and_best_mappings_again(
    rings, monkeypatch
):
    before, counts = tables(rings), records(rings)
    change_versions(monkeypatch, "invariants", "relatives", "mappings")
    assert tables(rings) == before
    assert set(records(rings) - counts) == {
        "efforts",
        "invariants",
        "features",
        "alignments",
        "mappings",
    }


def test_open_pairs_are_retried_by_a_changed_method_and_not_by_the_same(chain, monkeypatch):
    with monkeypatch.context() as patch:
        hard_pairs(patch)
        assert chain.run(timeout=1).counts["unknown"] == 3
    assert chain.make("conclude", "--forceall", timeout=1).counts["unknown"] == 3
    change_versions(monkeypatch, "pairs")
    assert chain.run(timeout=1).counts["unknown"] == 0


def test_more_cores_retry_open_pairs_and_fewer_do_not(repository, monkeypatch):
    repository.add_random(12)
    hard_pairs(monkeypatch)
    monkeypatch.setattr(rounds.schedule, "MAX_ROUNDS", 1)
    repository.run(cores=1, budget=20)
    before = searches(repository.outdir)
    assert repository.run(cores=4, budget=20).shards == 4
    assert len(searches(repository.outdir)) > len(before)
    assert repository.run(cores=2, budget=20).shards == 4 and repository.jobs == []


def test_more_cores_leave_a_run_with_nothing_open_as_it_is(chain):
    chain.finish(cores=1)
    chain.finish(cores=2)
    assert chain.jobs == []


def test_a_file_whose_reader_was_killed_is_read_by_the_same_command(chain, monkeypatch):
    read, asked = batch._Child.read, []

    def killed(child, file, *arguments):
        if file.name == "middle":
            child._process.kill()
        return read(child, file, *arguments)

    monkeypatch.setattr(batch._Child, "read", killed)
    assert "killed" in chain.run().skipped[0].reason
    monkeypatch.setattr(batch._Child, "read", lambda *a: asked.append(a[1].name) or read(*a))
    assert chain.run().counts["yes"] == 3 and asked == ["middle"]
    assert not chain.run().skipped and chain.jobs == []


def test_a_mapping_that_was_never_searched_for_is_not_called_weak(repository):
    repository.add("long", "Ras > Raf", "Raf > Mek", "Mek > Erk", "Erk > Rsk", "Rsk > Fos")
    for first, second, third in (("Ras", "Raf", "Mek"), ("Mek", "Erk", "Rsk")):
        repository.add(first, f"{first} > {second}", f"{second} > {third}")

    def rows(**settings):
        repository.finish(**settings)
        table = read_tsv(repository.outdir / "reductions.tsv")
        return {row["target"]: row for row in table if row["source"] == "long"}

    unsearched = rows(mapping_share=0)
    assert "unknown" in (verdicts := {row["strong"] for row in unsearched.values()})
    assert "no" not in verdicts
    assert (
        " unknown (a larger budget goes on"
        in summary.closing_lines(repository.outdir).split("\n")[3]
    )
    assert "may be strong" in (repository.outdir / "hierarchy.svg").read_text()
    for target, row in rows().items():
        assert row["strong"] == "yes"
        assert row["score"] == row["score_upper"] == unsearched[target]["score_upper"]
    assert not Evidence(repository.results()).ranking["may_be_strong"].any()


@pytest.mark.parametrize("folder", ["graphs", "invariants", "key-lists", "answers", "mappings"])
def test_the_same_command_reports_damage_and_mends_it(rings, capsys, folder):
    before = tables(rings)
    segment = next((rings.outdir / "store").glob(f"{folder}-*/**/*.segment"))
    content = bytearray(segment.read_bytes())
    content[19] ^= 1  # in the first frame's length
    segment.write_bytes(content)
    assert any(f"{segment} is damaged" in line for line in Verification(rings.results()).problems)
    assert tables(rings) == before
    assert f"warning: {segment.with_suffix('.damaged')} was damaged" in capsys.readouterr().err
    assert Verification(rings.results()).problems == []


@pytest.mark.parametrize("lose", [Path.unlink, lambda path: path.write_text("junk")])
@pytest.mark.parametrize("name", ["batch-0.zip", "models.json", "answers/class-status.npy"])
def test_a_lost_work_file_is_named_with_its_remedy(chain, name, lose):
    lose(chain.finish(distance_share=0).work / name)
    with pytest.raises(InputError, match=r"missing or damaged; .* --forceall"):
        chain.results().mapping("long", "short")
