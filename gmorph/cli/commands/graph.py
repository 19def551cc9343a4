"""`gmorph graph`: show the graph that a file becomes."""

import json
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.lines import print_lines
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention
from gmorph.report.text import counted, one_line

if TYPE_CHECKING:
    import networkx as nx

_WIDEST_EQUATION = 40
_LONGEST_RATE = 70


@click.command("graph")
@click.argument("file", type=click.Path(path_type=Path))
@convention_options
@json_option
@click.option(
    "--draw",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="PICTURE",
    help="Also draw the graph to this .svg, .png or .pdf file.",
)
def command(file: Path, convention: Convention, as_json: bool, draw: Path | None) -> None:
    """Show the graph of species and reactions that a model becomes.

    FILE is an SBML model, a GraphML file or an edge list. It may be compressed, or be a member
    of an archive, as in models.zip/a.xml. Each reaction is listed with its inputs and outputs;
    by default a modifier stands on both sides. A reaction that is inferred from rate rules is
    listed with its term.

    \b
    Examples:
      gmorph graph examples/enzymes/michaelis_menten.xml
      gmorph graph model.xml --modifiers ignore --exclude ATP --exclude ADP
      gmorph graph model.omex --json
    """
    from gmorph.files.model import read_any

    graph = read_any(file, convention, hints=True)
    if draw:
        from gmorph.report.pictures.drawing import draw_graph

        draw_graph(graph, draw)
    if as_json:
        click.echo(json.dumps(_as_data(graph, convention), indent=2, default=str))
    else:
        print_lines(*(_as_reactions(graph) if _is_model(graph) else _as_edge_list(graph)))


def _is_model(graph: "nx.Graph") -> bool:
    labels = graph.nodes(data="label")
    return (
        graph.is_directed()
        and not graph.is_multigraph()
        and {label for _, label in labels} == {"species", "reaction"}
        and all(labels[tail] != labels[head] for tail, head in graph.edges)
    )


def _as_data(graph: "nx.Graph", convention: Convention) -> dict[str, Any]:
    labels = Counter(label for _, label in graph.nodes(data="label"))
    return {
        "format_version": 1,
        "id": graph.graph.get("id"),
        "name": graph.graph.get("name"),
        "annotations": graph.graph.get("annotations", ()),
        "convention": asdict(convention),
        "species": labels["species"],
        "reactions": labels["reaction"],
        "arcs": graph.number_of_edges(),
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "nodes": [{**data, "id": vertex} for vertex, data in graph.nodes(data=True)],
        "edges": [{**data, "source": a, "target": b} for a, b, data in graph.edges(data=True)],
    }


def _as_reactions(graph: "nx.DiGraph") -> list[str]:
    species, declared, inferred = {}, {}, {}
    for vertex, data in graph.nodes(data=True):
        if data["label"] == "species":
            species[vertex] = name if (name := data.get("name", "")) != vertex else ""
            continue
        equation = f"{_side(graph.pred[vertex])} -> {_side(graph.succ[vertex])}"
        if data.get("inferred"):
            inferred[vertex] = equation
        else:
            declared[vertex] = equation
    sizes = f"{len(species):,} species, {counted(len(declared) + len(inferred), 'reaction')}"
    sizes += f", {counted(graph.number_of_edges(), 'arc')}"
    return [
        f"{graph.name}: {sizes}" if graph.name else sizes,
        *_table("Species", species),
        *_table("Reactions", declared),
        *_table("Reactions inferred from rate rules", _with_rates(graph, inferred)),
    ]


def _with_rates(graph: "nx.DiGraph", equations: dict[str, str]) -> dict[str, str]:
    width = min(max(map(len, equations.values()), default=0), _WIDEST_EQUATION)
    rates = graph.nodes(data="rate", default="")
    return {
        vertex: f"{equation:{width}}  {one_line(rates[vertex], _LONGEST_RATE)}"
        for vertex, equation in equations.items()
    }


def _side(arcs: dict[str, dict[str, Any]]) -> str:
    amounts = ((species, arc.get("stoichiometry", 1)) for species, arc in arcs.items())
    terms = (name if n == 1 else f"{_amount(n)} {name}" for name, n in amounts)
    return " + ".join(terms) or "(nothing)"


def _amount(stoichiometry: object) -> object:
    if isinstance(stoichiometry, float):
        return f"{stoichiometry:g}"
    return "?" if stoichiometry is None else stoichiometry


def _table(title: str, rows: dict[str, str]) -> list[str]:
    if not rows:
        return []
    width = min(max(map(len, rows)), 32)
    return ["", title, *(f"  {key:{width}}  {text}".rstrip() for key, text in rows.items())]


def _as_edge_list(graph: "nx.Graph") -> list[str]:
    from gmorph.files.graph_formats import edge_list_lines

    edges = counted(graph.number_of_edges(), "arc" if graph.is_directed() else "edge")
    return [f"# {counted(len(graph), 'node')}, {edges}", *edge_list_lines(graph)]
