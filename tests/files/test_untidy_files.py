import bz2
import gc
import gzip
import lzma
import tarfile

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gmorph import read_model
from gmorph.errors import InputError
from gmorph.files import limits
from tests.files.sbml_text import (
    DECAY,
    ENZYME,
    math,
    package,
    reaction,
    reactions,
    save,
    sbml,
    species,
    tarred,
    zipped,
)

TEXT = ENZYME.replace('name="enzyme"', 'name="protéase µ"')
CLEAN = TEXT.encode()
LATIN = TEXT.replace("UTF-8", "ISO-8859-1")
MANIFEST = """<omexManifest><content location="./the%20model" format="http://x/sbml.level-3"/>
<content location="run.xml" format="http://x/sed-ml"/></omexManifest>"""

SAME = {
    "blank line first": b"\n  " + CLEAN,
    "no declaration": CLEAN.partition(b"\n")[2],
    "bom": TEXT.encode("utf-8-sig"),
    "crlf": CLEAN.replace(b"\n", b"\r\n"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 with no mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "latin-1": LATIN.encode("latin-1"),
    "utf-8 declared as latin-1": LATIN.encode(),
    "windows-1252": TEXT.replace("UTF-8", "windows-1252").encode("cp1252"),
    "mac roman": TEXT.replace("UTF-8", "macintosh").encode("mac-roman"),
    "plain doctype": CLEAN.replace(b"<sbml", b'<!DOCTYPE sbml SYSTEM "absent.dtd"><sbml'),
    "gzip": gzip.compress(CLEAN),
    "bzip2": bz2.compress(CLEAN),
    "xz": lzma.compress(CLEAN),
    "zip": zipped({"README": "x", "__MACOSX/._a.xml": "x", "deep/a.SBML": CLEAN}),
    "tar": tarred({"./a.xml.gz": gzip.compress(CLEAN)}, "w:xz"),
    "omex": zipped({"manifest.xml": MANIFEST, "run.xml": "<sedML/>", "the model": CLEAN}),
}
DEEP = "<a>" * 20_000 + "</a>" * 20_000
QUAL = '<qual:qualitativeSpecies qual:id="q" qual:compartment="c" qual:constant="false"/>'
QUAL = f"<qual:listOfQualitativeSpecies>{QUAL}</qual:listOfQualitativeSpecies>"
RULE = (
    f'<listOfRules><assignmentRule variable="a">{math("<cn>1</cn>")}</assignmentRule></listOfRules>'
)
LONG_SUM = math(f"<apply><plus/>{'<ci>a</ci>' * 200_000}</apply>")
HUGE_MEMBER = tarfile.TarInfo("data.xml")
HUGE_MEMBER.size = 5 * 2**30
REFUSED = {
    "is an HTML page": "<!DOCTYPE html>\n<html><body>502<br></body></html>",
    "is empty": "",
    "is not XML": '{"error": 1}',
    "Git LFS pointer": "version https://git-lfs.github.com/spec/v1\n",
    "binary": bytes(range(256)),
    "root element is <sedML>": "<sedML/>",
    "at line .*cut short": CLEAN[:2000],
    "no SBML model": DECAY[: DECAY.index("<model")] + "</sbml>",
    "qual": sbml(QUAL, package("qual")),
    "rules only": sbml(species("a") + RULE),
    "'r' refers to the species 'b'": sbml(species("a") + reactions(reaction("r", "a", "b"))),
    "'a' is used again": sbml(species("a") + reactions(reaction("a", "a"))),
    "no valid id": sbml(species("a") + reactions(reaction("", "a"))),
    "nested deeper than the limit": sbml(f"<annotation>{DEEP}</annotation>"),
    "formula longer": sbml(species("a") + reactions(reaction("r", "a", law=LONG_SUM))),
    "DOCTYPE": CLEAN.replace(b"<sbml", b'<!DOCTYPE sbml [<!ENTITY a "b">]><sbml'),
    "several models; name a member": zipped({"a.xml": CLEAN, "b.xml": CLEAN}),
    "damaged": gzip.compress(CLEAN)[:100],
    "packed more than": zipped({"a.tgz": gzip.compress(tarred({"b.zip": SAME["tar"]}, "w:gz"))}),
    "limit of 4,096 MiB": gzip.compress(HUGE_MEMBER.tobuf()),
    "7-Zip": b"7z\xbc\xaf\x27\x1c",
}
LEVEL_1 = """<sbml xmlns="http://www.sbml.org/sbml/level1" level="1" version="{version}">
<model name="m"><listOfCompartments><compartment name="c"/></listOfCompartments>
<listOfSpecies><{word} name="a" compartment="c" initialAmount="1"/></listOfSpecies>
<listOfReactions><reaction name="r"><listOfReactants>
<{word}Reference {word}="a" stoichiometry="1" denominator="2"/>
</listOfReactants></reaction></listOfReactions></model></sbml>"""


@pytest.fixture
def read(tmp_path):
    return lambda content: read_model(save(tmp_path / "modèle 1.xml", content))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", SAME)
def test_other_forms_give_the_clean_graph(read, form):
    graph = read(SAME[form])
    gc.collect()
    assert graph.nodes["E"]["name"] == "protéase µ"
    assert nx.utils.graphs_equal(graph, read(CLEAN))


@pytest.mark.parametrize("content", [TEXT.encode("latin-1"), CLEAN + b"<!-- \x92 -->"], ids=len)
def test_a_guessed_encoding_draws_a_warning(read, content):
    with pytest.warns(UserWarning, match="not UTF-8; read as windows-1252"):
        assert nx.utils.graphs_equal(read(content), read(CLEAN))


def test_a_schema_error_draws_a_warning(read):
    with pytest.warns(UserWarning, match="despite an SBML error: line 2"):
        assert list(read(DECAY.replace('fast="false"', 'colour="red"'))) == ["a", "r"]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("word", ["specie", "species"])
def test_level_1_in_either_spelling_and_reversible_by_default(read, version, word):
    graph = read(LEVEL_1.format(version=version, word=word))
    assert list(graph.edges(data="stoichiometry")) == [("a", "r", 0.5), ("r~rev", "a", 0.5)]


@pytest.mark.filterwarnings("ignore:.*SBML error")
@pytest.mark.parametrize("cause", REFUSED)
def test_an_unusable_file_is_refused_with_its_cause(read, cause):
    with pytest.raises(InputError, match=f"modèle 1.xml.*{cause}"):
        read(REFUSED[cause])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent.xml", "no such file"), (".", "is a folder"), ("a.zip/b.xml", "in the archive")],
)
def test_a_path_to_no_file_is_explained(tmp_path, name, cause):
    save(tmp_path / "a.zip", zipped({"a.xml": CLEAN}))
    with pytest.raises(InputError, match=cause):
        read_model(tmp_path / name)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 1000, CLEAN),
        ("FILE_BYTES", 1000, SAME["xz"]),
        ("ARCHIVE_BYTES", 1000, SAME["zip"]),
        ("ARCHIVE_BYTES", 1000, SAME["tar"]),
        ("ARCHIVE_MEMBERS", 2, SAME["zip"]),
        ("VERTICES", 6, CLEAN),
        ("VERTICES", 2, LEVEL_1.format(version=2, word="species").encode()),
        ("ARCS", 8, CLEAN),
    ],
    ids=lambda value: len(value) if isinstance(value, bytes) else value,
)
def test_limits_are_enforced(read, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        read(content)


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=300)
@given(st.sampled_from(list(SAME.values())), st.integers(0, 10**6), st.binary(max_size=4))
def test_damage_gives_a_graph_or_a_reason(tmp_path_factory, content, position, patch):
    position %= len(content)
    damaged = content[:position] + patch + content[position + 2 :]
    try:
        assert len(read_model(save(tmp_path_factory.getbasetemp() / "damaged.xml", damaged)))
    except InputError as error:
        assert error.reason
