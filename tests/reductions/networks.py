"""Small named graphs for the tests of this stage."""

import networkx as nx

from tests.oracle import random_graph, to_networkx


def network(**reactions):
    """A reaction graph from reactions written as "A B > C"."""
    graph = nx.DiGraph()
    for name, text in reactions.items():
        inputs, outputs = (side.split() for side in text.split(">"))
        graph.add_nodes_from(inputs + outputs, label="species")
        graph.add_node(name, label="reaction")
        graph.add_edges_from([(s, name) for s in inputs] + [(name, s) for s in outputs])
    return graph


def mechanism():
    return network(c="E S > ES", d="ES > E S", p="ES > E P")


def michaelis_menten():
    return network(c="E S > E P")


def annotated_pair(rng):
    """A random source and a smaller target, whose species have random names and annotations."""
    bipartite = rng.random() < 0.5
    graphs = []
    for side, order in (("u", rng.randint(4, 6)), ("x", rng.randint(1, 3))):
        packed = random_graph(rng, order, density=rng.uniform(0.1, 0.4), bipartite=bipartite)
        graph = nx.relabel_nodes(to_networkx(packed), {v: f"{side}-v{v}" for v in range(order)})
        for data in graph.nodes.values():
            data["name"] = rng.choice(["erk", "mek", "raf", "ras", ""])
            terms = rng.sample(range(3), rng.randrange(3))
            data["annotations"] = tuple(f"urn:miriam:uniprot:P{n}" for n in terms)
        graphs.append(graph)
    return graphs


def strangers(source, mapping):
    """The merges that no chain of neighbours supports, straight from the definition."""
    near = nx.power(nx.Graph((u, v) for u, v in source.edges if u != v), 2)
    near.add_nodes_from(source)
    groups = [[v for v in mapping if mapping[v] == x] for x in set(mapping.values())]
    return sum(nx.number_connected_components(near.subgraph(group)) - 1 for group in groups)
