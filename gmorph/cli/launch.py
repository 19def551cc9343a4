"""Running Snakemake in this process, with only the messages that a user needs."""

import atexit
import logging
import os
import shutil
import signal
import socket
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from snakemake.cli import args_to_api, parse_args
from snakemake.logging import logger

from gmorph.cli.commands.job import PARENT_VARIABLE
from gmorph.cli.display import following
from gmorph.errors import GmorphError, SettingError
from gmorph.files.atomic import write_json
from gmorph.repository.bundled import WORKFLOW
from gmorph.repository.runs.definition import check_fit_for_snakemake, has_braces
from gmorph.repository.runs.layout import RUN_LOG, work_root
from gmorph.repository.runs.lock import lock


def launch(settings: dict[str, Any], outdir: Path, arguments: list[str]) -> bool:
    """Run the workflow inside `outdir`. Returns whether it was asked to make the results."""
    config = work_root(outdir) / "config.json"
    fixed = [
        *("--snakefile", WORKFLOW / "Snakefile", "--directory", outdir, "--configfile", config),
        *("--quiet", "all", "--scheduler", "greedy", "--rerun-incomplete"),
    ]
    parser, parsed = parse_args([*map(str, fixed), *arguments])
    if list(map(Path, parsed.configfile)) != [config] or Path(parsed.directory) != outdir:
        raise SettingError("give --config FILE and --outdir to gmorph, before the --")
    # Holding the folder's own lock shows that any lock of Snakemake's is a dead run's.
    parsed.nolock |= lock(outdir)
    write_json(config, settings | {"outdir": "."})
    if has_braces(outdir) and parsed.dryrun:
        parsed.directory = _stand_in(outdir)
    elif not parsed.nolock:
        check_fit_for_snakemake(outdir)
    os.environ[PARENT_VARIABLE] = f"{socket.gethostname()} {os.getpid()}"

    watcher = _Watcher(outdir)
    logger.addFilter(watcher)
    signal.signal(signal.SIGINT, watcher.interrupt)
    with following(outdir / RUN_LOG):
        succeeded = args_to_api(parsed, parser)
    if watcher.interrupted:
        raise KeyboardInterrupt
    # Once a job has failed, Snakemake's own errors only repeat that.
    if not succeeded and watcher.failures:
        raise GmorphError(watcher.failures[0])
    if not succeeded:
        raise GmorphError("\n".join(watcher.errors).strip() or "Snakemake stopped")
    return not parsed.dryrun


def _stand_in(outdir: Path) -> Path:
    """Links to all in `outdir`. Snakemake looks for its locks by a pattern, which braces spoil."""
    folder = Path(tempfile.mkdtemp(prefix="gmorph-"))
    atexit.register(shutil.rmtree, folder)
    for entry in outdir.iterdir():
        (folder / entry.name).symlink_to(entry)
    return folder


class _Watcher(logging.Filter):
    """Sees all that Snakemake logs. Passes on its warnings, and notes why jobs failed."""

    def __init__(self, outdir: Path) -> None:
        super().__init__()
        self._outdir = outdir
        self.failures: list[str] = []
        self.errors: list[str] = []
        self.interrupted = False

    def filter(self, record: logging.LogRecord) -> bool:
        event, message = str(getattr(record, "event", "")), record.getMessage()
        if event == "job_started":
            # Snakemake's own handler would wait for the round to end.
            with suppress(ValueError):
                signal.signal(signal.SIGTERM, self.interrupt)
        elif event == "job_error":
            self.failures.append(self._failure(vars(record)))
        elif record.levelno >= logging.ERROR:
            self.errors.append(message)
        elif record.levelno >= logging.WARNING and not self.interrupted:
            print(message, file=sys.stderr)
        return True

    def interrupt(self, *_: object) -> None:
        self.interrupted = True
        for job in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                job.terminate()
        raise KeyboardInterrupt

    def _failure(self, job: dict[str, Any]) -> str:
        """The job's own error message, or else all that is known."""
        logs = [self._outdir / log for log in job["log"]]
        with suppress(OSError):
            for line in logs[0].read_text(errors="replace").splitlines():
                if line.startswith("error: "):
                    return line.removeprefix("error: ") + f"; see {logs[0]}" * ("bug" in line)
        return (
            f"the job {job['rule_name']} was stopped or failed. {job['rule_msg'] or ''}\n"
            f"See {' and '.join(map(str, logs))}. The same command goes on from the stored answers"
        )
