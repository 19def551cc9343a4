"""`gmorph fetch`: download models from BioModels."""

import contextlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gmorph.errors import GmorphError

if TYPE_CHECKING:
    from gmorph.files.discovery.biomodels import Outcome

EXIT_INCOMPLETE = 1


@click.command("fetch")
@click.argument("ids", nargs=-1)
@click.option(
    "-o",
    "--outdir",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder that gets one ID.xml for each model.",
)
@click.option("--refresh", is_flag=True, help="Download again what the folder already has.")
@click.option(
    "--retries",
    type=click.IntRange(min=0),
    default=4,
    show_default=True,
    help="Further attempts after a request fails.",
)
@click.option(
    "--timeout",
    type=click.FloatRange(min=0, max=86400, min_open=True),
    default=60,
    show_default=True,
    help="Seconds to wait for a silent server.",
)
@click.option(
    "--base-url",
    default="https://www.biomodels.org",
    show_default=True,
    metavar="URL",
    help="The address of BioModels or of a mirror.",
)
def command(
    ids: tuple[str, ...], outdir: Path, refresh: bool, retries: int, timeout: float, base_url: str
) -> None:
    """Download SBML models from BioModels.

    With no IDS, this takes every manually curated SBML model. A bare number stands for a BIOMD
    id. Models that the folder already has are kept, so the same command resumes a download.
    Exits 0 if the folder has every model, 1 if some failed and 2 for an error.

    \b
    Examples:
      gmorph fetch -o biomodels
      gmorph fetch 9 10 BIOMD0000000011 -o mapk
    """
    from gmorph.files.atomic import remove_leftovers
    from gmorph.files.discovery.biomodels import (
        BioModels,
        IncompleteListingError,
        fetch_models,
        full_id,
    )

    models = list(dict.fromkeys(full_id(part) for each in ids for part in each.split(",") if part))
    unlisted = None
    with contextlib.closing(BioModels(base_url, retries, timeout)) as service:
        outdir.mkdir(parents=True, exist_ok=True)
        remove_leftovers(outdir)
        if not ids:
            click.echo("Listing the curated models...", err=True)
            try:
                models = service.curated_ids()
            except IncompleteListingError as error:
                models, unlisted = error.ids, error
        counts = _follow(fetch_models(service, models, outdir, refresh), len(models))
    click.echo(
        f"{counts['downloaded']} downloaded, {counts['present']} already there, "
        f"{counts['failed']} failed. The models are in {click.format_filename(outdir)}"
    )
    if unlisted:
        raise GmorphError(f"{unlisted}. Run the same command again for the rest")
    if counts["failed"]:
        raise SystemExit(EXIT_INCOMPLETE)


def _follow(outcomes: Iterable["Outcome"], total: int) -> Counter[str]:
    """Show progress as a bar on a terminal, and as occasional lines in a log."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    counts: Counter[str] = Counter()
    with Progress(*columns, console=console, disable=not console.is_terminal) as bar:
        for outcome in bar.track(outcomes, total, description="Fetching"):
            counts[outcome.status] += 1
            if outcome.reason:
                console.out(f"warning: {outcome.model}: {outcome.reason}", highlight=False)
            if not console.is_terminal and counts.total() % 100 == 0:
                console.out(f"{counts.total()} of {total} models")
    return counts
