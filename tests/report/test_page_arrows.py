"""Near arrows, unlike merges, and pages whose figures agree with their tables."""

import numpy as np
from playwright.sync_api import expect

from benchmarks.browser import opened
from gmorph.reductions.sameness import SAME, UNLIKE
from gmorph.report.document import write_report
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.near.view import NearReductions
from gmorph.repository.results import Results
from tests.report.browsing import drawn_arrows, visit

HELD = """async (names) => {
  const { modelsByName, shelved } = await import("data.js");
  const [source, target] = names.map((name) => modelsByName.get(name));
  const { pairs, verdict } = (await shelved("differences", source)).pairs[target.at];
  return verdict && pairs;
}"""


def test_every_arrow_has_its_differences_under_its_own_mapping(page, outdir):
    results = Results(outdir)
    evidence, near = Evidence(results), NearReductions(results)
    expected = {pair: evidence.mapping(*pair) for pair in drawn_arrows(page, ".strong")}
    expected |= {pair: near.of(*pair).mapping for pair in drawn_arrows(page, ".near")}
    assert expected
    for pair, mapping in expected.items():
        ours, theirs = (list(results.graph(name)) for name in pair)
        assert {ours[v]: theirs[x] for v, x in page.evaluate(HELD, pair)} == mapping


def test_a_near_arrow_counts_its_exceptions_and_its_page_lists_them(page, outdir):
    visit(page, scope="all")
    near = NearReductions(Results(outdir))
    source, target = min(p for p in drawn_arrows(page, ".near") if near.of(*p).exceptions)
    texts = [exception.text for exception in near.of(source, target).exceptions]
    count = page.locator(".count.near", has_text=f"{source} → {target}:")
    expect(count.locator("text")).to_have_text(f"≈{len(texts)}")
    count.dispatch_event("click")
    heading = f"{source} nearly reduces to {target}, with {len(texts)} exception"
    expect(page.locator("#pair-heading")).to_contain_text(heading)
    expect(page.locator("#other-way")).to_contain_text("Exactly: ")
    expect(page.locator("#exceptions li")).to_have_text(texts)
    expect(page.locator(".vertex.excepted").first).to_be_visible()
    page.get_by_role("button", name="Differences").click()
    expect(page.locator(".diff h2")).to_contain_text(f"near reduction of A, with {len(texts)} ")


def test_the_figures_agree_with_the_table(page, outdir):
    results = Results(outdir)
    rows = Evidence(results).ranking
    for row in [*rows[rows["strong"]][:3], *rows[rows["unlike"] > 0][:2]]:
        source, target = results.names[row["source"]], results.names[row["target"]]
        visit(page, view="pair", source=source, target=target, show="graphs")
        expect(page.locator("#pair-facts")).to_contain_text(f"survives{row['same_species']} of ")
        expect(page.locator("#operations tr.same")).to_have_count(int(row["same_species"]))
        expect(page.locator("#operations .named.unlike")).to_have_count(int(row["unlike"]))


def test_an_unlike_merge_stands_on_its_arrow(browser, outdir, tmp_path, monkeypatch):
    results, judged = Results(outdir), Evidence.judged
    ranking = Evidence(results).ranking
    ranking["unlike"] = 1

    def spoilt(*question):
        if found := judged(*question):
            verdicts = found.verdicts.copy()
            verdicts[np.flatnonzero(verdicts == SAME)[:1]] = UNLIKE
            return found._replace(verdicts=verdicts)
        return None

    monkeypatch.setattr(Evidence, "ranking", ranking)
    monkeypatch.setattr(Evidence, "judged", spoilt)
    write_report(results, tmp_path / "report.html")
    with opened(browser, tmp_path / "report.html") as page:
        count = page.locator(".count.strong", has_text="michaelis_menten → michaelis_menten_r")
        expect(count.locator("text")).to_have_text("≠1")
        count.click()
        expect(page.locator("#pair-facts")).to_contain_text("1 sent to something unlike")
        expect(page.locator("#operations tr.unlike")).to_have_count(1)
        expect(page.locator(".vertex.unlike")).to_have_count(1)
