"""`gmorph verify`: recheck a run's stored answers."""

import json
import sys
from pathlib import Path

import click

from gmorph.cli.options.shared import json_option

_PROBLEMS_SHOWN = 20


@click.command()
@click.argument("outdir", metavar="OUT", type=click.Path(path_type=Path))
@json_option
def command(outdir: Path, as_json: bool) -> None:
    """Recheck every mapping stored in OUT, and that all answers agree with each other.

    Exits 0 if all is well, and 1 if there is a problem. It changes nothing and searches nothing,
    so it checks a no only against the other answers.
    """
    from gmorph.repository.results import Results
    from gmorph.repository.verification import Verification

    checked = Verification(Results(outdir))
    if as_json:
        facts = ("finished", "mappings", "pairs", "problems")
        click.echo(json.dumps({fact: getattr(checked, fact) for fact in facts}))
    else:
        for problem in checked.problems[:_PROBLEMS_SHOWN]:
            click.echo(problem)
        if not checked.finished:
            click.echo("the run has not finished, so only its store was checked", err=True)
        verdict = f"problems: {len(checked.problems):,}" if checked.problems else "all is well"
        click.echo(f"checked {checked.mappings:,} mappings and {checked.pairs:,} pairs; {verdict}")
    sys.exit(1 if checked.problems else 0)
