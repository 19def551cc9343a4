"""The page tells nothing of the disk that it was made on."""

from types import SimpleNamespace

from gmorph.report.blocks.content import run_blocks
from gmorph.report.paths import Paths, without_folders
from gmorph.repository.results import Results


def paths_of(*files):
    return Paths(SimpleNamespace(models=[SimpleNamespace(path=str(f)) for f in files], skipped=[]))


def test_neither_the_page_nor_its_data_holds_an_absolute_path(outdir):
    contents = [(outdir / "report.html").read_bytes(), *dict(run_blocks(Results(outdir))).values()]
    assert not any(bytes(outdir.parent.parent) in content for content in contents)


def test_files_go_by_their_path_from_the_common_folder(tmp_path):
    assert (
        paths_of("/home/a b/m/x.xml", "/home/a b/m/-d/y.xml").of("/home/a b/m/-d/y.xml")
        == "./-d/y.xml"
    )
    assert paths_of("/home/me/x.xml", "/mnt/y.xml").of("/home/me/x.xml") == "x.xml"
    (tmp_path / "all.zip").touch()
    member = tmp_path / "all.zip" / "in" / "x.xml"
    assert paths_of(member).of(str(member)) == "all.zip/in/x.xml"


def test_reasons_and_settings_lose_their_folders():
    scrubbed = paths_of("/home/a b/m/x.xml").scrubbed
    reason = "refers to /srv/lab/y.xml, which is outside the input (/home/a b/m)"
    assert scrubbed(reason) == "refers to y.xml, which is outside the input (m)"
    assert scrubbed("see https://sbml.org/a/b and/or 1/2") == "see https://sbml.org/a/b and/or 1/2"
    settings = {"models": ["/a/x.xml", "/b/y"], "outdir": "/c/out"}
    assert without_folders(settings) == {"models": "x.xml, y", "outdir": "out"}
