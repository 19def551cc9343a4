"""What a run does for its size: the room it needs, and what it spares when models are added."""

import shutil
from types import SimpleNamespace

import pytest

from gmorph.errors import InputError
from gmorph.files.tables import read_tsv
from gmorph.repository.mappings import ranking
from gmorph.repository.models import extraction
from gmorph.repository.workflow import resources


def test_a_run_that_the_disk_will_not_hold_is_refused_with_nothing_lost(repository, monkeypatch):
    repository.add_random(5)
    repository.run()
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(InputError, match=r"5 models need about .* of disk, and it has [1-9].* kB$"):
        repository.run(seed=1)
    assert (repository.outdir / "pairs.tsv").exists()
    assert repository.results().counts["pairs"] == 20


def test_a_large_run_suggests_leaving_out_the_text_tables(repository, monkeypatch, capsys):
    monkeypatch.setattr(resources, "FILES_OF_A_LARGE_RUN", 3)
    monkeypatch.setattr(extraction, "FILES_OF_A_LARGE_RUN", 3)
    repository.add_random(12, size=5)
    rough = repository.run().status
    assert "--no-text-tables" in capsys.readouterr().err
    monkeypatch.undo()
    shutil.rmtree(repository.outdir)
    assert (repository.run().status == rough).all()
    assert "--no-text-tables" not in capsys.readouterr().err


def test_added_models_alone_are_read_and_get_their_share_of_the_budget(repository, monkeypatch):
    repository.add_random(40)
    before = repository.finish(budget=1000, distance_share=0, mapping_share=0)
    graphs = {name: list(before.graph(name).edges) for name in before.names}
    read, read_many = [], extraction.read_many
    monkeypatch.setattr(
        extraction, "read_many", lambda files, how: read.extend(files) or read_many(files, how)
    )
    repository.add("added", "Ras > Raf", "Raf > Mek")
    after = repository.run(budget=1000, distance_share=0, mapping_share=0)
    assert [file.name for file in read] == ["added"]
    assert {name: list(after.graph(name).edges) for name in graphs} == graphs
    assert 300 < after.seconds_for("pairs") < 600
    assert after.counts["unknown"] == 0


@pytest.mark.parametrize("text_tables", [True, False])
def test_reductions_beyond_the_ranking_are_still_listed(repository, monkeypatch, text_tables):
    def listed(**settings):
        repository.make("evidence", "--forceall", mapping_share=0, **settings)
        rows = read_tsv(repository.outdir / "reductions.tsv")
        return sorted(tuple(row.values()) for row in rows)

    repository.add_random(24, size=4)
    every = listed()
    monkeypatch.setattr(ranking, "MOST_RANKED", 0)
    found = listed(text_tables=text_tables)
    assert found == every if text_tables else set(found) < set(every)
