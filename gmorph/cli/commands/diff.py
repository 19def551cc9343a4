"""`gmorph diff`: what differs between two models."""

import json
import os
import sys
import time
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.cli.diff_output import check_page, print_diff
from gmorph.cli.options.constraints import parse_pin
from gmorph.cli.options.graphs import PATH, timeout_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    import networkx as nx

# What git passes for the missing side of a new or deleted file.
_NO_FILE = (Path("/dev/null"), Path(os.devnull))
_MOST_ON_A_TERMINAL = 30


@click.command("diff")
@click.argument("a", type=PATH)
@click.argument("b", type=PATH)
@click.option(
    "--html",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Also write one page with the merged network and a table of the changes.",
)
@click.option(
    "--pin",
    multiple=True,
    metavar="X=Y",
    help="Species X of A is species Y of B (ids or names). Repeat for several, or for a merge.",
)
@click.option("--network-only", is_flag=True, help="Ignore rate laws, rules, events and values.")
@click.option("--summary", is_flag=True, help="Count the changes, but do not list them.")
@click.option("--all", "in_full", is_flag=True, help="On a terminal, do not cut long lists short.")
@click.option("--pairs", is_flag=True, help="Also list every pair, with the evidence for it.")
@click.option(
    "--label",
    multiple=True,
    metavar="TEXT",
    help="Show this in place of the name of file A. Repeat it for B.",
)
@click.option(
    "--color",
    type=click.Choice(["auto", "always", "never"]),
    default="auto",
    show_default=True,
    help="auto colours a terminal or git's pager, unless NO_COLOR is set.",
)
@timeout_option
@convention_options
@json_option
def command(
    a: Path,
    b: Path,
    html: Path | None,
    pin: tuple[str, ...],
    network_only: bool,
    summary: bool,
    in_full: bool,
    pairs: bool,
    label: tuple[str, ...],
    color: str,
    timeout: float,
    convention: Convention,
    as_json: bool,
) -> None:
    """Show what changed from model A to model B.

    Species are paired by annotation, id, name and their place in the network. The changes are to
    species, reactions, rate laws, rules, events and values. {E} in an equation marks a modifier.

    Exits with 0 for no change, 1 for changes and 2 for an error.

    \b
    Examples:
      gmorph diff examples/epidemics/sir.xml examples/epidemics/seirs.xml
      gmorph diff old.xml new.xml --html changes.html
      gmorph diff mine.xml theirs.xml --pin ERK=MAPK --network-only
    """
    started = time.monotonic()
    from gmorph.alignment.changes.api import diff
    from gmorph.report.diff.record import diff_record

    if len(label) > 2:
        raise click.BadParameter("give it at most twice", param_hint="--label")
    first, second = (*label, *map(str, (a, b)[len(label) :]))
    pins = [parse_pin(text) for text in pin]
    if html:
        check_page(html, (a, b))
    graphs = _read(a, convention), _read(b, convention)
    seconds_left = max(timeout - (time.monotonic() - started), 0)
    result = diff(*graphs, seconds_left, pins=pins, quantities=not network_only)
    if html:
        from gmorph.report.diff.page import write_page

        write_page(result, (first, second), html)
    if as_json:
        click.echo(json.dumps(diff_record(result, (first, second)), indent=2))
    else:
        most = _MOST_ON_A_TERMINAL if sys.stdout.isatty() and not in_full else None
        print_diff(result, (first, second), 0 if summary else most, pairs, color)
    sys.exit(1 if result.changes else 0)


def _read(path: Path, convention: Convention) -> "nx.Graph":
    import networkx as nx

    from gmorph.files.model import read_graph

    return nx.DiGraph() if path in _NO_FILE else read_graph(path, **asdict(convention))
