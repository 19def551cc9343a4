"""Standard output and error that may be closed or full, without a false exit status.

Python and click both answer a failed write with exit status 1, which here means "no".
"""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

EXIT_ERROR = 2
EXIT_CLOSED_PIPE = 141  # what a shell reports of a process that SIGPIPE ended


class _Messages(io.FileIO):
    """Drops what it cannot write: an answer stands without its warnings."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                return os.write(self.fileno(), data)
            except OSError as error:
                self.failure = error
                self.give_up()
        return len(data)

    def give_up(self) -> None:
        pass


class _Answer(_Messages):
    """Ends the command when it cannot write. SystemExit passes every library's handlers."""

    def give_up(self) -> None:
        raise SystemExit(EXIT_ERROR)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """If any output was lost, the exit status says that, whatever the block meant to exit with."""
    # A closed descriptor is filled, or the next file that is opened would get the output.
    # Being read-only, the filling fails each write as the closed descriptor did.
    while (descriptor := os.open(os.devnull, os.O_RDONLY)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    answer = _Answer(1, "w", closefd=False)
    # A program that calls the command line in its own process may have redirected either stream.
    if sys.stdout is sys.__stdout__:
        sys.stdout = _like(sys.stdout, answer)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _like(sys.stderr, _Messages(2, "w", closefd=False))
    try:
        yield
    finally:
        try:
            sys.stdout.flush()
        finally:
            if answer.failure and answer.failure.errno == errno.EPIPE:
                sys.exit(EXIT_CLOSED_PIPE)
            if answer.failure:
                print(f"error: standard output: {answer.failure.strerror}", file=sys.stderr)
                sys.exit(EXIT_ERROR)


def _like(stream: TextIO | None, raw: io.FileIO) -> TextIO:
    is_prompt = any(getattr(stream, way, False) for way in ("line_buffering", "write_through"))
    return io.TextIOWrapper(
        io.BufferedWriter(raw),
        getattr(stream, "encoding", "utf-8"),
        getattr(stream, "errors", "backslashreplace"),
        line_buffering=is_prompt,
    )
