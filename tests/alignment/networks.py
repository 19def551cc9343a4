"""Small reaction graphs, from text or at random."""

import re

import networkx as nx
from hypothesis import strategies as st

_REACTION = re.compile(r"(\w+):(.*?)(<?->)(.*?)(?:\{(.*)\})?")


def model(text, **attributes):
    """From reactions such as `r: A + B <-> C {E}; ...`. Each attribute maps ids to values."""
    graph = nx.DiGraph()
    for line in filter(None, map(str.strip, re.split("[;\n]", text))):
        key, left, arrow, right, modifiers = _REACTION.fullmatch(line).groups("")
        left, right, modifiers = (re.findall(r"\w+", side) for side in (left, right, modifiers))
        graph.add_nodes_from(left + right + modifiers, label="species")
        for vertex, ins, outs in [(key, left, right), (f"{key}~rev", right, left)][
            : len(arrow) - 1
        ]:
            graph.add_node(vertex, label="reaction")
            graph.add_edges_from((species, vertex) for species in ins + modifiers)
            graph.add_edges_from((vertex, species) for species in outs + modifiers)
    for name, values in attributes.items():
        nx.set_node_attributes(graph, values, name)
    return graph


def species_pairs(graph, alignment):
    return {(v, x) for v, x in alignment.pairs if graph.nodes[v]["label"] == "species"}


_NAMES = ["ATP", "ADP", "ERK", "ERK1", "ERK2", "ppERK", "G6P", "Glc6P", "X", "Y", "s1", "s2", "s3"]


@st.composite
def models(draw):
    side = st.lists(st.sampled_from(_NAMES), max_size=2, unique=True).map(" + ".join)
    reactions = draw(
        st.lists(st.tuples(side, st.sampled_from(["->", "<->"]), side, side), max_size=7)
    )
    graph = model(";".join("r{}: {} {} {} {{{}}}".format(n, *r) for n, r in enumerate(reactions)))
    for vertex, data in graph.nodes(data=True):
        if data["label"] == "species":
            data["compartment"] = draw(st.sampled_from(["cytosol", "cytosol", "nucleus"]))
            data["annotations"] = draw(st.sampled_from([(), (), ("uniprot:P28482",)]))
            data["name"] = draw(st.sampled_from([vertex, vertex, "glucose 6-phosphate", ""]))
    return graph


@st.composite
def plain_graphs(draw):
    vertices = st.sampled_from([0, 1, 2, (0, 1), "ERK", "ATP", "r0"])
    graph = nx.DiGraph(draw(st.lists(st.tuples(vertices, vertices), max_size=10)))
    for vertex in graph:
        graph.nodes[vertex]["label"] = draw(st.sampled_from([None, "species", "reaction"]))
    return graph
