import re
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

import gmorph
from gmorph.errors import SettingError
from gmorph.report.pictures import palette
from gmorph.report.pictures.drawing import draw_graph, draw_reduction
from gmorph.report.pictures.layout import lay_out, mirrored_like
from tests.files.sbml_text import EXAMPLES

MAPPING = {"E": "E", "S": "S", "P": "P", "bind_S": "catalysis", "catalysis": "catalysis"}


@pytest.fixture
def enzymes():
    names = ("michaelis_menten.xml", "michaelis_menten_reduced.xml")
    return [gmorph.read_model(EXAMPLES / "enzymes" / name) for name in names]


def texts(path):
    return [element.text for element in ElementTree.parse(path).iterfind(".//{*}text")]


def test_merged_vertices_share_a_colour_and_deleted_ones_are_grey(enzymes, tmp_path):
    draw_reduction(*enzymes, MAPPING, tmp_path / "picture.svg")
    fills = Counter(re.findall(r"fill: (#\w+)", (tmp_path / "picture.svg").read_text()))
    legend = 1
    assert fills[palette.MERGED[0]] == 2 + 1 + legend
    assert fills[palette.MERGED[1]] == 0
    assert fills[palette.DELETED] == 2 + legend
    assert texts(tmp_path / "picture.svg").count("substrate") == 2


def test_the_suffix_chooses_the_format(enzymes, tmp_path):
    for name in ("picture.PNG", "picture.pdf"):
        draw_reduction(*enzymes, MAPPING, tmp_path / name)
    assert imread(tmp_path / "picture.PNG").std() > 0.01
    assert (tmp_path / "picture.pdf").read_bytes().startswith(b"%PDF")


def test_the_same_picture_is_the_same_file(enzymes, tmp_path):
    for name in ("a.svg", "b.svg"):
        draw_graph(enzymes[0], tmp_path / name)
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_bad_arguments_are_refused_and_write_nothing(enzymes, tmp_path):
    with pytest.raises(SettingError, match=r"picture\.gif.*\.svg, \.png or \.pdf"):
        draw_graph(enzymes[0], tmp_path / "picture.gif")
    with pytest.raises(SettingError, match="nowhere"):
        draw_reduction(*enzymes, {"E": "nowhere"}, tmp_path / "picture.svg")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "graph",
    [
        nx.DiGraph(),
        nx.empty_graph(3),
        nx.DiGraph([(1, 1), (1, 2), ((3, 4), 5)]),
        nx.MultiGraph([(1, 2), (1, 2)]),
    ],
)
def test_any_graph_is_drawn_with_its_vertices_named(graph, tmp_path, capfd):
    draw_graph(graph, tmp_path / "picture.svg")
    assert set(texts(tmp_path / "picture.svg")) >= set(map(str, graph))
    assert capfd.readouterr() == ("", "")


def test_names_stay_text(tmp_path):
    names = ["</text><b>", "$x^$ &amp;", "激酶"]
    graph = nx.path_graph([*names, "a\tb\nc\x01"], nx.DiGraph)
    graph.graph["name"] = "<svg> $\\frac$"
    draw_graph(graph, tmp_path / "picture.svg")
    assert set(texts(tmp_path / "picture.svg")) >= {*names, "a b c\\x01", "<svg> $\\frac$"}


def test_no_vertices_overlap():
    layout = lay_out(gmorph.read_model(EXAMPLES / "cascades" / "mapk.xml"))
    for (a, a_size), (b, b_size) in combinations(zip(layout.centres, layout.sizes, strict=True), 2):
        assert (np.abs(a - b) >= (a_size + b_size) / 2).any()


def test_a_large_graph_is_spread_out():
    centres = lay_out(nx.grid_2d_graph(20, 20)).centres
    assert np.ptp(centres, axis=0).min() > 20 * 40


def test_mirroring_undoes_a_reflection(enzymes):
    layout = lay_out(enzymes[0])
    reflected = layout._replace(centres=layout.centres * (-1, 1), bends=-layout.bends)
    restored = mirrored_like(reflected, layout, [(v, v) for v in range(len(enzymes[0]))])
    assert (restored.centres == layout.centres).all()
    assert (restored.bends == layout.bends).all()
