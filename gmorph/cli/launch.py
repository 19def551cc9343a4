"""Running Snakemake in this process, with only the messages that a user needs."""

import atexit
import logging
import os
import shutil
import signal
import sys
import tempfile
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from snakemake.cli import args_to_api, parse_args
from snakemake.logging import logger

from gmorph import machine
from gmorph.cli.display import Follower, following
from gmorph.errors import GmorphError, SettingError
from gmorph.files.atomic import write_json
from gmorph.repository.bundled import WORKFLOW
from gmorph.repository.runs import layout, lock
from gmorph.repository.runs.messages import FOLLOWED_VARIABLE
from gmorph.repository.workflow.definition import has_braces


def launch(settings: dict[str, Any], outdir: Path, arguments: list[str], cores: int | None) -> bool:
    """Run the workflow inside `outdir`. Returns whether it was asked to make the results."""
    _set_surroundings()
    config = outdir / layout.CONFIG
    fixed = [
        *("--snakefile", WORKFLOW / "Snakefile", "--directory", outdir, "--configfile", config),
        *("--quiet", "all", "--scheduler", "greedy", "--workflow-profile", "none"),
        # Holding the folder shows that any lock or incomplete file of Snakemake's is a dead run's.
        *("--nolock", "--rerun-incomplete"),
    ]
    parser, parsed = parse_args([*map(str, fixed), *arguments])
    if list(map(Path, parsed.configfile)) != [config] or Path(parsed.directory) != outdir:
        raise SettingError("give --config FILE and --outdir to gmorph, before the --")
    _cap(parsed, cores)
    lock.hold(outdir, settings["text_tables"])
    write_json(config, settings | {"outdir": "."})
    if has_braces(outdir) and parsed.dryrun:
        parsed.directory = _stand_in(outdir)

    with following(outdir / layout.RUN_LOG) as follower:
        watcher = _Watcher(outdir, follower, parsed.dryrun)
        logger.addFilter(watcher)
        signal.signal(signal.SIGINT, watcher.interrupt)
        succeeded = args_to_api(parsed, parser)
    if watcher.interrupted:
        raise KeyboardInterrupt
    if not succeeded:
        # Once a job has failed, Snakemake's own errors only repeat that.
        errors = list(watcher.failures.values())[-1:] or watcher.errors
        raise GmorphError("\n".join(errors).strip() or "Snakemake stopped")
    return not parsed.dryrun


def _set_surroundings() -> None:
    """Snakemake and its jobs work inside OUT, and must import nothing from there."""
    sys.path[:] = [entry for entry in sys.path if Path(entry).is_absolute()]
    entries = [Path(entry) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    os.environ["PYTHONPATH"] = os.pathsep.join(str(e.absolute()) for e in entries if e != Path())
    os.environ["PYTHONSAFEPATH"] = os.environ[FOLLOWED_VARIABLE] = "1"
    os.environ["XDG_CACHE_HOME"] = str(machine.cache_home())
    if numba_cache := os.environ.get("NUMBA_CACHE_DIR"):
        os.environ["NUMBA_CACHE_DIR"] = str(Path(numba_cache).absolute())
    # A profile for the user's other workflows would send this one to their cluster.
    os.environ.pop("SNAKEMAKE_PROFILE", None)


def _cap(parsed: Namespace, cores: int | None) -> None:
    """Keep Snakemake's own options, given after the --, within gmorph's `--cores`."""
    if parsed.executor in (None, "local"):
        parsed.cores = min(parsed.cores, cores or parsed.cores)
        parsed.jobs = parsed.jobs and min(parsed.jobs, parsed.cores)
    elif cores:
        parsed.local_cores = min(parsed.local_cores or cores, cores)


def _stand_in(outdir: Path) -> Path:
    """Links to all in `outdir`. Snakemake looks for its locks by a pattern, which braces spoil."""
    folder = Path(tempfile.mkdtemp(prefix="gmorph-"))
    atexit.register(shutil.rmtree, folder)
    for entry in outdir.iterdir():
        (folder / entry.name).symlink_to(entry)
    return folder


class _Watcher(logging.Filter):
    """Sees all that Snakemake logs. Passes on warnings, follows jobs and notes why they failed."""

    def __init__(self, outdir: Path, follower: Follower, dry_run: bool) -> None:
        super().__init__()
        self._outdir, self._follower, self._dry_run = outdir, follower, dry_run
        self._logs: dict[int, list[Path]] = {}
        self.failures: dict[int, str] = {}  # the last of each job that has not succeeded since
        self.errors: list[str] = []
        self.interrupted = False

    def filter(self, record: logging.LogRecord) -> bool:
        event, message = str(getattr(record, "event", "")), record.getMessage()
        if event == "job_started":
            # Snakemake's own handler would wait for the round to end.
            with suppress(ValueError):
                signal.signal(signal.SIGTERM, self.interrupt)
        elif event == "job_info" and not self._dry_run:
            job = vars(record)
            self._logs[job["jobid"]] = [self._outdir / log for log in job["log"]]
            self._follower.add(self._logs[job["jobid"]])
        elif event == "job_finished":
            self._follower.remove(self._logs.pop(vars(record)["job_id"], []))
            self.failures.pop(vars(record)["job_id"], None)
        elif event == "job_error":
            job = vars(record)
            self._follower.remove(self._logs.pop(job["jobid"], []))
            self.failures.pop(job["jobid"], None)
            self.failures[job["jobid"]] = self._failure(job)
            self._follower.log(f"failed: {job['rule_name']}: {self.failures[job['jobid']]}")
        elif record.levelno >= logging.ERROR:
            self._follower.log(message)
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
