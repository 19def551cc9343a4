import errno
import os
import resource
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from gmorph.files.atomic import remove_leftovers, replacing, replacing_folder, write_text
from gmorph.report.pictures.drawing import draw_graph

WRITERS = {
    "python": lambda path: path.write_bytes(bytes(80_000)),
    "numpy": lambda path: np.save(path, np.zeros(10_000)),
    "pyarrow": lambda path: pq.write_table(pa.table({"a": np.arange(10_000)}), path),
}
each_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


@contextmanager
def failing_as(path, number=None):
    with pytest.raises(OSError) as caught:
        yield
    assert caught.value.filename == str(path)
    assert ".partial" not in str(caught.value)
    assert number in (None, caught.value.errno)


@contextmanager
def little_room():
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, usual[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)


@each_writer
@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("folder", errno.EISDIR),
        ("file/a.npy", errno.ENOTDIR),
        ("file/below/a.npy", errno.ENOTDIR),
        ("broken-link/a.npy", errno.ENOENT),
    ],
)
def test_a_bad_place_is_named_as_it_was_given(tmp_path, monkeypatch, write, name, number):
    monkeypatch.chdir(tmp_path)
    Path("folder").mkdir()
    Path("file").touch()
    Path("broken-link").symlink_to("absent")
    with failing_as(name, number), replacing(name) as temporary:
        write(temporary)
    assert not list(tmp_path.rglob(".partial*"))


@pytest.mark.parametrize("name", ["file", "file/folder"])
def test_a_file_in_the_way_of_a_folder(tmp_path, name):
    (tmp_path / "file").write_text("kept")
    with failing_as(tmp_path / name, errno.ENOTDIR), replacing_folder(tmp_path / name):
        pass
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_a_read_only_folder_refuses_the_tidying_too(tmp_path, monkeypatch):
    def refuse(path, *_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS), str(path))

    with monkeypatch.context() as read_only:
        for method in ("open", "unlink"):
            read_only.setattr(Path, method, refuse)
        with failing_as(tmp_path / "a.txt", errno.EROFS):
            write_text(tmp_path / "a.txt", "")


@each_writer
def test_a_full_disk(tmp_path, write):
    path = tmp_path / "a.npy"
    with failing_as(path), little_room(), replacing(path) as temporary:
        write(temporary)
    with failing_as(path), little_room(), replacing_folder(path) as folder:
        write(folder / "b.npy")
    with (
        failing_as(path / "b.npy"),
        little_room(),
        replacing_folder(path) as folder,
        replacing(folder / "b.npy") as temporary,
    ):
        write(temporary)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["pdf", "png", "svg"])
def test_a_picture_on_a_full_disk(tmp_path, suffix):
    graph, path = nx.path_graph(9, nx.DiGraph), tmp_path / f"full.{suffix}"
    draw_graph(graph, path)  # fills the caches of fonts
    with failing_as(path, errno.EFBIG), little_room():
        draw_graph(graph, path)


@pytest.mark.parametrize("kind", [OSError, RuntimeError])
def test_a_library_that_quotes_the_temporary_name(tmp_path, kind):
    with failing_as(tmp_path / "a.svg"), replacing(tmp_path / "a.svg") as temporary:
        raise kind(f"could not open {temporary!r}")


def test_other_errors_pass_unchanged(tmp_path):
    with failing_as(tmp_path / "input", errno.ENOENT), replacing(tmp_path / "output"):
        (tmp_path / "input").read_text()
    with pytest.raises(TimeoutError), replacing_folder(tmp_path / "output"):
        raise TimeoutError


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_twin_writers_do_not_share_a_folder(tmp_path):
    with replacing_folder(tmp_path / "out") as slow:
        (slow / "a").write_text("slow")
        with replacing_folder(tmp_path / "out") as quick:
            (quick / "c").write_text("quick")
        assert contents(tmp_path / "out") == {"c": "quick"}
        (slow / "b").write_text("slow")
    assert contents(tmp_path / "out") == {"a": "slow", "b": "slow"}


def test_racing_writers_all_succeed_and_leave_one_whole_folder(tmp_path):
    def write(number):
        with replacing_folder(tmp_path / "out") as folder:
            for name in "abc":
                (folder / name).write_text(str(number))

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(write, range(200)))
    (folder,) = tmp_path.iterdir()
    assert contents(folder) == dict.fromkeys("abc", (folder / "a").read_text())


def test_only_temporary_files_and_folders_are_leftovers(tmp_path):
    start = ".partial-0123456789ab"
    files = [".partial-notes", f"{start}c", f"{start}-notes.txt", f"{start}.tar.gz", f"{start}."]
    for name in files:
        (tmp_path / name).touch()
    (tmp_path / f"{start}.old").mkdir()
    (tmp_path / f"{start}.link").symlink_to(files[0])
    kept = set(tmp_path.iterdir())
    with (
        pytest.raises(FileNotFoundError),
        replacing(tmp_path / "file.txt") as temporary,
        replacing_folder(tmp_path / "folder") as folder,
    ):
        temporary.touch()
        (folder / "file").touch()
        remove_leftovers(tmp_path)
        assert set(tmp_path.iterdir()) == kept
