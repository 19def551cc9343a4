"""Two runs, and the jobs of a dead one, on one folder."""

import errno
import fcntl
import os
import subprocess
import sys
import threading

import pytest

from benchmarks.running import gmorph_command
from gmorph.errors import GmorphError
from gmorph.repository.bundled import WORKFLOW
from gmorph.repository.runs import layout, lock

ELSEWHERE = "process 7 on another-login-node, since 2020-01-01T00:00:00+00:00"


@pytest.mark.parametrize("flock", ["binds one machine", "missing"])
def test_a_run_on_another_machine_holds_the_folder_while_it_lives(chain, monkeypatch, flock):
    def no_locks(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    chain.make("start")
    monkeypatch.setattr(lock, "_SECONDS_BETWEEN_TOUCHES", 0.1)
    if flock == "missing":
        monkeypatch.setattr(fcntl, "flock", no_locks)
    (path := chain.outdir / layout.LOCK).write_text(ELSEWHERE)
    threading.Thread(target=lock._keep_touching, args=(path, dead := threading.Event())).start()
    try:
        with pytest.raises(GmorphError, match=r"another run is using .* another-login-node"):
            lock.hold(chain.outdir, True)
    finally:
        dead.set()
    lock.hold(chain.outdir, True)
    assert f"process {os.getpid()} " in path.read_text()
    lock.release()
    assert path.read_text() == ""


def test_a_dead_runs_queued_job_removes_nothing(chain):
    chain.run()
    table, home = chain.outdir / "pairs.tsv", chain.outdir.parent
    written = table.stat().st_mtime_ns

    def queued_job(holder):
        """As a cluster's executor starts it."""
        command = [
            *(sys.executable, "-m", "snakemake", "--snakefile", WORKFLOW / "Snakefile"),
            *("--target-jobs", "conclude:", "--allowed-rules", "conclude", "--mode", "remote"),
            *("--force", "--nolock", "--cores", "1", "--configfiles", home / "config.json"),
        ]
        variables = os.environ | {lock.HOLDER_VARIABLE: holder}
        return subprocess.run(command, cwd=home, env=variables, capture_output=True, text=True)

    (chain.outdir / layout.LOCK).write_text(ELSEWHERE)
    stale = queued_job(ELSEWHERE.replace("2020", "2019"))
    assert stale.returncode and "the run that submitted this job has ended" in stale.stderr
    assert table.stat().st_mtime_ns == written
    assert queued_job(ELSEWHERE).returncode == 0
    assert table.stat().st_mtime_ns > written


def test_a_running_job_stops_when_another_run_takes_the_folder(chain, tmp_path):
    chain.make("start")
    (chain.outdir / layout.LOCK).write_text(ELSEWHERE)
    os.mkfifo(manifest := tmp_path / "never written")
    job = f'{{"inputs": {{"manifest": "{manifest}"}}, "outputs": {{"archive": "a"}}, "arguments": '
    command = gmorph_command("job", "extract_batch", chain.outdir, job, '{"batch": 0}}', "log")
    variables = os.environ | {lock.HOLDER_VARIABLE: ELSEWHERE}
    with subprocess.Popen(command, cwd=tmp_path, env=variables) as running, manifest.open("w"):
        (chain.outdir / layout.LOCK).write_text(ELSEWHERE.replace("2020", "2021"))
        assert running.wait(60) == 130
