"""Relatives, families and differences in report.html."""

import shlex
import time
from itertools import count

import networkx as nx
import pytest
from playwright.sync_api import expect

import gmorph
from benchmarks.browser import opened, settle
from gmorph.alignment.aligner import align
from gmorph.files.convention import Convention
from gmorph.files.tables import read_tsv
from gmorph.report.blocks import differences, index
from gmorph.report.blocks.arrows import Arrows
from gmorph.report.diff.entries import entries
from gmorph.report.diff.summary import verdict
from gmorph.report.document import write_report
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.results import Results
from tests.report.browsing import listed, search, visit
from tests.report.names import SPECIES, TITLES

HELD_PAIRS = """async (rows) => {
  const { modelsByName } = await import("data.js");
  const { findDifferences } = await import("differences.js");
  const found = rows.map((names) => findDifferences(...names.map((n) => modelsByName.get(n))));
  return (await Promise.all(found)).map(({ pair }) => pair?.pairs);
}"""
JOINED = """() => [...document.querySelectorAll(".arrow:not(.undecided)")].map(
  ({ models }) => models.map(({ name }) => name))"""


def related(outdir):
    return [sorted((row["model"], row["relative"])) for row in read_tsv(outdir / "relatives.tsv")]


def named(results, pair, numbers):
    ours, theirs = (list(results.graph(name)) for name in pair)
    return {(ours[v], theirs[x]) for v, x in numbers}


def test_a_card_leads_with_the_relatives_and_opens_their_differences(page, outdir):
    search(page, "SIRS")
    first = page.locator("#model section").first
    expect(first).to_have_attribute("aria-label", "Relatives")
    first.get_by_role("button", name="Show all").click()
    rows = [row for row in read_tsv(outdir / "relatives.tsv") if row["model"] == "sirs"]
    assert listed(page, "Relatives") == [row["relative"] for row in rows]
    scores = [float(text.split()[0]) for text in first.locator(".pair").all_text_contents()]
    assert scores == pytest.approx([float(row["score"]) for row in rows], abs=0.006)

    sir = first.locator("li", has=page.get_by_text("sir", exact=True))
    expect(sir).to_contain_text("shares 3 species, 2 reactions · reduced form")
    sir.locator(".pair").click()
    expect(page.locator("#pair-heading")).to_have_text("sirs reduces to sir")
    expect(page.locator(".diff")).to_contain_text("waning")
    page.get_by_role("button", name="Reduction").click()
    expect(page.locator(".vertex.deleted")).to_have_count(1)


def test_arrows_and_lines_hold_each_family_together(page, outdir):
    results = Results(outdir)
    drawn = nx.Graph()
    for names in [*page.evaluate(JOINED), *results.classes]:
        nx.add_path(drawn, names)
    for family in Evidence(results).families:
        assert nx.is_connected(drawn.subgraph(family.members)), family.name


def test_a_pair_is_told_in_the_direction_of_its_address(page, outdir):
    visit(page, view="pair", source="sir", target="sirs", show="differences")
    assert page.locator(".sides small").all_text_contents() == ["sir", "sirs"]
    expect(page.locator(".diff .row.added")).to_contain_text("waning")
    expect(page.locator(".diff h2")).to_contain_text("values and laws not compared")
    page.get_by_role("link", name="full comparison in the other direction").click()
    expect(page.locator("#pair-heading")).to_have_text("sirs reduces to sir")
    expect(page.locator("#other-way em.no")).to_have_text("no")
    expect(page.locator(".diff .row.removed").first).to_contain_text("waning")
    expect(page.locator(".diff h2")).to_contain_text("B is a pure reduction of A")


def test_relatives_with_no_arrow_show_what_diff_finds(page, outdir):
    results = Results(outdir)
    arrows = Arrows(Evidence(results))
    pairs = (arrows.downhill(*map(results.index, pair)) for pair in related(outdir))
    source, target = (results.names[at] for at in next(p for p in pairs if not arrows.mapping(*p)))
    visit(page, view="pair", source=source, target=target, show="differences")
    expected = gmorph.diff(results.graph(source), results.graph(target))
    expect(page.locator(".diff h2")).to_have_text(verdict(expected, entries(expected)))
    for entry in entries(expected):
        expect(page.locator(".diff")).to_contain_text(entry.title)


def test_with_no_work_left_every_relative_still_has_its_alignment(
    browser, outdir, tmp_path, monkeypatch
):
    monkeypatch.setattr(differences, "is_large", lambda _: True)
    monkeypatch.setattr(differences, "_WORK_OF_A_LARGE_RUN", 0)
    results = Results(outdir)
    monkeypatch.setattr(index, "convention_of", lambda _: Convention(exclude=["it's ATP"]))
    write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        held = page.evaluate(HELD_PAIRS, related(outdir))
        assert None not in held
        sirs = held[related(outdir).index(["sir", "sirs"])]
        assert named(results, ("sir", "sirs"), sirs) == {(v, v) for v in results.graph("sir")}

        visit(page, view="pair", source="sirs", target="sir", show="differences")
        expect(page.locator(".diff")).to_contain_text("waning")
        expect(page.locator(".advice")).to_contain_text("full comparison was left out")
        words = shlex.split(page.locator(".advice code").text_content())
        assert words == [
            "gmorph",
            "diff",
            "epidemics/sirs.xml",
            "epidemics/sir.xml",
            "--exclude=it's ATP",
        ]


def test_which_pairs_are_compared_in_full_does_not_depend_on_the_clock(outdir, monkeypatch):
    results, limits = Results(outdir), set()

    def held():
        arrows = Arrows(Evidence(results))
        pairs = differences._closest_first(results, Relatives(results), arrows, [])
        return differences._compared(results, arrows, pairs)

    everything = held()
    monkeypatch.setattr(differences, "_WORK", 300)
    some = held()
    assert 1 < sum(map(len, some.values())) < sum(map(len, everything.values()))
    monkeypatch.setattr(differences, "align", lambda a, b, limit: limits.add(limit) or align(a, b))
    monkeypatch.setattr(time, "monotonic", count(step=1000).__next__)
    assert held() == some
    assert limits <= {results.settings["timeout"]}


def test_hostile_names_stay_text_in_the_differences(page):
    *_, first, second = TITLES
    visit(page, view="pair", source=first, target=second, show="differences")
    expect(page.locator(".sides")).to_contain_text(TITLES[second])
    page.locator(".diff input[type=search]").fill(SPECIES.split()[0])
    settle(page)
    expect(page.locator("img, #x, .sides a b")).to_have_count(0)
