"""`gmorph intersect`: a largest graph that two models reduce to."""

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


@click.command("intersect")
@comparison_options("md", "d", written="intersection")
def command(
    paths: Paths, graphs: Graphs, outputs: tuple[Path, ...], as_json: bool, **search: Any
) -> None:
    """Find a largest model that both A and B reduce to.

    Each is an SBML file, a GraphML file or an edge list. The first line says whether the result
    is proved optimal. There may be others of the same size.

    \b
    Example:
      gmorph intersect a.xml b.xml -o intersection.xml -o intersection.svg
    """
    from gmorph.distances.api import intersect

    result = intersect(*graphs, **search)
    print_combination(result, paths, search["metric"], as_json, is_union=False)
    write_outputs(result.graph, outputs)
