"""What a run records of each input file, and of each model's graph."""

import json
from typing import Any, NamedTuple

import networkx as nx


class Model(NamedTuple):
    name: str
    path: str
    checksum: str
    title: str
    sbml_id: str
    annotations: list[str]
    species: int
    reactions: int
    arcs: int
    digest: str  # of the canonical graph
    batch: int  # the extraction job that holds its graph
    warnings: list[str]
    inferred: int = 0  # how many of its reactions come from rate rules


class Skipped(NamedTuple):
    name: str
    path: str
    checksum: str
    reason: str


def graph_to_json(graph: nx.DiGraph) -> str:
    vertices, arcs = list(graph.nodes(data=True)), list(graph.edges(data=True))
    return json.dumps({"graph": graph.graph, "vertices": vertices, "arcs": arcs})


def graph_from_json(text: bytes) -> nx.DiGraph:
    data = json.loads(text)
    graph = nx.DiGraph(**_with_tuples(data["graph"]))
    graph.add_nodes_from((vertex, _with_tuples(facts)) for vertex, facts in data["vertices"])
    graph.add_edges_from(data["arcs"])
    return graph


def _with_tuples(facts: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(fact) if isinstance(fact, list) else fact for key, fact in facts.items()}
