import json
import random
from xml.etree import ElementTree

import networkx as nx
import pygraphviz

from gmorph.files.tables import read_tsv
from gmorph.report.pictures.hierarchy import to_svg, write_hierarchy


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


def test_a_large_diagram_keeps_the_best_arrows_and_counts_the_rest():
    rng = random.Random(0)
    hierarchy = nx.DiGraph(relation="sepi", transitive=True)
    names = [f"m{number}" for number in range(60)]
    for name in names:
        undecided = json.dumps([other for other in names[:2] if name in names[2:]])
        facts = {"name": "", "species": 1, "reactions": 1, "undecided_targets": undecided}
        hierarchy.add_node(name, models=json.dumps([name]), **facts)
    for source in names[:30]:
        for target in names[30:]:
            hierarchy.add_edge(source, target, score=rng.random(), strong=False)
    hierarchy.edges["m3", "m40"].update(score=0, strong=True)
    words, arrows = words_and_arrows(to_svg(hierarchy))
    drawn = nx.DiGraph(tuple(arrow.find("{*}title").text.split("->")) for arrow in arrows)
    assert nx.is_forest(drawn)
    assert set(drawn) == set(names)
    assert drawn.has_edge("m3", "m40")
    assert f"{len(arrows)} of 900" in words
    assert "116 undecided pairs" in words
