"""Time role assignment: how trees scale, and the exact search on real models."""

import argparse
import random
import time
from collections import Counter

import networkx as nx

from benchmarks.codes import shuffled
from benchmarks.datasets import SETS, load_graphs
from gmorph.methods.role_classes import role_classes
from gmorph.search.roles.assignment import find_role_assignment

ROLES = nx.Graph([(0, 1), (1, 2), (1, 3), (3, 4), (3, 3)])


def tree_with_roles(order: int, rng: random.Random) -> nx.Graph:
    """A random tree of about this order that has a role assignment onto ROLES."""
    tree, role = nx.empty_graph(1), [0]

    def grow(parent: int, its_role: int) -> None:
        tree.add_edge(parent, child := len(role))
        role.append(its_role)
        for further in set(ROLES[its_role]) - {role[parent]}:
            grow(child, further)

    grow(0, 1)
    while len(role) < order:
        parent = rng.randrange(len(role))
        grow(parent, rng.choice(list(ROLES[role[parent]])))
    return tree


def timed(graph: nx.Graph, roles: nx.Graph, timeout: float | None) -> tuple[str, float]:
    start = time.process_time()
    status = find_role_assignment(graph, roles, timeout).status
    return status, time.process_time() - start


def report_trees(orders: list[int]) -> None:
    print("trees onto 5 roles, best of 3 (target: linear)")
    print("vertices\tstatus\tCPU s\tmicroseconds a vertex")
    for order in orders:
        tree = tree_with_roles(order, random.Random(0))
        status, seconds = min(timed(tree, ROLES, None) for _ in range(3))
        print(f"{len(tree)}\t{status}\t{seconds:.2f}\t{1e6 * seconds / len(tree):.1f}", flush=True)


def report_pairs(name: str, pairs: list[tuple[nx.Graph, nx.Graph]], timeout: float) -> None:
    statuses, times = zip(*(timed(*pair, timeout) for pair in pairs), strict=True)
    print(f"{name}: {dict(Counter(statuses))}, {sum(times):.1f} CPU s, worst {max(times):.2f}")


def quotient(graph: nx.DiGraph, counted: bool) -> nx.DiGraph:
    role = {v: group[0] for group in role_classes(graph, counted) for v in group}
    return nx.relabel_nodes(graph, role)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, nargs="*", default=[10_000, 30_000, 100_000])
    parser.add_argument("--set", choices=SETS, default="classic")
    parser.add_argument("--pairs", type=int, default=2000, help="random pairs of models")
    parser.add_argument("--timeout", type=float, default=1.0)
    options = parser.parse_args()

    report_trees(options.orders)
    rng, graphs = random.Random(0), list(load_graphs(options.set).values())
    larger_first = [sorted(rng.sample(graphs, 2), key=len)[::-1] for _ in range(options.pairs)]
    report_pairs("\nrandom pairs, larger first", [(a, b) for a, b in larger_first], options.timeout)
    for name, counted in (("coarsest", False), ("counted", True)):
        pairs = [(graph, shuffled(quotient(graph, counted), rng)) for graph in graphs]
        report_pairs(f"each model onto its {name} roles", pairs, options.timeout)


if __name__ == "__main__":
    main()
