"""`python -P surface.py` prints the public names, arguments, flags and defaults of gmorph."""

import inspect
import json

import click

import gmorph
from gmorph.cli.main import cli
from gmorph.repository.runs.settings import resolve


def _plain(default):
    return repr(default) if isinstance(default, str | int | float | tuple) else ""


def _python(name, thing):
    yield name
    if inspect.isfunction(thing) or inspect.ismethod(thing) or name.endswith("Constraints"):
        for place, argument in enumerate(inspect.signature(thing).parameters.values()):
            where = "*" if argument.kind is argument.KEYWORD_ONLY else place
            yield f"{name}({where}: {argument.name}={_plain(argument.default)})"
    if inspect.isclass(thing) and not issubclass(thing, Exception):
        for member in dir(thing):
            if not member.startswith("_"):
                yield from _python(f"{name}.{member}", getattr(thing, member))


def _commands(name, command):
    context = click.Context(command)
    for option in command.params:
        if isinstance(option, click.Option):
            for flag in option.opts + option.secondary_opts:
                yield f"{name} {flag} {_plain(option.default or None)}".strip()
    for child in command.list_commands(context) if isinstance(command, click.Group) else ():
        if not (subcommand := command.get_command(context, child)).hidden:
            yield from _commands(f"{name} {child}", subcommand)


def surface():
    for name in gmorph.__all__:
        yield from _python(f"gmorph.{name}", getattr(gmorph, name))
    yield from _commands("gmorph", cli)
    yield from (f"setting {name}: {json.dumps(value)}" for name, value in resolve({}).items())


if __name__ == "__main__":
    print(*surface(), sep="\n")
