"""The map, the search and the address."""

import re

from playwright.sync_api import expect

from benchmarks.browser import opened, settle
from gmorph.report.blocks import differences, index
from gmorph.report.document import write_report
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from tests.report.browsing import boxed, search, visit


def test_a_larger_run_opens_on_the_map_alone(browser, outdir, tmp_path, monkeypatch):
    monkeypatch.setattr(index, "_MODELS_ON_A_PAGE", 5)
    monkeypatch.setattr(differences, "_WORK", 0)
    results = Results(outdir)
    results.models[0] = results.models[0]._replace(title="Görlich2003 - Ran gradient")
    write_report(results, tmp_path / "report.html")
    family = Evidence(results).families[0]
    with opened(browser, tmp_path / "report.html") as page:
        page.set_viewport_size({"width": 1280, "height": 640})
        page.reload()
        settle(page)
        expect(page.locator(".card")).to_have_count(0)
        for tile in page.locator(".tile").all():
            expect(tile).to_be_in_viewport(ratio=1)
        page.locator(".tile").first.click()
        expect(page).to_have_title(re.compile(re.escape(family.name)))
        assert "family=" in page.url
        assert sorted(boxed(page)) == sorted(family.members)
        assert page.locator(".model text").first.bounding_box()["height"] >= 10

        for words, found in {
            "Gorlich et al.": "Görlich2003",
            "goerlich": "Görlich2003",
            "BIOMD999": "BIOMD0000000999",
            "broken": "Skipped",
            family.name: "Family of",
        }.items():
            page.fill("#search", words)
            expect(page.locator("#results a").first).to_contain_text(found)


def test_a_family_reads_from_detailed_to_simple(page):
    visit(page, scope="1")
    ends = page.locator(".arrow.strong .line").evaluate_all(
        "(lines) => lines.map((line) => [0, 1e9].map((at) => line.getPointAtLength(at).x))"
    )
    assert ends
    assert all(start < end for start, end in ends)


def test_the_address_keeps_a_moved_picture(page):
    search(page, "sirs")
    expect(page.locator("#model h2")).to_be_focused()
    page.get_by_role("button", name="+").click()
    place = page.locator(".sheet").bounding_box()
    page.get_by_role("link", name="All families").click()
    settle(page)
    page.go_back()
    settle(page)
    assert all(abs(v - place[k]) < 2 for k, v in page.locator(".sheet").bounding_box().items())

    page.get_by_role("button", name="Distances").click()
    page.uncheck("#normalised")
    page.get_by_role("button", name="+").click()
    expect(page).to_have_url(re.compile("at="))
    page.reload()
    settle(page)
    expect(page.locator("#normalised")).not_to_be_checked()
    scale = page.locator("#distances canvas").evaluate("(canvas) => canvas.__zoom.k")
    assert abs(scale - float(re.search(r"at=[-\d]+_[-\d]+_([\d.]+)", page.url)[1])) < 1e-3


def test_a_click_with_control_is_left_to_the_browser(page):
    with page.context.expect_page() as tab:
        page.locator("#families a").first.click(modifiers=["ControlOrMeta"])
    expect(tab.value).to_have_url(re.compile("family="))
    assert "family=" not in page.url
