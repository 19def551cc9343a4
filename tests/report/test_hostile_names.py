"""From file and model names, through a real run, into every format. test_page.py has the HTML."""

import csv
import re
from xml.etree import ElementTree

import networkx as nx
import pygraphviz

from gmorph.files.tables import read_tsv
from gmorph.report.text import one_line
from gmorph.repository.results import Results
from tests.report.names import TITLES


def spaced(text):
    return " ".join(text.split())


def test_graphml(outdir):
    hierarchy = nx.read_graphml(outdir / "hierarchy.graphml")
    for name, title in TITLES.items():
        assert spaced(hierarchy.nodes[name]["name"]) == spaced(title)


def test_dot_and_svg(outdir):
    dot = pygraphviz.AGraph(outdir / "hierarchy.dot")
    assert dot.number_of_nodes() == len(Results(outdir).classes)
    for svg in (dot.draw(format="svg", prog="dot"), (outdir / "hierarchy.svg").read_bytes()):
        elements = list(ElementTree.fromstring(svg).iter())
        tags = {element.tag.partition("}")[2] for element in elements}
        assert tags == {"svg", "g", "title", "polygon", "path", "text"}
        lines = {element.text for element in elements if element.tag.endswith("}text")}
        assert lines >= {one_line(text, 44) for pair in TITLES.items() for text in pair}


def test_tables_as_a_spreadsheet_reads_them(outdir):
    tables = list(outdir.glob("*.tsv"))
    assert len(tables) >= 6
    for table in tables:
        with table.open(encoding="utf-8", newline="") as lines:
            rows = list(csv.reader(lines, "excel-tab"))
        assert len(rows) == table.read_bytes().count(b"\n"), table
        assert len({len(row) for row in rows}) == 1, table
        cells = {cell.lstrip() for row in rows for cell in row}
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))], table
    assert {row["model"] for row in read_tsv(outdir / "models.tsv")} >= set(TITLES)


def test_newick(outdir):
    (tree,) = (path.read_text(encoding="utf-8") for path in outdir.glob("*.nwk"))
    label = r"(?<=[(,])(?:'(?:[^']|'')*'|[^\s()\[\]':;,]+)"
    leaves = [re.sub(r"^'|'$", "", leaf).replace("''", "'") for leaf in re.findall(label, tree)]
    assert sorted(map(spaced, leaves)) == sorted(map(spaced, Results(outdir).names))
    assert re.fullmatch(r"[(),:.\de+-]+;\n", re.sub(label, "", tree))
