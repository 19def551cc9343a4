import json

import networkx as nx
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from gmorph.cli.commands.graph import command
from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.graph_formats import edge_list_lines
from gmorph.files.model import read_graph
from tests.files.sbml_text import EXAMPLES, save

GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'


@st.composite
def graphs(draw):
    names = st.text('ab1 #:-é",<>', min_size=1, max_size=3)
    labels = draw(st.dictionaries(names, st.none() | names, min_size=1, max_size=5))
    graph = nx.MultiDiGraph() if draw(st.booleans()) else nx.MultiGraph()
    graph.add_nodes_from((v, {"label": label} if label else {}) for v, label in labels.items())
    vertices = st.sampled_from(list(labels))
    graph.add_edges_from(draw(st.lists(st.tuples(vertices, vertices), max_size=8)))
    return graph


@pytest.mark.parametrize("lines", [edge_list_lines, nx.generate_graphml])
@settings(max_examples=50)
@given(graph=graphs())
def test_loops_parallel_arcs_labels_and_direction_survive(tmp_path_factory, lines, graph):
    back = read_graph(save(tmp_path_factory.getbasetemp() / "graph", "\n".join(lines(graph))))
    assert back.is_directed() == graph.is_directed()
    assert back.is_multigraph() == any(key for _, _, key in graph.edges)
    assert dict(back.nodes(data="label")) == dict(graph.nodes(data="label"))
    assert all(
        back.number_of_edges(u, v) == graph.number_of_edges(u, v) for u in back for v in back
    )


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c-1",
        "Source,Target\r\na,b\r\n,\r\nb,c-1\r\n",
        '"a";"b"\nb\tc-1 # note',
        "a->b\nb -> c-1",
        "a b {}\nb c-1 {}",
    ],
)
def test_edge_list_spellings(tmp_path, text):
    graph = read_graph(save(tmp_path / "g.txt", text.encode("utf-16")))
    assert type(graph) is nx.DiGraph and list(graph.edges) == [("a", "b"), ("b", "c-1")]


def test_a_default_label_applies(tmp_path):
    key = '<key id="k" for="node" attr.name="label" attr.type="string"><default>x</default></key>'
    text = GRAPHML.format(f'{key}<graph><node id="a"/></graph>')
    assert read_graph(save(tmp_path / "g.graphml", text)).nodes["a"] == {"label": "x"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b\na b 0.5", "line 2"),
        ("a -> b\nb -- c", "both directed and undirected"),
        ("a : x\na : y", "already has the label 'x'"),
        ('a "b', "line 1"),
        ('{"error":1}', "not SBML, GraphML or an edge list"),
        ("target,source\na,b", "source column first"),
        ("My graph\nsource,target\na,b", "header must be the first line"),
        ("a,b\nc,", "line 2"),
        ("# nothing", "no vertices"),
        (GRAPHML.format("<graph/><graph/>"), "2 graphs"),
        (GRAPHML.format('<graph><edge source="a" target="b"/></graph>'), "does not declare"),
        (GRAPHML.format('<graph><node id="a"><data key="k"/></node></graph>'), "not valid"),
    ],
)
def test_a_doubtful_graph_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(save(tmp_path / "g", text))


@pytest.mark.parametrize("lines", [edge_list_lines, nx.generate_graphml])
@pytest.mark.parametrize("limit", ["VERTICES", "ARCS"])
def test_graph_size_is_limited(tmp_path, monkeypatch, lines, limit):
    monkeypatch.setattr(limits, limit, 3)
    assert len(read_graph(save(tmp_path / "g", "\n".join(lines(nx.cycle_graph(3)))))) == 3
    with pytest.raises(InputError, match=f"more {limit.lower()} than the limit of 3"):
        read_graph(save(tmp_path / "g", "\n".join(lines(nx.cycle_graph(4)))))


def test_the_command_lists_reactions():
    result = CliRunner().invoke(command, [str(EXAMPLES / "epidemics/sir.xml")])
    assert result.stdout.startswith("SIR epidemic: 3 species, 2 reactions, 5 arcs\n")
    assert "infection  susceptible + infectious -> 2 infectious\n" in result.stdout


def test_the_command_prints_json_that_networkx_reads():
    model = str(EXAMPLES / "enzymes/michaelis_menten_reduced.xml")
    result = CliRunner().invoke(command, [model, "--json", "--modifiers=input", "--exclude=P"])
    data = json.loads(result.stdout)
    assert (data["species"], data["reactions"], data["arcs"]) == (2, 1, 2)
    graph = nx.node_link_graph(data, edges="edges")
    assert set(graph.edges) == {("S", "catalysis"), ("E", "catalysis")}
