"""The JSON that `distance`, `intersect` and `union` print."""

import json
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.options.comparison import Paths

if TYPE_CHECKING:
    import networkx as nx


def graph_record(graph: "nx.DiGraph") -> dict[str, Any]:
    return {
        "nodes": [{**data, "id": vertex} for vertex, data in graph.nodes(data=True)],
        "edges": [{"source": tail, "target": head} for tail, head in graph.edges],
    }


def print_json(paths: Paths, metric: str, **record: Any) -> None:
    head = {"format_version": 1, "a": str(paths[0]), "b": str(paths[1]), "metric": metric}
    click.echo(json.dumps(head | record, indent=2))
