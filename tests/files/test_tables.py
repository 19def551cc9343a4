import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmorph.files.atomic import write_text
from gmorph.files.tables import read_tsv, write_tsv

TEXTS = st.text("=+-@\"' \t\n\r\\tné<", max_size=5)


@given(st.lists(st.tuples(TEXTS, TEXTS), max_size=3))
def test_any_text_stays_text_and_reads_back(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "table.tsv"
    write_tsv(path, ("a", "b"), rows)
    assert [(row["a"], row["b"]) for row in read_tsv(path)] == rows
    with path.open(newline="", encoding="utf-8") as lines:
        as_a_spreadsheet = list(csv.reader(lines, delimiter="\t"))[1:]
    assert [len(row) for row in as_a_spreadsheet] == [2] * len(rows)
    assert not any(
        text.strip().startswith(tuple("=+-@")) for row in as_a_spreadsheet for text in row
    )


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "file.txt"
    write_text(path, "old")
    with pytest.raises(ZeroDivisionError):
        write_tsv(path, ["a"], ([1 / number] for number in (1, 0)))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
