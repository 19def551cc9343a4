"""`gmorph mapping`: a pair's answer and mapping from a finished run."""

import sys
from pathlib import Path

import click

from gmorph.cli.certificates import certificate_option, save_certificate
from gmorph.cli.mapping_output import EXIT_STATUS, draw_answer, draw_option, print_answer
from gmorph.cli.options.graphs import timeout_option
from gmorph.cli.options.shared import json_option


@click.command("mapping")
@click.argument("out", type=click.Path(path_type=Path))
@click.argument("source")
@click.argument("target")
@certificate_option
@timeout_option
@draw_option
@json_option
def command(
    out: Path,
    source: str,
    target: str,
    certificate: Path | None,
    timeout: float,
    draw: Path | None,
    as_json: bool,
) -> None:
    """Show how SOURCE reduces to TARGET in the finished run OUT, without searching.

    SOURCE and TARGET are names from the model column of OUT/models.tsv. A run stores no proof
    of a no, so --certificate searches for one.

    Exits with 0 for yes, 1 for no, 2 for an error and 3 for unknown.
    """
    from gmorph.repository.results import Results
    from gmorph.repository.views.best import BestMappings

    results = Results(out)
    answer = BestMappings(results).reduction(source, target)
    print_answer(answer, source, target, results.relation, as_json)
    if certificate is not None:
        from gmorph.repository.certificates import certify_pair

        save_certificate(
            certificate, lambda: certify_pair(results, source, target, answer, timeout)
        )
    if draw is not None:
        draw_answer(answer, results.graph(source), results.graph(target), draw)
    sys.exit(EXIT_STATUS[answer.status])
