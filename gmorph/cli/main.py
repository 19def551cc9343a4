"""The `gmorph` command: finds the subcommand, and turns failures into messages."""

import atexit
import gc
import sys
import traceback
import warnings
from importlib import import_module
from itertools import chain
from typing import Any, NoReturn

import click

from gmorph.cli.streams import EXIT_ERROR, guarded_streams
from gmorph.errors import GmorphError
from gmorph.files.wording import legible
from gmorph.version import __version__

EXIT_INTERRUPTED = 130

# Each command is a module of `gmorph.cli.commands` that defines `command`.
TASKS = {
    "Get and check models": ("fetch", "graph"),
    "Compare two models": ("diff", "reduce", "distance", "intersect", "union"),
    "Map a repository": ("run", "search", "mapping", "verify"),
    "Study graph structure": ("isomorphic", "homomorphisms", "roles", "catalog"),
}
_HIDDEN = ("job",)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*chain(*TASKS.values()), *_HIDDEN]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in self.list_commands(ctx) else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError as error:  # of some other pipe, for which click would exit with 1
            raise GmorphError(_described(error)) from error

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for task, names in TASKS.items():
            with formatter.section(task):
                rows = [
                    (name.ljust(width), _command(name).get_short_help_str(200)) for name in names
                ]
                formatter.write_dl(rows)


def _command(name: str) -> click.Command:
    return import_module(f"gmorph.cli.commands.{name}").command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gmorph")
def cli() -> None:
    """Find which SBML models reduce to which, by deleting and merging species and reactions."""


def main() -> NoReturn:
    # Loading Numba makes many long-lived objects; collecting among them costs a third of start-up.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    warnings.formatwarning = lambda message, *_, **__: _legible_lines(f"warning: {message}\n")
    with guarded_streams():
        _run()


def _run() -> NoReturn:
    try:
        sys.exit(cli.main(prog_name="gmorph", standalone_mode=False))
    except click.Abort:
        _fail("interrupted", EXIT_INTERRUPTED)
    except click.ClickException as error:
        error.show()
        sys.exit(EXIT_ERROR)
    except GmorphError as error:
        _fail(f"error: {error}")
    except OSError as error:
        _fail(f"error: {_described(error)}")
    except MemoryError:
        _fail("error: out of memory")
    except Exception as error:
        # Extension modules report Ctrl-C during their import as an ImportError.
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):
            _fail("interrupted", EXIT_INTERRUPTED)
        # Python's own exit status for a crash is 1, which `reduce` uses for "no".
        _fail(f"{traceback.format_exc()}error: this is a bug in gmorph")


def _described(error: OSError) -> str:
    return f"{error.filename}: {error.strerror}" if error.filename else str(error)


def _legible_lines(message: str) -> str:
    return "\n".join(map(legible, message.split("\n")))


def _fail(message: str, status: int = EXIT_ERROR) -> NoReturn:
    click.echo(_legible_lines(message), err=True)
    sys.exit(status)
