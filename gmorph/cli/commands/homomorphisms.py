"""`gmorph homomorphisms`: where a pattern occurs in a graph."""

import json
import sys
import warnings
from collections.abc import Hashable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.cli.lines import print_lines
from gmorph.cli.listing import Listing
from gmorph.cli.mapping_output import EXIT_STATUS
from gmorph.cli.options.graphs import PATH, timeout_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    import networkx as nx


@click.command("homomorphisms")
@click.argument("pattern", type=PATH)
@click.argument("graph", type=PATH)
@click.option("--one-to-one", is_flag=True, help="Only maps that merge no vertices.")
@click.option("--count", is_flag=True, help="Print only how many there are, whatever --limit says.")
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=100,
    show_default=True,
    metavar="N",
    help="List at most N maps; 0 sets no limit.",
)
@timeout_option
@convention_options
@json_option
def command(
    pattern: Path,
    graph: Path,
    one_to_one: bool,
    count: bool,
    limit: int,
    timeout: float,
    convention: Convention,
    as_json: bool,
) -> None:
    """List the places where PATTERN occurs in GRAPH.

    Each is an SBML file, a GraphML file or an edge list. A map sends every vertex of PATTERN to
    one of GRAPH with the same label, and every arc to an arc.

    Exits with 0 if there is a map, 1 if there is none, 2 for an error and 3 for unknown.
    """
    from gmorph.files.model import read_graph
    from gmorph.methods.homomorphisms import all_homomorphisms

    a, b = (read_graph(path, **asdict(convention)) for path in (pattern, graph))
    if missing := _labels(a) - _labels(b):
        named = sorted("no label" if label is None else f"the label {label!r}" for label in missing)
        warnings.warn(f"{pattern} has a vertex with {named[0]}; {graph} has none", stacklevel=1)
    listing = Listing(all_homomorphisms(a, b, one_to_one, timeout), 0 if count else limit)
    found, kept = 0, []
    for mapping in listing:
        found += 1
        if as_json and not count:
            kept.append(mapping)
        elif not count:
            print_lines(", ".join(f"{vertex} -> {image}" for vertex, image in mapping.items()))
    status = "yes" if found else "no" if listing.complete else "unknown"
    if as_json:
        answer = {"status": status, "count": found, "complete": listing.complete}
        click.echo(json.dumps(answer if count else answer | {"mappings": kept}, indent=2))
    elif count:
        click.echo(found if listing.complete else f"at least {found}")
    elif not found:
        click.echo("no homomorphism" if listing.complete else "unknown")
    sys.exit(EXIT_STATUS[status])


def _labels(graph: "nx.Graph") -> set[Hashable]:
    return {label for _, label in graph.nodes(data="label")}
