import json

import pytest

import gmorph
from gmorph.repository.near.view import NearReductions
from gmorph.repository.workflow.summary import closing_lines

CHAIN = ["glucose > hexose", "hexose > triose", "triose > pyruvate", "pyruvate > lactate"]


def searched(results):
    return sum(json.loads(done.read_text())["searched"] for done in results.work.glob("near/*"))


def test_a_run_lists_near_relatives_and_searches_each_once(repository):
    repository.add("plain", *CHAIN)
    repository.add("=feedback", "glucose pyruvate > hexose pyruvate", *CHAIN[1:], "lactate >")
    repository.add("stranger", "cyclin > kinase", "kinase > cyclin")
    results = repository.finish(budget=0)
    assert [row[:3] for row in results.near_reductions] == [
        ("=feedback", "plain", 1),
        ("plain", "=feedback", 2),
    ]
    assert results.near_reductions[0].description == "pyruvate dropped as a modifier of r0"
    assert "near reductions: 1 pair" in closing_lines(results.outdir)
    view = NearReductions(results)
    assert view.table["better"].tolist() == [True, False]
    direct = gmorph.find_near_reduction(results.graph("plain"), results.graph("=feedback"))
    assert view.of("plain", "=feedback") == direct and view.of("plain", "stranger") is None

    repository.add("upper", *CHAIN[:3])
    results = repository.make("near_table", budget=0)
    assert searched(results) == 4
    assert ("plain", "upper", 0, "") in results.near_reductions


def test_a_run_with_none_has_an_empty_table(repository):
    repository.add("only", *CHAIN)
    results = repository.make("near_table")
    assert results.near_reductions == [] and not len(NearReductions(results).table)
    (results.outdir / "near_reductions.tsv").unlink()
    with pytest.raises(gmorph.InputError, match=r"has no near_reductions\.tsv; repeat"):
        _ = gmorph.Results(results.outdir).near_reductions
