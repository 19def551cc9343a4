"""Data that is absent from a page never shows as an answer."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.browser import opened
from gmorph.report import document, scale
from gmorph.report.blocks import differences
from gmorph.report.blocks.content import run_blocks
from gmorph.repository.results import Results
from tests.report.browsing import visit

PAIR = {"view": "pair", "source": "sirs", "target": "sir"}


@pytest.fixture
def spoilt(outdir, tmp_path, monkeypatch):
    """Writes the report with a change to the blocks of one kind."""

    def write(kind, change):
        blocks = [
            (name, change(content) if name.startswith(kind) else content)
            for name, content in run_blocks(Results(outdir))
        ]
        monkeypatch.setattr(document, "run_blocks", lambda _: blocks)
        document.write_report(Results(outdir), tmp_path / "report.html")
        return tmp_path / "report.html"

    monkeypatch.setattr(differences, "_WORK", 0)
    return write


def expect_refusal(browser, report, view, file):
    with opened(browser, report) as page:
        visit(page, **view)
        expect(page.locator("#missing")).to_be_visible()
        expect(page.locator("#missing-file")).to_contain_text(file)
        expect(page.locator(f"#{view['view']}")).to_be_hidden()


@pytest.mark.parametrize("change", [lambda bits: bits[:-4], lambda bits: bytes(4) + bits])
@pytest.mark.parametrize(
    ("kind", "view"), [("verdicts", PAIR), ("distances", {"view": "distances"})]
)
def test_a_block_of_another_length_is_refused(browser, spoilt, kind, view, change):
    expect_refusal(browser, spoilt(kind, change), view, "report.html")


def test_so_is_one_beside_the_page(browser, spoilt, monkeypatch):
    monkeypatch.setattr(scale, "MOST_MODELS_SHOWN_WHOLE", 10)
    expect_refusal(browser, spoilt("verdicts", lambda bits: bits[:-1]), PAIR, "verdicts-")


@pytest.mark.parametrize("kept", [r"\1\2<", "><"], ids=["cut short", "absent"])
def test_a_block_that_cannot_be_unpacked_is_refused(browser, spoilt, kept):
    report = spoilt("verdicts", bytes)
    block = r'(id="block-verdicts-\d+">)([^<]{24})[^<]*<'
    report.write_text(re.sub(block, kept, report.read_text()))
    expect_refusal(browser, report, PAIR, "report.html")


def test_bits_that_are_not_set_mean_unknown(browser, spoilt):
    with opened(browser, spoilt("verdicts", lambda bits: bytes(len(bits)))) as page:
        visit(page, **PAIR)
        expect(page.locator("#other-way")).to_contain_text("The other way: unknown")
