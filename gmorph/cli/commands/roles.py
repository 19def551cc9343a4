"""`gmorph roles`: the species and reactions that play the same part."""

import json
import sys
from collections.abc import Hashable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.cli.lines import print_lines
from gmorph.cli.mapping_output import EXIT_STATUS
from gmorph.cli.options.graphs import PATH, timeout_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    import networkx as nx


@click.command("roles")
@click.argument("model", type=PATH)
@click.argument("role_graph", type=PATH, required=False)
@click.option(
    "--counted",
    is_flag=True,
    help="Also require equally many neighbours of each role: finer roles.",
)
@click.option(
    "--apart", multiple=True, metavar="ID", help="Give this vertex a role to itself. Repeatable."
)
@timeout_option
@convention_options
@json_option
def command(
    model: Path,
    role_graph: Path | None,
    counted: bool,
    apart: tuple[str, ...],
    timeout: float,
    convention: Convention,
    as_json: bool,
) -> None:
    """List the species and reactions that play the same part.

    Vertices of MODEL share a role when their predecessors have the same roles, and so do their
    successors. The list has as few roles as possible. With ROLE_GRAPH, the roles are its vertices,
    and the command exits with 1 if they cannot be assigned and 3 if that is unknown.

    Each file is SBML, GraphML or an edge list.
    """
    from gmorph.files.model import read_graph

    if role_graph and (counted or apart):
        raise click.UsageError("--counted and --apart do not go with ROLE_GRAPH")
    graph = read_graph(model, **asdict(convention))
    if role_graph:
        _assign(graph, read_graph(role_graph, **asdict(convention)), timeout, as_json)
    else:
        _list_classes(graph, counted, apart, as_json)


def _list_classes(graph: "nx.Graph", counted: bool, apart: tuple[str, ...], as_json: bool) -> None:
    from gmorph.methods.role_classes import role_classes

    classes = role_classes(graph, counted, apart)
    labels = [graph.nodes[group[0]].get("label") for group in classes]
    if as_json:
        roles = [{"label": a, "members": b} for a, b in zip(labels, classes, strict=True)]
        click.echo(json.dumps({"roles": roles}, indent=2))
        return
    click.echo(f"vertices {len(graph)}, roles {len(classes)}")
    for label, group in zip(labels, classes, strict=True):
        if len(group) > 1:
            _print_group("role" if label is None else label, group)
    if len(classes) == len(graph):
        click.echo("no two vertices play the same part")
    elif len(classes) == len(set(labels)) and not counted:
        click.echo("note: only labels separate these roles; try --counted or --apart", err=True)


def _assign(graph: "nx.Graph", roles: "nx.Graph", timeout: float, as_json: bool) -> None:
    from gmorph.search.roles.assignment import find_role_assignment

    answer = find_role_assignment(graph, roles, timeout)
    if as_json:
        click.echo(json.dumps(answer._asdict(), indent=2))
    elif answer.mapping is None:
        click.echo("no role assignment" if answer.status == "no" else "unknown: time ran out")
    else:
        players: dict[Hashable, list[Hashable]] = {role: [] for role in roles}
        for vertex, role in answer.mapping.items():
            players[role].append(vertex)
        for role, group in players.items():
            _print_group(role, group)
    sys.exit(EXIT_STATUS[answer.status])


def _print_group(heading: Hashable, group: list[Hashable]) -> None:
    print_lines(f"{heading}: {', '.join(map(str, group))}")
