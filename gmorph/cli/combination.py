"""The commands `intersect` and `union`, which differ only in the way that the reductions go."""

from collections.abc import Hashable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.comparison_json import graph_record, print_json
from gmorph.cli.graph_files import write_outputs
from gmorph.cli.lines import print_lines
from gmorph.cli.options.comparison import Graphs, Paths, comparison_options

if TYPE_CHECKING:
    import networkx as nx

    from gmorph.distances.api import Combination, Mappings

_HELP = """{summary}

Each is an SBML file, a GraphML file or an edge list. The first line says whether the result
is proved optimal. There may be others of the same size.

\b
Example:
  gmorph {name} a.xml b.xml -o {noun}.xml -o {noun}.svg
"""


def combination_command(summary: str, *, is_union: bool) -> click.Command:
    name, noun = ("union", "union") if is_union else ("intersect", "intersection")

    @click.command(name, help=_HELP.format(summary=summary, name=name, noun=noun))
    @comparison_options("md", "d", written=noun)
    def command(
        paths: Paths, graphs: Graphs, outputs: tuple[Path, ...], as_json: bool, **search: Any
    ) -> None:
        from gmorph.distances.api import intersect, union

        result = (union if is_union else intersect)(*graphs, **search)
        _print(result, paths, search["metric"], as_json, is_union)
        write_outputs(result.graph, outputs)

    return command


def _print(result: "Combination", paths: Paths, metric: str, as_json: bool, is_union: bool) -> None:
    graph = result.graph
    if as_json:
        facts = {"vertices": len(graph), "optimal": result.optimal, "bound": result.bound}
        print_json(paths, metric, **facts, graph=graph_record(graph), mappings=result.mappings)
        return
    best, limit = ("smallest", "fewer") if is_union else ("largest", "more")
    verdict = f"proved {best}"
    if not result.optimal:
        verdict = f"not {verdict}; none has {limit} than {result.bound} (see --timeout)"
    head = f"{graph.graph['id']}: {len(graph)} vertices, {len(graph.edges)} arcs, {verdict}"
    print_lines(head, "", *_table(graph, result.mappings, is_union))


def _table(graph: "nx.DiGraph", mappings: "Mappings", is_union: bool) -> Iterator[str]:
    """For each vertex, what it stands for in each input, and where its arcs lead."""
    counterparts: list[dict[Hashable, list[Hashable]]] = [{v: [] for v in graph} for _ in mappings]
    for found, mapping in zip(counterparts, mappings, strict=True):
        for link in mapping.items():
            ours, theirs = link if is_union else link[::-1]
            found[ours].append(theirs)
    rows = [["vertex", "in A", "in B", "arcs to"]]
    for vertex in graph:
        cells = [vertex], counterparts[0][vertex], counterparts[1][vertex], graph[vertex]
        rows.append([", ".join(map(str, cell)) or "-" for cell in cells])
    widths = [min(max(map(len, column)), 32) for column in zip(*rows, strict=True)]
    return ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
