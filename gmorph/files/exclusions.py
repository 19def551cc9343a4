"""Telling the user of an entry in `exclude` that has no effect."""

from collections.abc import Iterable, Iterator

import networkx as nx

from gmorph.files.wording import suggestion


def unmatched_exclusions(exclude: Iterable[str], graphs: Iterable[nx.Graph]) -> Iterator[str]:
    """A message for each entry that none of the graphs, read with `exclude`, had."""
    waiting, names = list(exclude), set[str]()
    for graph in graphs if waiting else ():
        if not (waiting := [key for key in waiting if key not in graph.graph.get("excluded", ())]):
            return
        for vertex, data in graph.nodes(data=True):
            is_species = data.get("label") == "species"
            names |= {vertex, data["name"]} if is_species else {data["reaction"]}
    for key in waiting:
        yield f'exclude "{key}" matches no species or reaction{suggestion(key, names)}'
