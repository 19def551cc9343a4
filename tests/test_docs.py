import inspect
import re
from functools import cached_property
from pathlib import Path
from types import FunctionType

import pytest

import gmorph
from docs import reference
from gmorph.cli.main import cli

ROOT = Path(__file__).parent.parent
FOLDERS = ("benchmarks", "config", "docs", "examples", "gmorph", "tests", "workflow")
FILES = sorted([*ROOT.glob("*"), *(path for name in FOLDERS for path in (ROOT / name).rglob("*"))])
PAGES = [path for path in FILES if path.suffix == ".md"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_reference_is_up_to_date():
    assert reference.PAGE.read_text() == reference.page(), "run `make reference`"


def test_every_export_and_command_is_listed():
    assert set(gmorph._HOMES) <= set(gmorph.__all__)
    modules = {path.stem for path in ROOT.glob("gmorph/cli/commands/[a-z]*.py")}
    assert modules == set(cli.list_commands(None))


def test_every_export_and_its_members_have_a_docstring():
    exports = {name: getattr(gmorph, name) for name in gmorph.__all__ if name[0] != "_"}
    members = {
        f"{name}.{key}": member
        for name, export in exports.items()
        if inspect.isclass(export)
        for key, member in vars(export).items()
        if key[0] != "_" and isinstance(member, FunctionType | property | cached_property)
    }
    assert [name for name, each in (exports | members).items() if not each.__doc__] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_pages_named_in_code_and_text_exist():
    missing = [
        f"{path.relative_to(ROOT)}: {named}"
        for path in FILES
        if path.suffix in (".md", ".py", ".rst", ".sh", ".smk", ".yaml", ".yml")
        for named in re.findall(r"\bdocs/[\w/-]+\.md", path.read_text(encoding="utf-8"))
        if not (ROOT / named).exists()
    ]
    assert missing == []


def test_the_readme_lists_every_page():
    linked = set(re.findall(r"\]\((docs/[^)#]*)", (ROOT / "README.md").read_text()))
    assert {page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")} <= linked


def test_every_way_to_decide_a_pair_is_explained():
    source = "".join(path.read_text() for path in ROOT.glob("gmorph/**/*.py"))
    named = re.findall(r'(?:Decision\(\s*"(?:yes|no)",|Invariant\()\s*"([^"]+)"', source)
    assert "count" in named
    page = (ROOT / "docs/internals/method.md").read_text()
    explained = re.findall(r"^\| `([^`]+)`", page, re.MULTILINE)
    assert set(named) <= set(explained)
