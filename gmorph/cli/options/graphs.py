"""What the commands for the graph methods share."""

from collections.abc import Hashable, Mapping
from pathlib import Path

import click

from gmorph.cli.lines import print_lines

PATH = click.Path(path_type=Path)

stoichiometry_option = click.option(
    "--stoichiometry", is_flag=True, help="Count an arc as often as its stoichiometry says."
)
timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(min=0),
    default=60,
    show_default=True,
    metavar="SECONDS",
    help="Stop searching after this long. inf sets no limit.",
)


def print_renaming(renaming: Mapping[Hashable, Hashable]) -> None:
    changed = {old: new for old, new in renaming.items() if old != new}
    for old, new in changed.items():
        print_lines(f"  {old} -> {new}")
    if len(changed) < len(renaming):
        click.echo(f"  every {'other ' if changed else ''}id stays the same")
