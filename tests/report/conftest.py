import shutil
from xml.sax.saxutils import quoteattr

import pytest

from benchmarks.browser import MISSING, chromium, find_chromium, opened
from gmorph.repository.results import UNKNOWN, Results
from tests.files.sbml_text import EXAMPLES, reaction, reactions, sbml, species
from tests.report.names import SPECIES, TITLES


def _chain(title, length):
    """S0 -> S1 -> ..., which reduces to every shorter chain."""
    ids = [f"S{number}" for number in range(length + 1)]
    named = quoteattr(SPECIES).replace(">", "&gt;")
    steps = [reaction(f"r{at}", ids[at], ids[at + 1]) for at in range(length)]
    text = sbml(species(*ids, S0=f"name={named}") + reactions(*steps))
    return text.replace('<model id="m"', f'<model id="m" name={quoteattr(title)}')


@pytest.fixture(scope="session")
def outdir(tmp_path_factory, run_gmorph):
    """A real run on two families of examples, models with hostile names, and a broken file."""
    folder = tmp_path_factory.mktemp("report")
    models = folder / "models"
    for family in ("enzymes", "epidemics"):
        shutil.copytree(EXAMPLES / family, models / family)
    (models / "epidemics" / "seirs.xml").rename(models / "BIOMD0000000999.xml")
    for length, (name, title) in enumerate(TITLES.items(), 1):
        stem = name.replace("_and_", "\tand\n")  # a run names it with underscores
        (models / f"{stem}.xml").write_text(_chain(title, length), encoding="utf-8")
    (models / "<b>broken.xml").write_text("<html><body>Not found</body></html>")
    finished = run_gmorph("run", models, "-o", folder / "out", "--cores", 2, "--budget", 120)
    assert finished.returncode == 0, finished.stderr
    return folder / "out"


@pytest.fixture
def undecided_results(outdir, tmp_path):
    """A copy of the run in which it is open whether SIRS reduces to SEIR."""
    results = Results(shutil.copytree(outdir, tmp_path / "out"))
    source, target = (results.class_of[results.index(name)] for name in ("sirs", "seir"))
    results.class_status[source, target] = UNKNOWN
    return results


@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        pytest.skip(MISSING)
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, outdir):
    """The report in a browser. Any console message, dialog or request fails the test."""
    with opened(browser, outdir / "report.html") as page:
        yield page
