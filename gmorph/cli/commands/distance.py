"""`gmorph distance`: how many operations apart two models are, and which."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.comparison_json import graph_record, print_json
from gmorph.cli.graph_files import write_outputs
from gmorph.cli.lines import print_lines
from gmorph.cli.options.comparison import Graphs, Paths, comparison_options

if TYPE_CHECKING:
    from gmorph.distances.api import Distance


@click.command("distance")
@comparison_options("md", "d", "m", written="common graph")
def command(
    paths: Paths, graphs: Graphs, outputs: tuple[Path, ...], as_json: bool, **search: Any
) -> None:
    """Count the deletes and merges, done or undone, that turn model A into B.

    Each is an SBML file, a GraphML file or an edge list. The answer is exact, or else two proved
    bounds. The edit script that follows is as long as the upper bound. Of equally short ones
    it prefers one that keeps the species which both models have.

    \b
    Example:
      gmorph distance a.xml b.xml --metric d --timeout 60
    """
    from gmorph.distances.api import distance

    result = distance(*graphs, **search)
    if as_json:
        print_json(paths, result.metric, **_record(result))
    else:
        print_lines(*_lines(result))
    if result.common is not None:
        write_outputs(result.common, outputs)
    elif outputs:
        click.echo("warning: nothing was written, as there is no common graph", err=True)


def _record(result: "Distance") -> dict[str, Any]:
    # JSON has no infinity.
    finite = result.common is not None
    return {
        "lower": result.lower if finite else None,
        "upper": result.upper if finite else None,
        "exact": result.exact,
        "infinite": not finite,
        "normalised": dict(zip(("lower", "upper"), result.normalised, strict=True)),
        "common": None if result.common is None else graph_record(result.common),
        "mappings": result.mappings,
        "edits": result.edits
        and [{"operation": type(edit).__name__.lower(), **edit._asdict()} for edit in result.edits],
        "changes": [
            {"kind": change.kind, "a": change.a, "b": change.b, "text": str(change)}
            for change in result.changes
        ],
    }


def _lines(result: "Distance") -> Iterator[str]:
    name, (low, high) = f"d_{result.metric}", result.normalised
    if result.common is None:
        yield f"{name} = inf (exact): no merges make the two graphs alike"
        return
    if result.exact:
        yield f"{name} = {result.upper} (exact)"
        yield f"normalised: {high:.3f}"
    else:
        yield f"{result.lower} <= {name} <= {result.upper} (not exact; see --timeout)"
        yield f"normalised: {low:.3f} to {high:.3f}"
    yield f"common graph: {len(result.common)} vertices, {len(result.common.edges)} arcs"
    yield from ("", "edit script:" if result.edits else "edit script: none")
    yield from (f"  {edit}" for edit in result.edits or ())
    if result.changes:
        yield from ("", "reactions that change:")
        yield from (f"  {change.title} {change.detail}" for change in result.changes)
