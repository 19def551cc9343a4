"""Options that several commands share."""

import functools
from collections.abc import Callable
from typing import Any

import click

from gmorph.files.convention import CHOICES, Convention

_HELP = {
    "reversible": "A reversible reaction gets a second vertex ID~rev (split), or does not "
    "(forward), or gets the directions that its flux bounds allow (flux-bounds).",
    "modifiers": "A modifier gets an arc in and out (both), only in (input) or none (ignore). "
    "inferred is as both, and adds unlisted species that reach the rate law.",
    "placeholders": "What to do with species that stand for nothing, such as EmptySet and sink.",
    "rules": "Reactions are inferred from rate rules in a model that has no reactions (fallback), "
    "also beside reactions (infer), or never (ignore).",
}

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")


def convention_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options of the convention, and pass them on as one argument, `convention`."""

    @functools.wraps(command)
    def with_convention(*arguments: Any, **options: Any) -> Any:
        chosen = {option: options.pop(option) for option in (*CHOICES, "exclude")}
        return command(*arguments, convention=Convention(**chosen), **options)

    decorated = click.option(
        "--exclude",
        multiple=True,
        metavar="NAME",
        help="Leave out the species with this id or name, such as ATP. Repeat for several.",
    )(with_convention)
    for option in reversed(CHOICES):
        decorated = click.option(
            f"--{option}",
            type=click.Choice(CHOICES[option]),
            default=getattr(Convention, option),
            show_default=True,
            help=_HELP[option],
        )(decorated)
    return decorated
