"""What tells apart vertices that names and arcs do not: the numbers in their amounts and laws."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import networkx as nx


def traits(graph: nx.DiGraph, vertices: list[Hashable]) -> list[str]:
    """A text for each vertex that no renaming of the model changes."""
    quantities = graph.graph.get("quantities") or {}
    values = {
        key: facts.get("value", facts.get("size"))
        for table in ("parameters", "compartments")
        for key, facts in quantities.get(table, {}).items()
    }
    residents = Counter(place for _, place in graph.nodes(data="compartment"))
    found = []
    for vertex in vertices:
        data = graph.nodes[vertex]
        if data.get("label") == "reaction":
            facts = quantities.get("reactions", {}).get(data.get("reaction", vertex))
        else:
            facts = [quantities.get("species", {}).get(vertex), residents[data.get("compartment")]]
        found.append(" ".join(sorted(_numbers(facts, values))))
    return found


def _numbers(facts: object, values: Mapping[str, Any]) -> Iterator[str]:
    """Every number and flag, with a parameter's value in place of its id."""
    waiting = [facts]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            waiting += (value for key, value in item.items() if key != "name")
        elif isinstance(item, list | tuple):
            waiting += item
        elif (number := values.get(item) if isinstance(item, str) else item) is not None:
            yield repr(number)
