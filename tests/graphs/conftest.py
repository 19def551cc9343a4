import itertools

import networkx as nx
import pytest


@pytest.fixture(scope="package")
def digraphs_on_four_vertices():
    pairs = list(itertools.permutations(range(4), 2))
    graphs = []
    for chosen in itertools.product([False, True], repeat=len(pairs)):
        graphs.append(nx.empty_graph(4, nx.DiGraph))
        graphs[-1].add_edges_from(itertools.compress(pairs, chosen))
    return graphs
