"""What tells apart vertices that names and arcs do not: their amounts, laws and rules."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx

from gmorph.alignment.network import Network


def traits(graph: nx.DiGraph, vertices: list[Hashable], parameter_ids: bool = False) -> list[str]:
    """A text for each vertex that no renaming changes, unless it is to hold `parameter_ids`."""
    quantities = graph.graph.get("quantities") or {}
    values = {
        key: (key if parameter_ids else "", facts.get("value", facts.get("size")))
        for table in ("parameters", "compartments")
        for key, facts in quantities.get(table, {}).items()
    }

    def constants(items: Any) -> list[str]:
        found = (values.get(item) if isinstance(item, str) else item for item in items)
        return sorted(repr(item) for item in found if isinstance(item, tuple | float | int))

    # A species is also known by what stands beside it in the rules and events that mention it.
    mentions = defaultdict(list)
    for statement in (*quantities.get("rules", ()), *quantities.get("events", ())):
        whole = _digest(constants(_leaves(statement)))
        for term in _terms(statement):
            beside = _digest(constants(term))
            for item in term:
                if isinstance(item, str):
                    mentions[item].append(f"{whole} {beside}")

    residents = Counter(place for _, place in graph.nodes(data="compartment"))
    found = []
    for vertex in vertices:
        data = graph.nodes[vertex]
        if data.get("label") == "reaction":
            facts = quantities.get("reactions", {}).get(data.get("reaction", vertex))
        else:
            facts = [quantities.get("species", {}).get(vertex), residents[data.get("compartment")]]
        found.append(" ".join(constants(_leaves(facts)) + sorted(mentions.get(str(vertex), ()))))
    return found


def parameter_values(network: Network) -> set[float]:
    """The values of a model's parameters, which a copy keeps. Any model has 0 and 1."""
    quantities = network.graph.graph.get("quantities") or {}
    scopes = [quantities, *quantities.get("reactions", {}).values()]
    tables = (scope.get("parameters", {}) for scope in scopes)
    return {facts.get("value") for table in tables for facts in table.values()} - {None, 0, 1}


def _digest(words: list[str]) -> int:
    return zlib.crc32(ascii(words).encode())


def _terms(facts: object) -> Iterator[list[Any]]:
    """The plain members of a formula or a table, and those of each one within it."""
    waiting = [facts]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict):
            item = [value for key, value in item.items() if key not in ("id", "name")]
        if isinstance(item, list | tuple):
            yield [member for member in item if not isinstance(member, dict | list | tuple)]
            waiting += item


def _leaves(facts: object) -> Iterator[Any]:
    return (leaf for term in _terms(facts) for leaf in term)
