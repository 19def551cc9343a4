"""Telling the user of an entry in `exclude` that has no effect."""

from collections.abc import Iterable

import networkx as nx

from gmorph.files.wording import suggestion


class Exclusions:
    """Is shown the graphs that were read with `exclude`, and finds the entries that none had."""

    def __init__(self, exclude: Iterable[str]) -> None:
        self.unmatched = list(exclude)
        self._names: set[str] = set()

    def see(self, graph: nx.Graph) -> None:
        matched = graph.graph.get("excluded", ())
        self.unmatched = [entry for entry in self.unmatched if entry not in matched]
        for vertex, data in graph.nodes(data=True) if self.unmatched else ():
            is_species = data["label"] == "species"
            self._names |= {vertex, data["name"]} if is_species else {data["reaction"]}

    def messages(self) -> list[str]:
        return [
            f'exclude "{entry}" matches no species or reaction{suggestion(entry, self._names)}'
            for entry in self.unmatched
        ]


def unmatched_exclusions(exclude: Iterable[str], graphs: Iterable[nx.Graph]) -> list[str]:
    """The messages for these graphs, of which no more are taken than it needs."""
    exclusions, waiting = Exclusions(exclude), iter(graphs)
    while exclusions.unmatched and (graph := next(waiting, None)) is not None:
        exclusions.see(graph)
    return exclusions.messages()
