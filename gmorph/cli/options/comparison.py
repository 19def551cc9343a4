"""The arguments that `distance`, `intersect` and `union` share."""

import functools
import time
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.graph_files import check_output
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    import networkx as nx

Command = Callable[..., Any]
Paths = tuple[Path, Path]
Graphs = tuple["nx.Graph", "nx.Graph"]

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
                check_output(path, graphs)
            left = options["timeout"] - (time.monotonic() - started) - _SECONDS_TO_LOAD
            options["timeout"] = min(options["timeout"], max(left, _LEAST_SECONDS))
            command((a, b), (graphs[a], graphs[b]), **options)

        return with_graphs

    return decorate
