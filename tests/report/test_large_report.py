"""The report of a run that is too large for one file, made by lowering the limits."""

import re
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.browser import opened, settle
from gmorph.report import clustered, scale
from gmorph.report.blocks import index
from gmorph.report.blocks.graphs import Graphs
from gmorph.report.document import write_report
from gmorph.report.pictures.heatmap import write_heatmap
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import STATUS_NAMES
from tests.report.browsing import listed, search, visit

# Asks each model's own block for its row and its column.
ANSWERS = """async (at) => {
  const [{ models }, links] = await Promise.all([import("data.js"), import("links.js")]);
  for (const model of models) delete model.bits, delete model.links;
  await links.load([models[at]]);
  const answer = (...pair) => [links.statusOf(...pair), links.isDirect(...pair)];
  return models.map((other) => [...answer(models[at], other), ...answer(other, models[at])]);
}"""


@pytest.fixture
def results(undecided_results, monkeypatch):
    """As in a large run, only some reductions are ranked."""
    ranking = Evidence(undecided_results).ranking
    monkeypatch.setattr(Evidence, "ranking", ranking[ranking["strong"]])
    monkeypatch.setattr(scale, "MOST_MODELS_SHOWN_WHOLE", 10)
    monkeypatch.setattr(clustered, "_SAMPLE", 6)
    monkeypatch.setattr(index, "_MODELS_ON_A_PAGE", 5)
    return undecided_results


@pytest.fixture
def report(results):
    path = results.outdir / "my #1 report.html"
    write_report(results, path)
    return path


def data_of(report):
    return report.with_name(f"{report.stem}-data")


def test_every_answer_and_model_can_be_reached(browser, results, report):
    count, class_of = len(results.models), results.class_of
    arrows = set(map(tuple, results.hasse.edges.tolist()))

    def answer(source, target):
        direct = (class_of[source], class_of[target]) in arrows
        return [STATUS_NAMES[results.status[source, target]], direct]

    with opened(browser, report) as page:
        visit(page, scope="all")
        drawn = page.locator(".box:not(.guest) .model").count()
        while (turn := page.get_by_role("button", name="Next page")).is_enabled():
            turn.click()
            settle(page)
            drawn += page.locator(".box:not(.guest) .model").count()
        assert drawn == count

        search(page, "SIR")
        expect(page.locator(".box:not(.guest) .model.selected")).to_be_in_viewport()
        assert "michaelis_menten_reduced" in listed(page, "Children")
        expect(page.locator("section[aria-label='Children']")).to_contain_text("80% kept")
        visit(page, view="pair", source="michaelis_menten", target="michaelis_menten_reduced")
        expect(page.locator(".vertex.deleted")).to_have_count(2)

        for at in range(count):
            expected = [answer(at, other) + answer(other, at) for other in range(count)]
            assert page.evaluate(ANSWERS, at) == expected


def test_the_heatmaps_are_of_a_stated_sample(browser, results, report):
    sample = f"a sample of 6 of {len(results.models)} models"
    write_heatmap(results, results.outdir / "heatmap.svg")
    assert sample in (results.outdir / "heatmap.svg").read_text()
    with opened(browser, report) as page:
        visit(page, view="distances")
        expect(page.locator("#distances h2")).to_contain_text(sample)
        page.locator("#distances canvas").hover(position={"x": 440, "y": 360})
        pair = tuple(map(results.index, page.locator("#tip small").all_text_contents()))
        upper = DistanceMatrix(results).upper[pair]
        assert np.isfinite(upper)
        expect(page.locator("#tip b")).to_have_text(re.compile(rf"Distance (\d+ to )?{upper:.0f},"))


def test_a_page_without_its_folder_says_so(browser, report):
    shutil.rmtree(data_of(report))
    with browser.new_page() as page:
        page.goto(report.as_uri() + "#scope=1")
        expect(page.locator("#missing")).to_be_visible()
        expect(page.locator("#missing")).to_contain_text("my #1 report-data")
        expect(page.locator("#families a").first).to_be_visible()


def test_a_page_is_replaced_together_with_its_data(results, report, monkeypatch):
    (first,) = data_of(report).iterdir()
    with monkeypatch.context() as broken, pytest.raises(ZeroDivisionError):
        broken.setattr(Graphs, "of", lambda *_: 1 / 0)
        write_report(results, report)
    assert list(data_of(report).iterdir()) == [first]
    assert first.name in report.read_text()

    write_report(results, report)
    (second,) = data_of(report).iterdir()
    assert second != first

    monkeypatch.setattr(scale, "MOST_MODELS_SHOWN_WHOLE", 100)
    write_report(results, report)
    assert not data_of(report).exists()
