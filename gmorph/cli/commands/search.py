"""`gmorph search`: the relatives of a model in a finished run."""

import json
import time
from dataclasses import asdict
from pathlib import Path

import click

from gmorph.cli.options.graphs import PATH
from gmorph.cli.options.shared import json_option


@click.command("search")
@click.argument("model", type=PATH)
@click.option(
    "--in", "out", type=PATH, required=True, metavar="OUT", help="The folder of a finished run."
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
    "--place",
    is_flag=True,
    help="Also decide which models MODEL reduces to, and which reduce to it.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=25,
    show_default=True,
    metavar="SECONDS",
    help="With --place, leave unknown what is not decided after this long.",
)
@json_option
def command(model: Path, out: Path, top: int, place: bool, timeout: float, as_json: bool) -> None:
    """Find the relatives of MODEL among the models of a finished run.

    MODEL is read under the run's convention, and OUT is not changed. Relatives are found by their
    species, reactions, constants and shape, and never by a model's title or notes.

    \b
    Examples:
      gmorph search mine.xml --in results
      gmorph search mine.xml --in results --place
    """
    started = time.monotonic()
    from gmorph.cli.search_output import search_lines, search_record
    from gmorph.files.model import read_model
    from gmorph.repository.relatives.query import finished_run, relatives_in
    from gmorph.repository.relatives.records import direction
    from gmorph.repository.runs.settings import convention_of

    results = finished_run(out)
    graph = read_model(model, **asdict(convention_of(results.settings)))
    relatives, placement = relatives_in(results, graph, top), None
    if place:
        from gmorph.repository.relatives.placing import place_model

        seconds = max(timeout - (time.monotonic() - started), 0)
        placement = place_model(results, graph, seconds, [hit.model for hit in relatives])
        relatives = [
            hit._replace(reduction=direction(*placement.statuses(hit.model))) for hit in relatives
        ]
    record = search_record(results, str(model), graph, relatives, placement)
    click.echo(json.dumps(record, indent=2) if as_json else "\n".join(search_lines(record)))
