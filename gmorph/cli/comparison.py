"""What `distance`, `intersect` and `union` share: their arguments, and how they show a graph."""

import functools
import json
import time
from collections.abc import Callable, Hashable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.options.shared import convention_options, json_option
from gmorph.errors import SettingError
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    import networkx as nx

    from gmorph.distances.api import Combination, Mappings

Command = Callable[..., Any]
Paths = tuple[Path, Path]
Graphs = tuple["nx.Graph", "nx.Graph"]

_SBML = (".xml", ".sbml")
_PICTURES = (".svg", ".png", ".pdf")
_SUFFIXES = (".graphml", *_SBML, *_PICTURES)
# --timeout covers reading the files and loading the kernels, but leaves the search some time.
_SECONDS_TO_LOAD, _LEAST_SECONDS = 0.7, 1.0
_OPERATIONS = {"md": "merges and deletes", "d": "only deletes", "m": "only merges"}


def comparison_options(*metrics: str, written: str) -> Callable[[Command], Command]:
    """Add the shared arguments. The command gets `graphs`, read and fit for its `outputs`."""

    def decorate(command: Command) -> Command:
        @click.argument("a", type=click.Path(path_type=Path))
        @click.argument("b", type=click.Path(path_type=Path))
        @click.option(
            "--metric",
            type=click.Choice(metrics, case_sensitive=False),
            default="md",
            show_default=True,
            help=f"Allow {', '.join(f'{_OPERATIONS[metric]} ({metric})' for metric in metrics)}.",
        )
        @click.option(
            "--timeout",
            type=click.FloatRange(min=0),
            default=10,
            show_default=True,
            metavar="SECONDS",
            help="Give the best result after this long, reading included. inf sets no limit.",
        )
        @click.option(
            "--seed", default=0, show_default=True, help="Seeds the search's random choices."
        )
        @click.option(
            "-o",
            "--output",
            "outputs",
            multiple=True,
            type=click.Path(dir_okay=False, path_type=Path),
            metavar="FILE",
            help=f"Write the {written} as GraphML (.graphml), SBML (.xml, .sbml) or a picture "
            "(.svg, .png, .pdf). Repeat for several.",
        )
        @convention_options
        @json_option
        @functools.wraps(command)
        def with_graphs(a: Path, b: Path, convention: Convention, **options: Any) -> None:
            started = time.monotonic()
            from gmorph.files.model import read_graph

            graphs = {path: read_graph(path, **asdict(convention)) for path in (a, b)}
            for path in options["outputs"]:
                _check_output(path, graphs)
            left = options["timeout"] - (time.monotonic() - started) - _SECONDS_TO_LOAD
            options["timeout"] = min(options["timeout"], max(left, _LEAST_SECONDS))
            command((a, b), (graphs[a], graphs[b]), **options)

        return with_graphs

    return decorate


def _check_output(path: Path, inputs: dict[Path, "nx.Graph"]) -> None:
    """Refuse a file that cannot be written before the search, not after it."""
    if path.suffix.lower() not in _SUFFIXES:
        raise SettingError(f"{path}: the name must end in one of {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise SettingError(f"{path}: there is no folder {path.parent}")
    for source, graph in inputs.items():
        if path.exists() and source.exists() and path.samefile(source):
            raise SettingError(f"{path}: this is one of the inputs; choose another name")
        if path.suffix.lower() in _SBML:
            from gmorph.files.sbml.writer import is_reaction_graph

            if not is_reaction_graph(graph):
                raise SettingError(
                    f"{path}: SBML needs species and reactions, which {source} lacks"
                )


def write_outputs(graph: "nx.DiGraph", outputs: tuple[Path, ...]) -> None:
    from gmorph.files.atomic import write_text
    from gmorph.files.graph_formats import graphml_text

    for path in outputs:
        if path.suffix.lower() in _PICTURES:
            from gmorph.report.pictures.drawing import draw_graph

            draw_graph(graph, path)
        elif path.suffix.lower() in _SBML:
            from gmorph.files.sbml.writer import sbml_text

            write_text(path, sbml_text(graph))
        else:
            write_text(path, graphml_text(graph))


def graph_record(graph: "nx.DiGraph") -> dict[str, Any]:
    return {
        "nodes": [{**data, "id": vertex} for vertex, data in graph.nodes(data=True)],
        "edges": [{"source": tail, "target": head} for tail, head in graph.edges],
    }


def print_json(paths: Paths, metric: str, **record: Any) -> None:
    head = {"format_version": 1, "a": str(paths[0]), "b": str(paths[1]), "metric": metric}
    click.echo(json.dumps(head | record, indent=2))


def print_combination(
    result: "Combination", paths: Paths, metric: str, as_json: bool, *, is_union: bool
) -> None:
    graph = result.graph
    if as_json:
        facts = {"vertices": len(graph), "optimal": result.optimal, "bound": result.bound}
        print_json(paths, metric, **facts, graph=graph_record(graph), mappings=result.mappings)
        return
    best, limit = ("smallest", "fewer") if is_union else ("largest", "more")
    verdict = f"proved {best}"
    if not result.optimal:
        verdict = f"not {verdict}; none has {limit} than {result.bound} (see --timeout)"
    click.echo(f"{graph.graph['id']}: {len(graph)} vertices, {len(graph.edges)} arcs, {verdict}\n")
    click.echo("\n".join(_table(graph, result.mappings, is_union)))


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
