"""Time both codes: BLISS on the real graphs, backtracking on 40 vertices of degree up to 5."""

import argparse
import random
import time
from collections.abc import Callable

import networkx as nx

from benchmarks.datasets import SETS, load_graphs
from gmorph.graphs.canonical import canonical_code
from gmorph.methods.maximal_code import maximal_code


def shuffled(graph: nx.Graph, rng: random.Random) -> nx.Graph:
    """An isomorphic graph with its vertices renamed and reordered."""
    name = dict(zip(graph, rng.sample(list(graph), len(graph)), strict=True))
    other = type(graph)()
    other.add_nodes_from((name[v], graph.nodes[v]) for v in rng.sample(list(graph), len(graph)))
    other.add_edges_from((name[u], name[v], data) for u, v, data in graph.edges(data=True))
    return other


def bounded_degree(order: int, edges: int, rng: random.Random, kind: type) -> nx.Graph:
    graph = nx.empty_graph(order, kind)
    for _ in range(edges):
        if len(free := [v for v, degree in graph.degree if degree < 5]) > 1:
            graph.add_edge(*rng.sample(free, 2))
    return graph


def bounded_tree(order: int, degree: int, rng: random.Random) -> nx.Graph:
    tree = nx.empty_graph(1)
    for v in range(1, order):
        tree.add_edge(rng.choice([u for u, taken in tree.degree if taken < degree]), v)
    return tree


def generalised_petersen(ring: int, step: int) -> nx.Graph:
    """networkx has this only from version 3.6."""
    graph = nx.disjoint_union(nx.cycle_graph(ring), nx.circulant_graph(ring, [step]))
    graph.add_edges_from((v, ring + v) for v in range(ring))
    return graph


def hard_graphs(order: int, seed: int) -> dict[str, nx.Graph]:
    """Graphs of degree up to 5. Those without colours, and symmetric ones, have the most ties."""
    rng = random.Random(seed)
    molecule = bounded_degree(order, 3 * order // 2, rng, nx.MultiDiGraph)
    nx.set_node_attributes(molecule, {v: rng.choice("CHNO") for v in molecule}, "label")
    return {
        "coloured multidigraph": molecule,
        "sparse digraph": bounded_degree(order, order, rng, nx.DiGraph),
        "sparse graph": bounded_degree(order, 5 * order // 4, rng, nx.Graph),
        **{f"{d}-regular": nx.random_regular_graph(d, order, rng) for d in (3, 4, 5)},
        **{f"tree of degree {d}": bounded_tree(order, d, rng) for d in (3, 5)},
        **{f"full {r}-ary tree": nx.full_rary_tree(r, order) for r in (2, 3, 4)},
        "cycle": nx.cycle_graph(order),
        "torus": nx.grid_2d_graph(5, order // 5, periodic=True),
        "generalised Petersen": generalised_petersen(order // 2, 4),
        "disjoint 5-cliques": nx.disjoint_union_all([nx.complete_graph(5)] * (order // 5)),
        "no edges": nx.empty_graph(order),
    }


def seconds(code: Callable[[nx.Graph], object], *graphs: nx.Graph) -> float:
    start = time.process_time()
    for graph in graphs:
        code(graph)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set", choices=SETS, default="full")
    parser.add_argument("--samples", type=int, default=20, help="graphs of each family")
    options = parser.parse_args()

    print("backtracking, 40 vertices (target: 1 s each)\nfamily\tmedian CPU s\tworst CPU s")
    samples = [hard_graphs(40, seed) for seed in range(options.samples)]
    rng = random.Random(0)
    for family in samples[0]:
        times = sorted(seconds(maximal_code, shuffled(sample[family], rng)) for sample in samples)
        print(f"{family}\t{times[len(times) // 2]:.3f}\t{times[-1]:.3f}", flush=True)

    graphs = load_graphs(options.set).values()
    total = seconds(canonical_code, *graphs)
    print(f"\nBLISS, {len(graphs)} graphs, igraph's import included (target: 5 s for 942)")
    print(f"{total:.2f} CPU s")


if __name__ == "__main__":
    main()
