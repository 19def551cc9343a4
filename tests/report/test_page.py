"""report.html in headless Chromium."""

import re

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.browser import opened, settle
from gmorph.files.tables import read_tsv
from gmorph.report import document
from gmorph.report.blocks import graphs
from gmorph.repository.distances.matrix import LOWER, DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from tests.report.browsing import boxed, drawn_arrows, listed, search, visit
from tests.report.names import SPECIES, TITLES


def test_it_opens_on_the_summary_and_the_strong_reductions_by_family(page, outdir):
    results = Results(outdir)
    for status in ("yes", "no", "unknown"):
        expect(page.locator(f"#count-{status}")).to_have_text(str(results.counts[status]))
    expect(page.locator("#skipped dt")).to_have_text("<b>broken")
    expect(page.locator("#skipped dd")).to_have_text(results.skipped[0].reason)
    expect(page.locator("#settings tr", has_text="budget")).to_contain_text("120")
    assert sorted(boxed(page)) == sorted(results.names)
    families = [family.name for family in Evidence(results).families]
    assert page.locator("#families .name").all_text_contents()[: len(families)] == families
    expect(page.locator(".tile")).to_have_count(len(families))
    rows = read_tsv(outdir / "reductions.tsv")
    strong = {(row["source"], row["target"]) for row in rows if row["strong"] == "yes"}
    assert (
        ("michaelis_menten", "michaelis_menten_reduced") in drawn_arrows(page, ".strong") <= strong
    )
    assert ("mixed_inhibition", "michaelis_menten_reduced") in strong - drawn_arrows(page)


def test_the_control_lets_in_the_whole_hasse_diagram(page, outdir):
    results = Results(outdir)
    page.get_by_role("link", name="All models in one diagram").click()
    settle(page)
    before = drawn_arrows(page)
    page.press("#level", "End")
    settle(page)
    assert len(before) < len(drawn_arrows(page))
    proved = {tuple(map(results.index, pair)) for pair in drawn_arrows(page, ".strong, .weak")}
    drawn = {tuple(results.class_of[list(map(results.index, p))]) for p in drawn_arrows(page)}
    assert set(map(tuple, results.hasse.edges)) <= drawn
    assert all(results.status[pair] == 1 for pair in proved)


def test_search_finds_a_model_and_shows_its_reductions(page, outdir):
    search(page, "SIR")
    expect(page.locator("#model h2")).to_have_text("SIR epidemic")
    expect(page.locator("#model")).to_contain_text("3 species, 2 reactions")
    expect(page.locator(".model.selected")).to_be_in_viewport()
    assert {"seir", "sirs"} <= set(listed(page, "Parents"))
    assert "michaelis_menten_reduced" in listed(page, "Children")
    assert listed(page, "Duplicates") == ["autocatalysis"]
    nearest = [row for row in read_tsv(outdir / "neighbours.tsv") if row["model"] == "sir"][:5]
    assert listed(page, "Nearest neighbours") == [row["neighbour"] for row in nearest]
    figures = page.locator("section[aria-label='Nearest neighbours'] .pair").all_text_contents()
    assert [float(re.search(r"[\d.]+", figure)[0]) for figure in figures] == pytest.approx(
        [1 - float(row["normalised"]) for row in nearest], abs=0.01
    )
    expect(page.get_by_role("link", name="BioModels")).to_have_count(0)

    search(page, "0999")
    link = page.get_by_role("link", name="BioModels")
    expect(link).to_have_attribute("href", "https://www.biomodels.org/BIOMD0000000999")
    page.fill("#search", "inhibitor")
    expect(page.locator("#results")).to_contain_text("has enzyme-inhibitor complex")
    page.fill("#search", "no such thing")
    expect(page.locator("#results")).to_have_text("Nothing matches.")


def test_clicking_an_arrow_shows_both_graphs_and_the_operations(page):
    search(page, "michaelis_menten")
    page.locator(".model", has_text="Michaelis-Menten rate law").click()
    expect(page.locator("#model h2")).to_have_text("Michaelis-Menten rate law")
    arrow = page.locator(".arrow", has_text="michaelis_menten → michaelis_menten_reduced")
    box = arrow.locator(".reach").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    settle(page)

    source, target = page.locator(".network").all()
    expect(source.locator(".vertex")).to_have_count(7)
    expect(target.locator(".vertex")).to_have_count(4)
    expect(source.locator(".vertex.deleted")).to_have_count(2)
    fills = [rect.get_attribute("fill") for rect in page.locator(".vertex.merged rect").all()]
    assert len(fills) == 3
    assert len(set(fills)) == 1
    expect(page.locator("#operations tr", has_text="Merge")).to_contain_text("bind_S")
    expect(page.locator("#operations tr", has_text="Delete").first).to_contain_text("(ES)")
    expect(page.locator("#pair-facts")).not_to_contain_text("first mapping")
    page.go_back()
    expect(arrow).to_be_attached()
    expect(page.locator("#hierarchy")).to_be_visible()


def test_a_strong_reduction_shows_its_chance(page, outdir):
    row = next(row for row in read_tsv(outdir / "reductions.tsv") if row["chance_upper"])
    chance = f"chance {float(row['chance_lower']):g} to {float(row['chance_upper']):g}"
    visit(page, view="pair", source=row["source"], target=row["target"], model=row["target"])
    expect(page.locator("#pair-facts")).to_contain_text(
        f"rewired sources also reduce to it; {chance}"
    )
    expect(page.locator("#model")).to_contain_text(chance)


