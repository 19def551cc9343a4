"""`gmorph run`: the whole workflow on a repository of models."""

from dataclasses import asdict
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from gmorph import machine
from gmorph.cli.options.constraints import constraint_options
from gmorph.cli.options.shared import convention_options
from gmorph.errors import GmorphError
from gmorph.files.convention import Convention
from gmorph.reductions.constraints import Constraints

_SNAKEMAKE_ARGUMENTS = "gmorph.snakemake_arguments"


class _RunCommand(click.Command):
    """Keeps what follows `--` apart, as MODELS is optional and would take the first of it."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        ctx.meta[_SNAKEMAKE_ARGUMENTS] = args[end + 1 :]
        return super().parse_args(ctx, args[:end])

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- SNAKEMAKE ARGS]"]


@click.command(cls=_RunCommand)
@click.argument("models", required=False)
@click.option("-o", "--outdir", metavar="OUT", help="The folder for results.  [default: results]")
@click.option("--example", is_flag=True, help="Run the bundled example models.")
@click.option(
    "--config",
    "config_file",
    metavar="FILE",
    help="A YAML file of settings. Options override it.",
)
@click.option("-c", "--cores", type=click.IntRange(min=1), help="Cores to use.  [default: all]")
@click.option("--timeout", metavar="S", help="The most that one pair may take.  [default: 60]")
@click.option("--budget", metavar="S", help="Wall time for all searching.  [default: 600]")
@click.option("--relation", metavar="[sepi|epi|siso|role]", help="The reductions.  [default: sepi]")
@click.option("--engine", metavar="[native|cpsat]", help="The search.  [default: native]")
@click.option("--metric", metavar="[md|m|d]", help="The distance in the matrix.  [default: md]")
@click.option("--seed", metavar="N", help="The seed of the searches.  [default: 0]")
@click.option(
    "--text-tables/--no-text-tables",
    default=True,
    help="Write the tables over all pairs as text too, beside Parquet.  [default: true]",
)
@click.option("--slurm", is_flag=True, help="Submit the jobs to SLURM, with the bundled profile.")
@convention_options
@constraint_options
def command(
    example: bool,
    config_file: str | None,
    cores: int | None,
    slurm: bool,
    convention: Convention,
    constraints: Constraints | None,
    **options: Any,
) -> None:
    """Map a repository: which models reduce to which, their distances, and a report.

    MODELS is a folder, an archive or a list file. The same command resumes a run that was
    stopped. After a change of models or budget it searches only the pairs that are new or open.

    \b
      gmorph run --example
      gmorph run models/ -o out --cores 8 --budget 3600
      gmorph run models/ -o out --slurm -- --jobs 50
    """
    from gmorph.repository.workflow.definition import find_inputs
    from gmorph.repository.workflow.summary import closing_lines

    context = click.get_current_context()
    given = {
        name: value
        for name, value in (options | asdict(convention)).items()
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT
    }
    if constraints:
        given["constraints"] = constraints.to_config()
    settings = _settings(config_file, given, example)
    shown, outdir = Path(settings["outdir"]), _absolute(settings["outdir"])
    # A wrong path should fail before anything is written.
    find_inputs(settings | {"outdir": outdir})

    from gmorph.cli.launch import launch

    arguments = _scheduling(cores, slurm) + context.meta[_SNAKEMAKE_ARGUMENTS]
    if launch(settings, outdir, arguments, cores) and (outdir / "run.json").exists():
        click.echo(closing_lines(outdir, shown))


def _settings(config_file: str | None, given: dict[str, Any], example: bool) -> dict[str, Any]:
    from gmorph.repository.runs.settings import read_config, resolve

    config = (read_config(config_file) if config_file else {}) | given
    if example and "models" in given:
        raise click.UsageError("give MODELS or --example, not both")
    if not example and not config.get("models"):
        raise click.UsageError("give a folder of MODELS, or --example to try the bundled ones")
    return resolve(config | {"models": None if example else _absolute(config["models"])})


def _absolute(path: str | list[str]) -> Any:
    return (
        list(map(_absolute, path)) if isinstance(path, list) else Path(path).expanduser().absolute()
    )


def _scheduling(cores: int | None, slurm: bool) -> list[str]:
    from gmorph.repository.bundled import WORKFLOW

    if slurm:
        if not find_spec("snakemake_executor_plugin_slurm"):
            raise GmorphError("--slurm needs a plugin: pip install snakemake-executor-plugin-slurm")
        profile = ["--profile", str(WORKFLOW / "profiles" / "slurm")]
        return [*profile, "--local-cores", str(cores or 1)]
    return ["--cores", str(cores or machine.cores())]
