"""`gmorph isomorphic`: whether two graphs have the same structure, and where they first differ."""

import json
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.cli.mapping_output import EXIT_STATUS
from gmorph.cli.options.graphs import PATH, print_renaming, stoichiometry_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    from gmorph.methods.degrees import Comparison


@click.command("isomorphic")
@click.argument("a", type=PATH)
@click.argument("b", type=PATH)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help="Turn to the exact test after N connected subgraphs of either graph.  [default: 100000]",
)
@stoichiometry_option
@convention_options
@json_option
def command(
    a: Path, b: Path, limit: int | None, stoichiometry: bool, convention: Convention, as_json: bool
) -> None:
    """Decide whether A and B are the same graph under other names.

    Each is an SBML file, a GraphML file or an edge list. Level n compares the in- and out-degrees
    of all connected subgraphs of n vertices. Where no level differs, an exact test decides.

    Exits with 0 for isomorphic, 1 for not isomorphic and 2 for an error.
    """
    from gmorph.files.model import read_graph
    from gmorph.graphs.canonical import find_isomorphism
    from gmorph.methods.degrees import SUBGRAPH_LIMIT, compare_levels

    first, second = (read_graph(path, **asdict(convention)) for path in (a, b))
    multiplicity = "stoichiometry" if stoichiometry else None
    levels = compare_levels(first, second, multiplicity, SUBGRAPH_LIMIT if limit is None else limit)
    mapping = None if levels.difference else find_isomorphism(first, second, multiplicity)
    status = "no" if mapping is None else "yes"
    if as_json:
        answer = {
            "status": status,
            "decided_by": "degree sequences" if levels.difference else "exact test",
            "level": levels.equal_levels + 1 if levels.difference else None,
            "equal_levels": levels.equal_levels,
            "reached_limit": levels.reached_limit,
            "mapping": mapping,
        }
        click.echo(json.dumps(answer, indent=2))
    else:
        click.echo(
            f"{'not isomorphic' if mapping is None else 'isomorphic'}{_explain(levels, a, b)}"
        )
        print_renaming(mapping or {})
    sys.exit(EXIT_STATUS[status])


def _explain(levels: "Comparison", a: Path, b: Path) -> str:
    if levels.difference is None:
        last = f"level {levels.equal_levels}, the size limit"
        extent = f"up to {last}" if levels.reached_limit else "at every level"
        return f", by the exact test (the degree sequences agree {extent})"
    lines = [f": the degree sequences first differ at level {levels.equal_levels + 1}"]
    for side, ours, theirs in zip(("in", "out"), *levels.difference, strict=True):
        if ours != theirs:
            in_a, in_b = Counter(ours), Counter(theirs)
            degree = max((in_a - in_b) | (in_b - in_a))
            counts = f"{in_a[degree]} in {a}, {in_b[degree]} in {b}"
            lines.append(f"  subgraphs of {side}-degree {degree}: {counts}")
    return "\n".join(lines)
