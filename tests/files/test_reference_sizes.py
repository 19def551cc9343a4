import pytest

from gmorph.files.batch import read_many
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import discover


def size(reading):
    if reading.graph is None:
        assert "has no reaction" in reading.reason
        return 0, 0, 0
    species = sum(label == "species" for _, label in reading.graph.nodes(data="label"))
    return species, len(reading.graph) - species, reading.graph.number_of_edges()


@pytest.mark.parametrize(
    ("archive", "table", "column"),
    [
        ("biomodels.tar.xz", "graph-sizes.tsv", "model"),
        ("sbml-test-suite.tar.xz", "sbml-test-suite-sizes.tsv", "file"),
    ],
)
def test_sizes_equal_every_reference_row(shared_data, shared_table, archive, table, column):
    expected = {
        row[column].rpartition("/")[2].removesuffix(".xml"): tuple(
            int(row[count]) for count in ("species", "reactions", "arcs")
        )
        for row in shared_table(table)
    }
    files = [file for file in discover(shared_data / archive) if file.name in expected]
    assert {r.file.name: size(r) for r in read_many(files, Convention(rules="ignore"))} == expected
