import gzip
import hashlib
import os
import signal
import threading
from pathlib import Path

import pytest

from gmorph.errors import InputError
from gmorph.files import batch
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import InputFile, discover
from tests.files.sbml_text import DECAY, ENZYME, save, tarred, zipped


def found(models, base, **options):
    return {f.name: str(Path(f.path).relative_to(base)) for f in discover(models, **options)}


def test_an_untidy_folder(tmp_path):
    plain = ("a/m.xml", "b/m.XML", "a_m.xml", "n.sbml", "n.xml", "é 1.2.SBML", "tab\t.xml")
    for name in (*plain, ".git/x.xml", "._n.xml", "notes.txt", "data.csv.gz", "out/x.xml"):
        save(tmp_path / name, DECAY)
    save(tmp_path / "z.xml.gz", gzip.compress(DECAY.encode()))
    save(tmp_path / "one.omex", zipped({"model.xml": DECAY, "manifest.xml": "<omexManifest/>"}))
    save(tmp_path / "set.tgz", tarred({"p.xml": DECAY, "q.zip": zipped({"r.xml": DECAY})}, "w:gz"))
    (tmp_path / "b/loop").symlink_to(tmp_path)
    assert found(tmp_path, tmp_path, ignore=[tmp_path / "out"]) == {
        "a_m": "a_m.xml",
        "a_m_2": "a/m.xml",
        "b_m": "b/m.XML",
        "n": "n.sbml",
        "n_2": "n.xml",
        "one": "one.omex/model.xml",
        "p": "set.tgz/p.xml",
        "q": "set.tgz/q.zip/r.xml",
        "tab": "tab\t.xml",
        "z": "z.xml.gz",
        "é 1.2": "é 1.2.SBML",
    }
    files = discover(tmp_path)
    assert {file.checksum for file in files} == {hashlib.sha256(DECAY.encode()).hexdigest()}
    assert all(list(r.graph) == ["a", "r"] for r in batch.read_many(files, Convention()))


@pytest.mark.filterwarnings("ignore:.*windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_list_file(tmp_path, encoding, line_end):
    for name in ("é 1.xml", "sub/b.xml", "more/c.xml", "unlisted.xml"):
        save(tmp_path / name, DECAY)
    save(tmp_path / "all.zip", zipped({"d.xml": DECAY, "e.xml": DECAY}))
    lines = ["# chosen", "path", " é 1.xml ", "", '"sub\\b.xml",', "more", "all.zip/d.xml"]
    lines += ["gone.xml", "more/../sub/b.xml"]
    listing = save(tmp_path / "list.txt", line_end.join(lines).encode(encoding))
    problems = {file.name: file.problem for file in discover(listing)}
    assert problems == {"b": "", "c": "", "d": "", "gone": "no such file", "é 1": ""}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("gone", "no such file or folder"), ("", "holds no model"), ("notes.txt", "no line names")],
)
def test_nothing_to_read_is_an_error(tmp_path, name, cause):
    save(tmp_path / "notes.txt", "some words " * 100)
    with pytest.raises(InputError, match=cause):
        discover(tmp_path / name)


def test_files_that_cannot_be_opened_get_a_reason(tmp_path):
    (tmp_path / "link.xml").symlink_to("nowhere")
    os.mkfifo(tmp_path / "pipe.xml")
    save(tmp_path / "short.zip", zipped({"a.xml": ENZYME})[:200])
    save(tmp_path / "text.zip", zipped({"a.txt": ""}))
    save(tmp_path / "web.xml", "<html></html>")
    reasons = [reading.reason for reading in batch.read_many(discover(tmp_path), Convention())]
    causes = ["broken link", "not a regular file", "damaged", "no .xml or .sbml", "HTML page"]
    assert all(cause in reason for cause, reason in zip(causes, reasons, strict=True))


def test_warnings_come_back_with_their_file(tmp_path):
    save(tmp_path / "a.xml", DECAY.replace('fast="false"', ""))
    save(tmp_path / "b.xml", DECAY)
    first, second = batch.read_many(discover(tmp_path), Convention())
    assert first.warnings[0].startswith("read despite") and second.warnings == ()


@pytest.fixture
def stalling(tmp_path):
    """A pipe, on which the reader waits for ever, and then a good model."""
    os.mkfifo(pipe := tmp_path / "pipe")
    good = discover(save(tmp_path / "good.xml", DECAY))
    return [InputFile("stall", str(pipe), str(tmp_path), "0", ""), *good]


def test_a_hang_costs_only_its_file(stalling):
    hung, good = batch.read_many(stalling, Convention(), seconds=2)
    assert "took longer" in hung.reason and not hung.retry
    assert list(good.graph) == ["a", "r"]


def test_a_crash_costs_only_its_file(stalling, monkeypatch):
    children, start = [], batch.subprocess.Popen

    def recording_start(*arguments, **options):
        children.append(start(*arguments, **options))
        return children[-1]

    def crash_while_reading():
        with Path(stalling[0].path).open("wb"):
            children[0].send_signal(signal.SIGSEGV)

    monkeypatch.setattr(batch.subprocess, "Popen", recording_start)
    threading.Thread(target=crash_while_reading, daemon=True).start()
    crashed, good = batch.read_many(stalling, Convention())
    assert "crashed the SBML parser" in crashed.reason and not crashed.retry
    assert list(good.graph) == ["a", "r"]
    assert all(child.poll() is not None for child in children)
