"""Printing lines that hold names from a user's files."""

import click

from gmorph.files.wording import legible


def print_lines(*lines: str) -> None:
    """A line break inside a line is a name's, and is spelled out like any control character."""
    click.echo("\n".join(map(legible, lines)))
