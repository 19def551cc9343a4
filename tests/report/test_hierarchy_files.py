import json
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest

from gmorph.files.tables import read_tsv
from gmorph.report import scale
from gmorph.report.pictures.diagram import Box, Diagram
from gmorph.report.pictures.graphml import graphml_lines
from gmorph.report.pictures.hierarchy import to_svg, write_hierarchy
from gmorph.repository.results import NO, UNKNOWN


def words_and_arrows(svg):
    root = ElementTree.fromstring(svg)
    words = " ".join(element.text or "" for element in root.iterfind(".//{*}text"))
    return words, root.findall(".//{*}g[@class='edge']")


def test_every_file_holds_the_transitive_reduction_of_the_yes_pairs(outdir):
    hierarchy = nx.read_graphml(outdir / "hierarchy.graphml")
    order = nx.DiGraph(
        (row["source"], row["target"])
        for row in read_tsv(outdir / "pairs.tsv")
        if row["status"] == "yes"
    )
    covers = nx.transitive_reduction(order.subgraph(hierarchy)).edges
    assert set(hierarchy.edges) == set(covers)
    assert json.loads(hierarchy.nodes["autocatalysis"]["models"]) == ["autocatalysis", "sir"]
    assert pygraphviz.AGraph(outdir / "hierarchy.dot").number_of_edges() == len(covers)
    words, arrows = words_and_arrows((outdir / "hierarchy.svg").read_text())
    assert len(arrows) == len(covers)
    assert "Every pair is decided" in words


def test_an_undecided_pair_is_said_and_is_no_arc(undecided_results):
    files = (undecided_results.outdir / f"hierarchy.{kind}" for kind in ("graphml", "dot", "svg"))
    write_hierarchy(undecided_results, *files)
    outdir = undecided_results.outdir
    hierarchy = nx.read_graphml(outdir / "hierarchy.graphml")
    assert hierarchy.graph["undecided_pairs"] == 1
    assert json.loads(hierarchy.nodes["sirs"]["undecided_targets"]) == ["seir"]
    assert not hierarchy.has_edge("sirs", "seir")
    dot = pygraphviz.AGraph(outdir / "hierarchy.dot")
    assert dot.get_edge("sirs", "seir").attr["style"] == "dashed"
    assert "1 undecided pair" in words_and_arrows((outdir / "hierarchy.svg").read_text())[0]


def two_layers(width):
    """Each box of the first layer reduces to each of the second, with m3 -> the last strongly."""
    boxes = [Box(f"m{at}", "", [f"m{at}"], 1, 1) for at in range(2 * width)]
    arrows = np.argwhere(np.ones((width, width))) + np.array([0, width])
    strong = (arrows == (3, 2 * width - 1)).all(axis=1)
    scores = np.where(strong, 0, np.random.default_rng(0).random(len(arrows)))
    status = np.full((2 * width, 2 * width), NO, np.uint8)
    status[2:, :2] = UNKNOWN
    return Diagram(boxes, arrows, scores, strong, status, "sepi", True)


def drawn_graph(arrows):
    return nx.DiGraph(tuple(arrow.find("{*}title").text.split("->")) for arrow in arrows)


def test_a_large_diagram_keeps_the_best_arrows_and_counts_the_rest():
    words, arrows = words_and_arrows(to_svg(two_layers(30)))
    drawn = drawn_graph(arrows)
    assert nx.is_forest(drawn)
    assert len(drawn) == 60
    assert drawn.has_edge("m3", "m59")
    assert f"{len(arrows)} of 900" in words
    assert "116 undecided pairs" in words


def test_the_picture_of_a_large_run_says_that_it_is_a_summary(monkeypatch):
    monkeypatch.setattr(scale, "MOST_MODELS_SHOWN_WHOLE", 100)
    words, arrows = words_and_arrows(to_svg(two_layers(200)))
    drawn = drawn_graph(arrows)
    assert drawn.has_edge("m3", "m399")
    assert f"summary: the best 150 of 40,000 arrows, and {len(drawn)} of 400 boxes" in words


def test_an_arrow_that_was_not_ranked_has_no_score():
    diagram = two_layers(4)
    diagram.scores[0] = np.nan
    hierarchy = nx.parse_graphml("".join(graphml_lines(diagram)).encode())
    assert hierarchy.edges["m0", "m4"] == {"strong": False}
    assert hierarchy.edges["m3", "m7"] == {"score": 0, "strong": True}


def test_an_arrow_has_the_best_evidence_of_its_models(outdir):
    hierarchy = nx.read_graphml(outdir / "hierarchy.graphml")
    box = {
        model: at for at, models in hierarchy.nodes(data="models") for model in json.loads(models)
    }
    rows = list(read_tsv(outdir / "reductions.tsv"))
    for *arrow, facts in hierarchy.edges(data=True):
        own = [row for row in rows if [box[row["source"]], box[row["target"]]] == arrow]
        assert facts["score"] == pytest.approx(max(float(row["score"]) for row in own), abs=0.0011)
        assert facts["strong"] == any(row["strong"] == "yes" for row in own)
