"""The workflow on a real SLURM. Run it through with_slurm.sh, which starts a private one."""

import os
import subprocess
import time

import pytest

from benchmarks.kills import faults
from benchmarks.running import gmorph_command, searches, statuses

pytestmark = pytest.mark.skipif(
    not os.environ.get("GMORPH_TEST_SLURM"), reason="run it through tests/workflow/with_slurm.sh"
)


def jobs(states):
    """The id, state, time limit, memory and rule of each job."""
    command = ["squeue", "--noheader", "--states", states, "--format", "%i %T %l %m %k"]
    return [line.split() for line in subprocess.check_output(command, text=True).splitlines()]


def test_a_run_with_a_cancelled_job_equals_a_local_run(repository):
    repository.add_random(50, size=6)
    local = statuses(repository.run().outdir)
    outdir = repository.outdir.with_name("on cluster")
    # CP-SAT is slow enough to be caught in the middle of a round. The test cluster keeps no
    # accounts, so only squeue knows its jobs.
    command = gmorph_command(
        *("run", repository.models, "-o", outdir, "--slurm", "--engine", "cpsat", "--budget", 200),
        *("--", "--jobs", 2, "--slurm-status-command", "squeue"),
        *("--slurm-init-seconds-before-status-checks", 1, "--seconds-between-status-checks", 1),
    )
    with subprocess.Popen(command) as run:
        while not (stored := set(searches(outdir))):
            assert run.poll() is None
            time.sleep(0.05)
        cancelled = next(job for job in jobs("RUNNING") if "search_shard" in job[-1])
        subprocess.run(["scancel", cancelled[0]], check=True)
    assert run.returncode == 0
    assert list(faults(outdir, stored, local)) == []
    assert (outdir / "report.html").exists()

    first, retry = (job for job in jobs("all") if job[-1] == cancelled[-1])
    assert {first[1], retry[1]} == {"CANCELLED", "COMPLETED"}
    assert first[2] != retry[2]
    assert first[3] != retry[3]
