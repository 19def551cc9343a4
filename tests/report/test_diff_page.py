"""The page of `gmorph diff --html`, in a browser. Any console message or request fails a test."""

import pytest

import gmorph
from benchmarks.browser import opened
from gmorph.report.diff.page import write_page
from tests.changes.models import document, written
from tests.report.names import SPECIES, TITLES

OLD = """parameter k 1
    bind: S + E <-> ES; k * S * E
    release: ES -> E + P; k * ES
    use: P -> Q; k * P / (1 + P)
    keep: Q -> R"""
NEW = """parameter k 1
    convert: S -> P {E}; k * S * E
    use: P -> Q {I}; k * P / (1 + P + I)
    keep: Q -> R"""


@pytest.fixture
def show(browser, tmp_path):
    def page_of(old, new, labels=("old.xml", "new.xml")):
        a, b = (gmorph.read_model(written(tmp_path / "model.xml", model)) for model in (old, new))
        write_page(gmorph.diff(a, b), labels, tmp_path / "diff.html")
        return opened(browser, tmp_path / "diff.html")

    return page_of


def captions(page, selector):
    return sorted(page.locator(f".node.species{selector} > text").all_text_contents())


def test_one_picture_beside_a_table(show):
    with show(OLD, NEW) as page:
        assert captions(page, ".added") == ["I"]
        assert captions(page, ".removed") == ["ES"]
        assert captions(page, ".unchanged") == ["E", "P", "Q", "R", "S"]
        assert page.locator(".node.reactions.merged").count() == 1
        table = page.locator(".rows")
        assert "bind, release merged into convert" in table.inner_text()
        assert "keep" not in table.inner_text()
        assert table.locator("mark").all_text_contents() == ["+ I"]

        page.fill("input", "GAINED i")
        assert table.locator(".row b").all_text_contents() == ["use"]
        table.locator(".row").click()
        assert page.locator(".node.chosen .tag").text_content() == "use"
        page.fill("input", "")
        page.get_by_role("button", name="5 the same").click()
        assert table.locator(".row").count() == 5
        assert "evidence: same id" in table.inner_text()
        page.locator(".node.added").click()
        assert table.locator(".chosen b").all_text_contents() == ["I"]


def test_a_large_model_shows_only_changed_neighbourhoods(show):
    chain = "\n".join(f"r{n}: S{n} + ATP -> S{n + 1}" for n in range(100))
    with show(chain, chain.replace("-> S51", "-> S51 + X")) as page:
        assert captions(page, "") == ["ATP", "S50", "S51", "X"]
        page.fill("input", "r7 S8 S7")
        page.locator(".row").first.click()
        assert captions(page, "") == ["ATP", "S7", "S8"]
    with show(chain, chain) as page:
        assert page.locator("h2").inner_text() == "No change."
        assert page.locator(".node, .row").count() == 0


def test_names_stay_text(show):
    whole = document(NEW)
    model = whole.getModel()
    names = [SPECIES, *TITLES.values(), *TITLES]
    for element, name in zip(
        (*model.getListOfSpecies(), *model.getListOfReactions()), names, strict=False
    ):
        element.setName(name)
    title = TITLES["<img src=x onerror=alert(1)>"]
    model.setName(title)
    with show(OLD, whole, ("<img src=x onerror=alert(1)>", "</title><b>")) as page:
        assert title in page.locator("header").inner_text()
        assert page.title().startswith("<img src=x onerror=alert(1)> → </title><b>")
        assert title in page.locator(".rows").inner_text()
        assert page.locator("img, #x, .rows script").count() == 0
