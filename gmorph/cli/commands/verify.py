"""`gmorph verify`: check a certificate, or recheck a run's stored answers."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from gmorph.cli.lines import print_lines
from gmorph.cli.options.graphs import PATH
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.errors import InputError
from gmorph.files.convention import Convention
from gmorph.files.wording import legible
from gmorph.proofs.checker import Invalid, TooLarge, check, read

_PROBLEMS_SHOWN = 20


@click.command()
@click.argument("path", metavar="FILE|OUT", type=click.Path(path_type=Path))
@click.option(
    "--about",
    type=PATH,
    nargs=2,
    metavar="SOURCE TARGET",
    help="Also demand that the certificate's graphs are those of these two models, "
    "read with the options below.",
)
@convention_options
@json_option
def command(
    path: Path, about: tuple[Path, Path] | None, convention: Convention, as_json: bool
) -> None:
    """Check the certificate FILE, or the answers in a run's folder OUT.

    A certificate comes from `gmorph reduce --certificate` or `gmorph mapping --certificate`, and
    proves one yes or no. In OUT, every stored mapping is rechecked, and a no is checked only
    against the other answers.

    Exits 0 if all is well, 1 if there is a problem and 2 for an error. It changes nothing and
    searches nothing.
    """
    if not path.exists():
        raise InputError(path, "there is no such certificate or results folder")
    if not path.is_dir():
        sys.exit(0 if _verify_certificate(path, about, convention, as_json) else 1)
    if about:
        raise click.UsageError(f"--about is for a certificate, and {path} is a folder")
    sys.exit(0 if _verify_run(path, as_json) else 1)


def _verify_certificate(
    path: Path, about: tuple[Path, Path] | None, convention: Convention, as_json: bool
) -> bool:
    try:
        certificate = check(read(path))
        if about:
            _require_graphs(certificate, about, convention)
    except TooLarge as excess:
        raise InputError(path, f"not checked: {excess}") from None
    except Invalid as problem:
        rejection = {"valid": False, "problems": [str(problem)]}
        print_lines(json.dumps(rejection) if as_json else f"rejected: {path}: {problem}")
        return False
    answer, relation, kind = (
        certificate["answer"],
        certificate["relation"],
        certificate["proof"]["kind"],
    )
    source, target = (_described(certificate[side]) for side in ("source", "target"))
    if as_json:
        claim = {"status": answer, "relation": relation, "source": source, "target": target}
        click.echo(json.dumps({"valid": True, "problems": [], **claim, "proof": kind}))
    else:
        graph = "{name} ({vertices:,} vertices, {arcs:,} arcs)".format_map
        verb = "reduces to" if answer == "yes" else "does not reduce to"
        click.echo(f"valid: {graph(source)} {verb} {graph(target)} ({relation}, proved by {kind})")
    return True


def _described(graph: dict[str, Any]) -> dict[str, Any]:
    name = legible(str(graph.get("name") or "a graph"))
    return {"name": name, "vertices": len(graph["vertices"]), "arcs": len(graph["arcs"])}


def _require_graphs(
    certificate: dict[str, Any], models: tuple[Path, Path], convention: Convention
) -> None:
    from gmorph.files.model import read_graph
    from gmorph.proofs.certificate import same_graph

    for side, model in zip(("source", "target"), models, strict=True):
        if not same_graph(certificate[side], read_graph(model, **asdict(convention))):
            raise Invalid(f"its {side} is not the graph of {model}, as these options read it")


def _verify_run(outdir: Path, as_json: bool) -> bool:
    from gmorph.repository.results import Results
    from gmorph.repository.verification import Verification

    checked = Verification(Results(outdir))
    if as_json:
        facts = ("finished", "mappings", "pairs", "problems")
        click.echo(json.dumps({fact: getattr(checked, fact) for fact in facts}))
    else:
        for problem in checked.problems[:_PROBLEMS_SHOWN]:
            print_lines(problem)
        if not checked.finished:
            click.echo("the run has not finished, so only its store was checked", err=True)
        verdict = f"problems: {len(checked.problems):,}" if checked.problems else "all is well"
        click.echo(f"checked {checked.mappings:,} mappings and {checked.pairs:,} pairs; {verdict}")
    return not checked.problems
