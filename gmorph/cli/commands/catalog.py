"""`gmorph catalog`: code known models once, and look new ones up."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

import click

from gmorph.cli.lines import print_lines
from gmorph.cli.mapping_output import EXIT_STATUS
from gmorph.cli.options.graphs import PATH, print_renaming, stoichiometry_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.errors import InputError
from gmorph.files.convention import Convention
from gmorph.files.wording import legible

_DEFAULT = "catalog.json"


@click.group("catalog")
def command() -> None:
    """Find the known models that have a model's structure."""


@command.command()
@click.argument("models", nargs=-1, required=True, type=PATH)
@click.option(
    "-o", "--output", type=PATH, default=_DEFAULT, show_default=True, help="The file to write."
)
@convention_options
def build(models: tuple[Path, ...], output: Path, convention: Convention) -> None:
    """Code MODELS and store them as a catalogue.

    MODELS are folders, archives, lists or files of SBML models, or graph files that end in
    .graphml, .edges or .edgelist. An unusable model is skipped with a warning.
    """
    from gmorph.methods.catalog import build_catalog, check_replaceable, write_catalog

    check_replaceable(output)
    catalog = build_catalog(models, convention, _show_progress)
    write_catalog(catalog, output)
    structures = len({entry.code for entry in catalog.entries})
    click.echo(f"wrote {output}: models {len(catalog.entries)}, distinct structures {structures}")


def _show_progress(coded: int) -> None:
    if coded % 50 == 0:
        click.echo(f"coded {coded} models", err=True)


@command.command()
@click.argument("model", type=PATH)
@click.option(
    "-c", "--catalog", "path", type=PATH, default=_DEFAULT, show_default=True, help="Where to look."
)
@stoichiometry_option
@json_option
def find(model: Path, path: Path, stoichiometry: bool, as_json: bool) -> None:
    """List the known models with the structure of MODEL, each with the renaming that gives it.

    MODEL is read with the convention that the catalogue was built with.
    Exits with 0 if there is one, 1 if there is none and 2 for an error.
    """
    from gmorph.files.model import read_graph
    from gmorph.methods.catalog import find_matches, read_catalog

    if not path.exists():
        raise InputError(path, "no such catalogue; make one with `gmorph catalog build`")
    catalog = read_catalog(path)
    matches = find_matches(catalog, read_graph(model, **asdict(catalog.convention)), stoichiometry)
    if as_json:
        click.echo(json.dumps({"matches": [match._asdict() for match in matches]}, indent=2))
    elif not matches:
        click.echo(f"no model in {path} has the structure of {model}")
    else:
        for match in matches:
            print_lines(f"{match.model} ({match.title})" if match.title else match.model)
            print_renaming(match.renaming)
    sys.exit(EXIT_STATUS["yes" if matches else "no"])


@command.command()
@click.argument("model", type=PATH)
@click.option(
    "--method",
    type=click.Choice(["bliss", "maximal"]),
    default="bliss",
    show_default=True,
    help="maximal finds the greatest matrix by backtracking: the same under every version, "
    "but only for small graphs of low degree.",
)
@stoichiometry_option
@convention_options
def code(model: Path, method: str, stoichiometry: bool, convention: Convention) -> None:
    """Print the code of MODEL: its adjacency matrix in canonical order, after each row's label.

    The diagonal numbers the colours. Two graphs print the same exactly if they are isomorphic.
    """
    from gmorph.files.model import read_graph
    from gmorph.graphs.canonical import canonical_code
    from gmorph.methods.maximal_code import adjacency_matrix, maximal_code

    graph = read_graph(model, **asdict(convention))
    coder = maximal_code if method == "maximal" else canonical_code
    found = coder(graph, "stoichiometry" if stoichiometry else None)
    loops = {tail: f" (loops: {count})" for tail, head, count in found.arcs if tail == head}
    for v, (label, row) in enumerate(zip(found.labels, adjacency_matrix(found), strict=True)):
        entries = " ".join(str(entry).removesuffix(".0") for entry in row.tolist())
        click.echo(f"{'-' if label is None else legible(str(label))}{loops.get(v, '')}\t{entries}")