def test_inferred_reactions_are_marked(browser, outdir, tmp_path, monkeypatch):
    results = Results(outdir)
    at, read = results.index("sirs"), results.graph
    results.models[at] = results.models[at]._replace(inferred=1)

    def graph(name):
        found = read(name)
        nx.set_node_attributes(found, {"waning": name == "sirs"}, "inferred")
        return found

    monkeypatch.setattr(results, "graph", graph)
    document.write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        visit(page, view="graph", model="sirs")
        expect(page.locator("#model")).to_contain_text("1 reaction inferred from rate rules")
        expect(page.locator(".vertex:has(.inferred)")).to_contain_text("waning")


def test_pan_and_zoom(page):
    def place():
        return page.locator(".card .sheet").first.bounding_box()

    start = place()
    page.mouse.move(start["x"] + 3, start["y"] + 30)
    page.mouse.down()
    page.mouse.move(start["x"] + 63, start["y"] + 70, steps=3)
    page.mouse.up()
    assert (place()["x"] - start["x"], place()["y"] - start["y"]) == pytest.approx((60, 40), abs=1)
    page.get_by_role("button", name="+").click()
    assert place()["width"] == pytest.approx(1.5 * start["width"], abs=2)


def test_a_heatmap_cell_gives_its_distance_and_opens_its_pair(page, outdir):
    page.get_by_role("button", name="Distances").click()
    settle(page)
    canvas = page.locator("#distances canvas")
    canvas.hover(position={"x": 400, "y": 400})
    results = Results(outdir)
    names = page.locator("#tip small").all_text_contents()
    upper = DistanceMatrix(results).upper[tuple(map(results.index, names))]
    distance = re.compile(rf"Distance (\d+ to )?{upper:.0f}(?!\d)")
    expect(page.locator("#tip b")).to_contain_text(distance)
    canvas.click(position={"x": 400, "y": 400})
    expect(page.locator("#pair-facts")).to_contain_text(re.compile(distance.pattern, re.I))


def test_what_is_open_or_left_out_is_said(browser, undecided_results, monkeypatch):
    lower = undecided_results.file("distances") / LOWER
    np.save(lower, np.maximum(np.load(lower) - 1, 0))
    monkeypatch.setattr(graphs, "_MOST_MAPPINGS", 1)
    monkeypatch.setattr(Evidence, "is_stored", lambda *_: False)
    document.write_report(undecided_results, undecided_results.outdir / "report.html")
    with opened(browser, undecided_results.outdir / "report.html") as page:
        expect(page.locator(".remarks", has_text="1 undecided pair")).to_have_count(1)
        search(page, "sirs")
        page.press("#level", "ArrowRight")
        expect(page.locator(".arrow.undecided")).to_have_count(1)
        assert listed(page, "Undecided pairs") == ["seir"]
        page.locator("section[aria-label='Undecided pairs'] .pair").click()
        expect(page.locator("#pair em.unknown")).to_have_count(1)

        visit(page, view="pair", source="mixed_inhibition", target="michaelis_menten_reduced")
        page.get_by_role("button", name="Both graphs").click()
        command = re.compile(r"gmorph mapping \. mixed_inhibition michaelis_menten_reduced")
        expect(page.locator("#operations pre")).to_have_text(command)

        rows = read_tsv(undecided_results.outdir / "reductions.tsv")
        best = next(row for row in rows if row["strong"] == "yes")
        visit(page, view="pair", source=best["source"], target=best["target"])
        expect(page.locator("#pair-facts")).to_contain_text("first mapping found")

        visit(page, view="distances")
        canvas = page.locator("#distances canvas")
        canvas.hover(position={"x": 400, "y": 400})
        expect(page.locator("#tip b")).to_have_text(re.compile(r"Distance \d+ to \d+, bounded"))
        hatched = canvas.evaluate("(canvas) => canvas.toDataURL()")
        page.uncheck("#hatched")
        assert canvas.evaluate("(canvas) => canvas.toDataURL()") != hatched


def test_hostile_names_stay_text(page):
    for name, title in TITLES.items():
        search(page, name)
        expect(page.locator("#model h2")).to_have_text(title)
        assert page.locator("#model > .quiet").first.text_content() == name
    longest, shortest = list(TITLES)[-1], next(iter(TITLES))
    visit(page, view="pair", source=longest, target=shortest, show="graphs")
    expect(page.locator("#pair-heading")).to_have_text(f"{longest} reduces to {shortest}")
    expect(page.locator("#operations")).to_contain_text(SPECIES)
    expect(page.locator("img, #x, #model b, #skipped b")).to_have_count(0)


def test_a_stale_address_falls_back_to_the_overview(page):
    visit(page, view="pair", source="gone", model="gone", scope="99", level="length")
    expect(page.locator("#trail")).to_have_text("All families")
    expect(page.locator("#level-name")).to_contain_text("Main arrows")
    expect(page.locator("#notice")).to_have_text(
        "This run has no model “gone”. This run has no family “99”."
    )
