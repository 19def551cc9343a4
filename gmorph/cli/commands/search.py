"""`gmorph search`: the relatives of a model in a finished run or a folder of models."""

import json
import sys
import time
from dataclasses import asdict
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from gmorph import machine
from gmorph.cli.diff_output import check_page, print_diff, printable
from gmorph.cli.options.graphs import PATH
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.errors import SettingError
from gmorph.files.convention import Convention

if TYPE_CHECKING:
    from gmorph.repository.relatives.query import Searched
    from gmorph.repository.views.relatives import Relative

_SECONDS_TO_DIFF = 60


@click.command("search")
@click.argument("model", type=PATH)
@click.option(
    "--in",
    "out",
    type=PATH,
    required=True,
    metavar="OUT|MODELS",
    help="The folder of a finished run, or a folder, archive or list of models.",
)
@click.option(
    "--top",
    type=click.IntRange(min=1),
    default=10,
    show_default=True,
    metavar="N",
    help="List this many relatives.",
)
@click.option(
    "--diff",
    "hit",
    metavar="HIT",
    help="Also show what changed from this model to MODEL. HIT is a name or a rank.",
)
@click.option(
    "--html",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Write that diff as a page. Without --diff, it is the diff with the first hit.",
)
@click.option(
    "--place",
    is_flag=True,
    help="Also decide which models MODEL reduces to, and which reduce to it. Needs a run.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=27,
    show_default=True,
    metavar="SECONDS",
    help="With --place, leave unknown what is not decided after this long.",
)
@click.option(
    "--cores",
    type=click.IntRange(min=1),
    metavar="N",
    help="With --place, search N pairs at a time.  [default: all cores]",
)
@convention_options
@json_option
def command(
    model: Path,
    out: Path,
    top: int,
    hit: str | None,
    html: Path | None,
    place: bool,
    timeout: float,
    cores: int | None,
    convention: Convention,
    as_json: bool,
) -> None:
    """Find the relatives of MODEL among the models of a finished run, or of a folder.

    Relatives are found by their species, reactions, constants and shape, and never by a model's
    title or notes. The folder is not changed: one with no run is indexed in the user's cache.
    A run fixes the convention.

    \b
    Examples:
      gmorph search mine.xml --in models
      gmorph search mine.xml --in results --place
      gmorph search mine.xml --in results --diff 1 --html changes.html
    """
    started = time.monotonic()
    from gmorph.cli.search_output import search_lines, search_record
    from gmorph.files.model import read_model
    from gmorph.repository.relatives.query import is_run, open_models, relatives_in
    from gmorph.repository.results import Results
    from gmorph.repository.runs.settings import convention_of
    from gmorph.repository.views.relatives import direction

    if html:
        check_page(html, (model,))
    if place and out.exists() and not is_run(out):
        raise SettingError(f"--place needs a run, and {out} is none; make one with `gmorph run`")
    source = click.get_current_context().get_parameter_source
    given = {k: v for k, v in asdict(convention).items() if source(k) != ParameterSource.DEFAULT}
    if is_run(out):
        convention = convention_of(Results(out).settings)
    # A mistyped MODEL should not wait for a whole folder to be read.
    graph = read_model(model, **asdict(convention))
    results = open_models(out, given)
    _import_igraph_without_plotting()
    found, placement = relatives_in(results, graph, top), None
    relatives, near = list(found), {one.model for one in found if found[one]}
    other = _chosen(hit or "1", results, relatives) if hit or html else None
    if place and isinstance(results, Results):
        from gmorph.repository.relatives.placing import place_model

        seconds = max(timeout - (time.monotonic() - started), 0)
        first = [one.model for one in relatives]
        placement = place_model(results, graph, seconds, first, cores or machine.cores())
        relatives = [
            one._replace(reduction=direction(*placement.statuses(one.model))) for one in relatives
        ]
    record = search_record(results, str(model), graph, relatives, near, placement)
    if not as_json:
        click.echo(printable("\n".join(search_lines(record))) + "\n" * (other is not None))
    if other is not None:
        from gmorph.alignment.changes.api import diff
        from gmorph.report.diff.page import write_page
        from gmorph.report.diff.record import diff_record

        changes, labels = diff(results.graph(other), graph, _SECONDS_TO_DIFF), (other, str(model))
        if html:
            write_page(changes, labels, html)
        if as_json:
            record["diff"] = diff_record(changes, labels)
        else:
            print_diff(changes, labels, most=None if hit else 0)
    if as_json:
        click.echo(json.dumps(record, indent=2))


def _chosen(hit: str, results: "Searched", relatives: "list[Relative]") -> str:
    """A model that is named with a number goes before the hit of that rank."""
    if hit in results.names or not hit.isdecimal():
        return results.names[results.index(hit)]
    if not 1 <= int(hit) <= len(relatives):
        raise SettingError(f"--diff {hit}: the ranks run from 1 to {len(relatives)} (see --top)")
    return relatives[int(hit) - 1].model


def _import_igraph_without_plotting() -> None:
    """Aligning a copy needs igraph, whose import of Matplotlib would take a third of a search."""
    if "matplotlib" not in sys.modules:
        sys.modules["matplotlib"] = None  # type: ignore[assignment]
        try:
            import_module("igraph")
        finally:
            del sys.modules["matplotlib"]
