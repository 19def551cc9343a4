"""Read many models in a child process, so that a crash or a hang costs only one file."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import warnings
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import networkx as nx

from gmorph.errors import InputError
from gmorph.files import limits
from gmorph.files.convention import Convention
from gmorph.files.discovery.inputs import InputFile
from gmorph.files.model import read_sbml
from gmorph.machine import python_command


class Reading(NamedTuple):
    file: InputFile
    graph: nx.DiGraph | None
    reason: str = ""  # why there is no graph
    warnings: tuple[str, ...] = ()
    retry: bool = False  # the failure may be the machine's, so the next run reads it again


def read_many(
    files: Iterable[InputFile], convention: Convention, seconds: float = limits.READING_SECONDS
) -> Iterator[Reading]:
    """A reading of each file, in order. No file may take longer than `seconds`."""
    with contextlib.closing(_Child()) as child:
        for file in files:
            if file.problem:
                yield Reading(file, None, file.problem)
            else:
                yield child.read(file, convention, seconds)


class _Child:
    """The reading process, started on demand and again after each death."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def read(self, file: InputFile, convention: Convention, seconds: float) -> Reading:
        if self._process is None:
            command = python_command(__name__, "serve")
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump((file, convention, seconds), process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            status = process.wait()
        self.close()
        its_own_fault = -status in (signal.SIGSEGV, signal.SIGABRT, signal.SIGALRM)
        return Reading(file, None, _cause_of_death(status, seconds), retry=not its_own_fault)

    def close(self) -> None:
        if self._process:
            with contextlib.suppress(BrokenPipeError), self._process:
                self._process.kill()
        self._process = None


def _cause_of_death(status: int, seconds: float) -> str:
    if status == -signal.SIGALRM:
        return f"took longer to read than the limit of {seconds:g} s"
    if status == -signal.SIGKILL:
        return "the SBML parser was killed while reading it, perhaps for lack of memory"
    cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
    return f"crashed the SBML parser ({cause})"


def serve() -> None:
    """Answer requests on stdin until it ends."""
    # Ctrl-C is the parent's to handle, and what libSBML prints must not mix with the replies.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    import_module("libsbml")  # now, so that the first file's time does not include it
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        file, convention, seconds = pickle.load(sys.stdin.buffer)
        # The alarm ends the process even inside C++ code, and even if the parent is gone.
        signal.setitimer(signal.ITIMER_REAL, seconds)
        reading = _read(file, convention)
        signal.setitimer(signal.ITIMER_REAL, 0)
        pickle.dump(reading, replies)
        replies.flush()


def _read(file: InputFile, convention: Convention) -> Reading:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            graph = read_sbml(Path(file.path), convention, Path(file.root))
        except InputError as error:
            return Reading(file, None, error.reason)
        except Exception as error:
            passing = isinstance(error, MemoryError | OSError)
            return Reading(file, None, f"could not be read: {error!r}", retry=passing)
    notes = tuple(str(warning.message).removeprefix(f"{file.path}: ") for warning in caught)
    return Reading(file, graph, warnings=notes)
