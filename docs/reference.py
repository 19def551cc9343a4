"""Write reference.md from the commands' help and the public docstrings: `make reference`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import click

import gmorph
from gmorph.cli.main import TASKS, cli
from gmorph.cli.options.shared import convention_options

PAGE = Path(__file__).with_suffix(".md")
INTRODUCTION = """\
# Reference

Every command and every public Python name. `make reference` writes this page from the code.
The [glossary](glossary.md) explains the terms, and [configuration](configuration.md) has the settings of a run.

Results go to stdout, and progress and warnings to stderr. Every command exits with 2 for an error, 130 after Ctrl-C, and 141 if its output's pipe was closed."""  # noqa: E501

_BAR = r"\|"
_CONVENTION = click.command()(convention_options(lambda: None)).params
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)


def page() -> str:
    return "\n\n".join(filter(None, [INTRODUCTION, *_commands(), *_python()])) + "\n"


def public_objects() -> dict[str, Any]:
    """What `gmorph` exports, and the classes that its functions return."""
    exported = {name: getattr(gmorph, name) for name in gmorph.__all__ if name != "__version__"}
    found = {f"gmorph.{name}": exported[name] for name in sorted(exported, key=str.lower)}
    for function in filter(inspect.isfunction, exported.values()):
        result = function.__annotations__["return"]
        ours = inspect.isclass(result) and result.__module__.startswith("gmorph.")
        if ours and result not in found.values():
            found[result.__name__] = result
    return found


def members(kind: Any) -> dict[str, Any]:
    """The public methods and properties of a class."""
    sorts = property, cached_property, classmethod, type(members)
    ours = [c for c in getattr(kind, "__mro__", ()) if c.__module__.startswith("gmorph.")]
    found = [item for base in reversed(ours) for item in vars(base).items()]
    return {name: getattr(kind, name) for name, m in found if name[0] != "_" and type(m) in sorts}


def _commands() -> Iterator[str]:
    context = click.Context(cli)
    yield "## Commands"
    links = [
        (task, ", ".join(_link(f"gmorph {n}") for n in names)) for task, names in TASKS.items()
    ]
    yield _table(("Task", "Commands"), links)
    for names in TASKS.values():
        for name in names:
            yield from _command(f"gmorph {name}", cli.get_command(context, name))
    yield "### Convention options"
    yield "These decide [how an SBML model becomes a graph](inputs.md#the-convention)."
    yield _options(_CONVENTION, context)


def _command(name: str, command: Any) -> Iterator[str]:
    context = click.Context(command)
    yield f"### {name}"
    yield f"    {name} {' '.join(command.collect_usage_pieces(context))}"
    for paragraph in inspect.cleandoc(command.help).split("\n\n"):
        yield f"```{paragraph[1:]}\n```" if paragraph.startswith("\b") else paragraph
    options = [p for p in command.params if isinstance(p, click.Option) and not p.hidden]
    shared = {option.name for option in _CONVENTION}
    yield _options([option for option in options if option.name not in shared], context)
    if any(option.name in shared for option in options):
        yield "It also takes the [convention options](#convention-options)."
    for child, subcommand in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {child}", subcommand)


def _options(options: list[Any], context: click.Context) -> str:
    rows = []
    for option in options:
        flags = ", ".join(option.opts + option.secondary_opts)
        value = "" if option.is_flag else f" {option.make_metavar(context).removesuffix(' RANGE')}"
        default = option.get_help_extra(context).get("default")
        rows.append(
            (f"`{flags}{value}`", option.help + (f" Default: {default}." if default else ""))
        )
    return _table(("Option", "Meaning"), rows)


def _python() -> Iterator[str]:
    objects = public_objects()
    yield "## Python"
    yield "The names with no `gmorph.` are the types of results. Other modules may change."
    yield ", ".join(map(_link, objects))
    for name, thing in objects.items():
        yield f"### {name}"
        if name.startswith("gmorph.") and not _is_exception(thing):
            yield f"    {name}{_signature(thing)}"
        yield from _docstring(inspect.getdoc(thing) or "")
        rows = [
            (f"`{member}{_signature(value) if callable(value) else ''}`", _summary(value))
            for member, value in members(thing).items()
        ]
        yield _table(("Member", "Meaning"), rows)


def _docstring(text: str) -> Iterator[str]:
    """A docstring in NumPy's style, as Markdown."""
    prose, *sections = _SECTION.split(re.sub(r"(?:\.\. )?(\[\d+\])_?", r"\1", text))
    yield from _paragraphs(prose)
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        if title == "Examples":
            yield from _paragraphs(body)
        elif title in ("Parameters", "Attributes"):
            entries = re.findall(r"^(\S.*?)(?: : (.*))?\n((?:    .*\n?)*)", body, re.MULTILINE)
            rows = [(f"`{name}`", kind, meaning) for name, kind, meaning in entries]
            yield _table((title.removesuffix("s"), "Type", "Meaning"), rows)
        else:
            yield textwrap.fill(f"{title}: " + " ".join(_entries(body).split()), 120)


def _paragraphs(text: str) -> Iterator[str]:
    for paragraph in text.strip().split("\n\n"):
        yield f"```pycon\n{paragraph}\n```" if paragraph.startswith(">>>") else paragraph


def _entries(body: str) -> str:
    return re.sub(r"^(\w+)\n +", r"`\1`. ", body, flags=re.MULTILINE)


def _is_exception(thing: Any) -> bool:
    return inspect.isclass(thing) and issubclass(thing, Exception)


def _signature(function: Any) -> str:
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters)).replace("<factory>", "...")


def _summary(member: Any) -> str:
    return (member.__doc__ or "").split("\n\n")[0]


def _link(heading: str) -> str:
    anchor = heading.lower().replace(" ", "-").replace(".", "")
    return f"[`{heading.removeprefix('gmorph ').removeprefix('gmorph.')}`](#{anchor})"


def _table(header: tuple[str, ...], rows: list[Any]) -> str:
    def line(cells: Any) -> str:
        return f"| {' | '.join(' '.join(cell.split()).replace('|', _BAR) for cell in cells)} |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)]) if rows else ""


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
