"""`gmorph job`: what each rule of the workflow runs."""

import io
import json
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import TextIO

import click

from gmorph.repository.runs import lock
from gmorph.repository.runs.messages import FOLLOWED_VARIABLE, PROGRESS

_SECONDS_BETWEEN_LOOKS = 0.25
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_EXIT_STOPPED = 130


@click.command(hidden=True)
@click.argument("rule")
@click.argument("outdir", type=click.Path(path_type=Path))
@click.argument("job", nargs=-1)
@click.argument("log", type=click.Path(path_type=Path))
def command(rule: str, outdir: Path, job: tuple[str, ...], log: Path) -> None:
    """Do a job of RULE, and log its messages. JOB is its JSON, in parts."""
    sys.stderr = _Tee(sys.stderr, log)
    # A cluster ends a job with SIGTERM. Unwinding stores the last answers.
    for number in _STOP_SIGNALS:
        signal.signal(number, _stop)
    threading.Thread(target=_end_with_the_run, args=(outdir,), daemon=True).start()

    from gmorph.cli.jobs import run_job

    run_job(rule, outdir, json.loads("".join(job)))


class _Tee(io.TextIOBase):
    """Copies messages to the job's log, from which `gmorph run` shows them."""

    def __init__(self, terminal: TextIO, log: Path) -> None:
        self._terminal, self._log = terminal, log.open("wb", buffering=0)
        self._partial_line = ""

    def write(self, text: str) -> int:
        # Whole lines only, or those of jobs that run side by side would be mixed.
        lines, end, self._partial_line = (self._partial_line + text).rpartition("\n")
        # With a full disk or a closed terminal, the other of the two must still get the message.
        logged = False
        with suppress(OSError):
            logged = bool(self._log.write((lines + end).encode(errors="backslashreplace")))
        with suppress(OSError):
            if not (logged and (FOLLOWED_VARIABLE in os.environ or lines.startswith(PROGRESS))):
                self._terminal.write(lines + end)
            self._terminal.flush()
        return len(text)


def _stop(*_: object) -> None:
    # A second signal must not interrupt the storing.
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise SystemExit(_EXIT_STOPPED)


def _end_with_the_run(outdir: Path) -> None:
    """Stop this job once its run is dead or replaced, so that it does not work beside the next."""
    parent = lock.local_holder()
    # In a container, a process of this machine may be out of sight.
    watched = parent if parent and _is_alive(parent) else os.getpid()
    while _is_alive(watched) and not lock.is_superseded(outdir):
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    os.kill(os.getpid(), signal.SIGTERM)


def _is_alive(process: int) -> bool:
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True
