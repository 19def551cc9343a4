"""The options that constrain a reduction."""

import functools
from collections.abc import Callable
from typing import Any

import click

from gmorph.reductions.constraints import Constraints

_OPTIONS = (
    click.option(
        "--pin",
        multiple=True,
        metavar="A=B",
        help="Source species A must go to target species B (ids or names). Repeat for several.",
    ),
    click.option(
        "--keep",
        multiple=True,
        metavar="A",
        help="Source species A may not be deleted. Repeat for several.",
    ),
    click.option(
        "--compatible",
        is_flag=True,
        help="An annotated species may go only to one that shares an annotation or has none.",
    ),
    click.option(
        "--connected",
        is_flag=True,
        help="Merge only vertices that are connected through shared neighbours.",
    ),
)


def constraint_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options, and pass them on as one argument, `constraints`: None if none is given."""

    @functools.wraps(command)
    def with_constraints(*arguments: Any, **options: Any) -> Any:
        chosen = {name: options.pop(name) for name in ("keep", "compatible", "connected")}
        constraints = Constraints(_pins(options.pop("pin")), **chosen)
        return command(*arguments, constraints=constraints or None, **options)

    return functools.reduce(lambda f, option: option(f), reversed(_OPTIONS), with_constraints)


def parse_pin(text: str) -> tuple[str, str]:
    species, _, destination = (part.strip() for part in text.partition("="))
    if not species or not destination:
        raise click.BadParameter(f"write SOURCE=TARGET, not {text!r}", param_hint="--pin")
    return species, destination


def _pins(texts: tuple[str, ...]) -> dict[str, str]:
    pins: dict[str, str] = {}
    for species, destination in map(parse_pin, texts):
        if pins.setdefault(species, destination) != destination:
            raise click.BadParameter(f"{species} is pinned to two species", param_hint="--pin")
    return pins
