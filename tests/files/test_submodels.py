import gzip

import pytest

from gmorph import read_model
from gmorph.errors import InputError
from gmorph.files.batch import read_many
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import discover
from tests.files.sbml_text import DECAY, composed, importing, save, submodels, tarred, zipped


def test_references_resolve_from_a_relative_path_to_untidy_files(tmp_path, monkeypatch):
    save(tmp_path / "é x/top.xml", importing("lib/mid%20dle.xml"))
    save(tmp_path / "é x/lib/mid dle.xml", importing("../leaf.xml"))
    save(tmp_path / "é x/leaf.xml", gzip.compress(DECAY.encode("utf-16")))
    monkeypatch.chdir(tmp_path)
    assert list(read_model("é x/top.xml").edges) == [("p0__p0__a", "p0__p0__r")]


def test_references_resolve_inside_an_archive(tmp_path):
    save(tmp_path / "all.zip", zipped({"a/top.xml": importing("../leaf.xml"), "leaf.xml": DECAY}))
    assert list(read_model(tmp_path / "all.zip/a/top.xml")) == ["p0__a", "p0__r"]


def test_in_a_repository_references_reach_all_of_it_and_count_in_the_checksum(tmp_path):
    save(tmp_path / "a/top.xml", importing("../leaf.xml"))
    save(tmp_path / "leaf.xml", DECAY)
    before = discover(tmp_path)[1]
    save(tmp_path / "leaf.xml", DECAY.replace('"a"', '"b"'))
    after = discover(tmp_path)[1]
    assert after.name == "top" and after.checksum != before.checksum
    assert [list(r.graph) for r in read_many([after], Convention())] == [["p0__b", "p0__r"]]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("../leaf.xml", "outside the input"),
        ("{outside}/leaf.xml", "outside the input"),
        ("file://{outside}/leaf.xml", "outside the input"),
        ("link.xml", "outside the input"),
        ("urn:miriam:biomodels.db:BIOMD0000000002", "only local files"),
        ("absent.xml", "absent.xml: no such file"),
        ("top.xml", "contains itself"),
    ],
)
def test_bad_references_are_refused(tmp_path, source, cause):
    leaf = save(tmp_path / "leaf.xml", DECAY)
    top = save(tmp_path / "in/top.xml", importing(source.format(outside=tmp_path)))
    top.with_name("link.xml").symlink_to(leaf)
    with pytest.raises(InputError, match=cause):
        read_model(top)


def test_an_archive_reaches_nothing_outside_itself(tmp_path):
    leaf = save(tmp_path / "leaf.xml", DECAY)
    members = {"top.xml": importing("../leaf.xml"), "link.xml": leaf, "../../up.xml": DECAY}
    archive = save(tmp_path / "all.tar", tarred(members))
    assert [file.path for file in discover(archive)] == [f"{archive}/top.xml", f"{archive}/up.xml"]
    with pytest.raises(InputError, match="outside the input"):
        read_model(archive / "top.xml")
    assert sorted(tmp_path.iterdir()) == [archive, leaf]


@pytest.mark.parametrize(
    ("levels", "copies", "cause"),
    [(30, 2, "more submodels than the limit"), (40, 1, "nested deeper"), (0, 1, "'d0', not found")],
)
def test_a_hierarchy_is_sized_up_before_flattening(tmp_path, levels, copies, cause):
    bodies = [submodels(*[f"d{n}"] * copies) if n < levels else "" for n in range(1, levels + 1)]
    item = '<comp:modelDefinition id="d{}">{}</comp:modelDefinition>'
    items = "".join(item.format(n, body) for n, body in enumerate(bodies))
    definitions = items and f"<comp:listOfModelDefinitions>{items}</comp:listOfModelDefinitions>"
    with pytest.raises(InputError, match=cause):
        read_model(save(tmp_path / "m.xml", composed(submodels("d0"), definitions)))
