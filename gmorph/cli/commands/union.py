"""`gmorph union`: a smallest graph that reduces to each of two models."""

from pathlib import Path
from typing import Any

import click

from gmorph.cli.comparison import (
    Graphs,
    Paths,
    comparison_options,
    print_combination,
    write_outputs,
)


@click.command("union")
@comparison_options("md", "d", written="union")
def command(
    paths: Paths, graphs: Graphs, outputs: tuple[Path, ...], as_json: bool, **search: Any
) -> None:
    """Find a smallest model that reduces to both A and B.

    Each is an SBML file, a GraphML file or an edge list. The first line says whether the result
    is proved optimal. There may be others of the same size.

    \b
    Example:
      gmorph union a.xml b.xml -o union.xml -o union.svg
    """
    from gmorph.distances.api import union

    result = union(*graphs, **search)
    print_combination(result, paths, search["metric"], as_json, is_union=True)
    write_outputs(result.graph, outputs)
