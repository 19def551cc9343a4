"""The layout that the browser makes of a reaction graph."""

import networkx as nx
import numpy as np
import pytest

LAY_OUT = 'async ([names, arcs]) => (await import("layout.js")).layOut(names, arcs)'

GRAPHS = {
    "one vertex": nx.empty_graph(1),
    "star": nx.star_graph(60),
    "twins": nx.complete_bipartite_graph(2, 20),
    "many parts": nx.gnm_random_graph(80, 50, seed=1),
    "sampled stress": nx.gnm_random_graph(800, 1100, seed=2),
}


def test_no_two_vertices_overlap_and_a_graph_always_looks_the_same(page):
    for name, graph in GRAPHS.items():
        question = [["species " * (at % 4) for at in graph], [list(arc) for arc in graph.edges]]
        layout = page.evaluate(LAY_OUT, question)
        centres, sizes = np.array(layout["centres"]), np.array(layout["sizes"])
        clear = (2 * abs(centres[:, None] - centres) >= sizes[:, None] + sizes).any(axis=2)
        assert (clear | np.eye(len(graph), dtype=bool)).all(), name
    assert page.evaluate(LAY_OUT, question) == layout


def test_a_chain_lies_level_and_in_order(page):
    layout = page.evaluate(LAY_OUT, [["A", ""] * 5, [[at, at + 1] for at in range(9)]])
    across, down = np.array(layout["centres"]).T
    assert len(set(np.sign(np.diff(across)))) == 1
    assert np.ptp(down) / np.ptp(across) == pytest.approx(0, abs=0.2)
