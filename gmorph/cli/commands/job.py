"""`gmorph job`: what each rule of the workflow runs."""

import io
import json
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TextIO

import click

from gmorph.repository.runs.layout import RUN_LOG
from gmorph.repository.runs.messages import PROGRESS

# "HOST PID" of the `gmorph run` that started this job.
PARENT_VARIABLE = "GMORPH_RUN_PROCESS"

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_EXIT_STOPPED = 130


@click.command(hidden=True)
@click.argument("function")
@click.argument("outdir", type=click.Path(path_type=Path))
@click.argument("job", type=json.loads)
@click.argument("log", type=click.Path(path_type=Path))
def command(function: str, outdir: Path, job: dict, log: Path) -> None:
    """Call MODULE:FUNCTION with the inputs, outputs and arguments of JOB. Log its messages."""
    from gmorph.repository.results import Results

    sys.stderr = _Tee(sys.stderr, log, outdir / RUN_LOG)
    # A cluster ends a job with SIGTERM. Unwinding stores the last answers.
    for number in _STOP_SIGNALS:
        signal.signal(number, _stop)
    host, _, parent = os.environ.get(PARENT_VARIABLE, "").rpartition(" ")
    if host == socket.gethostname() and _is_alive(int(parent)):
        threading.Thread(target=_end_with, args=(int(parent),), daemon=True).start()
    module, _, name = function.partition(":")
    results = Results.of_job(outdir, job["inputs"] | job["outputs"])
    outputs = {name: Path(path) for name, path in job["outputs"].items()}
    getattr(import_module(module), name)(results, **outputs, **job["arguments"])


class _Tee(io.TextIOBase):
    """Copies messages to the job's log. `gmorph run` takes them from the log of the whole run."""

    def __init__(self, terminal: TextIO, log: Path, run_log: Path) -> None:
        self._terminal = terminal
        self._logs = [log.open("wb", buffering=0), run_log.open("ab", buffering=0)]
        self._partial_line = ""

    def write(self, text: str) -> int:
        # Whole lines only, or those of jobs that run side by side would be mixed.
        lines, end, self._partial_line = (self._partial_line + text).rpartition("\n")
        # With a full disk or a closed terminal, the other of the two must still get the message.
        logged = False
        with suppress(OSError):
            logged = all(
                log.write((lines + end).encode(errors="backslashreplace")) for log in self._logs
            )
        with suppress(OSError):
            if not (logged and (PARENT_VARIABLE in os.environ or lines.startswith(PROGRESS))):
                self._terminal.write(lines + end)
            self._terminal.flush()
        return len(text)


def _stop(*_: object) -> None:
    # A second signal must not interrupt the storing.
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise SystemExit(_EXIT_STOPPED)


def _end_with(parent: int) -> None:
    """Stop this job if the run is killed, so that it does not work beside the next run."""
    while _is_alive(parent):
        time.sleep(0.2)
    os.kill(os.getpid(), signal.SIGTERM)


def _is_alive(process: int) -> bool:
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True
