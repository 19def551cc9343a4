# The run's settings and paths, and the helpers that rules share.

import json
import shlex
import sys
from contextlib import contextmanager
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.settings.types import DeploymentMethod

import gmorph
from gmorph.errors import GmorphError
from gmorph.repository.runs import layout
from gmorph.repository.runs import resources
from gmorph.repository.pairs import rounds
from gmorph.repository.runs import start
from gmorph.repository.runs.lock import lock


@contextmanager
def plain_errors():
    try:
        yield
    except GmorphError as error:
        raise WorkflowError(str(error)) from None


with plain_errors():
    if workflow.remote_exec:
        RUN = start.running_run(config)
    else:
        limits = workflow.resource_settings
        RUN = start.define_run(config, limits.cores, limits.nodes)

OUT = Path(RUN.settings["outdir"])
WORK = layout.work_folder(OUT, RUN.key)
LOGS = OUT / "logs"
MANIFEST = WORK / "start.json"
SCREEN = WORK / "screen.npz"
ANSWERS = WORK / "answers.npz"
SUMMARY = OUT / "run.json"

# Each stage adds its final files.
OUTPUTS = []


wildcard_constraints:
    batch=r"\d+",
    round=r"\d+",
    shard=r"\d+",


def step(function):
    """The command that calls a function of the library with this run's Results."""
    python = [sys.executable]
    if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
        python = ["env", f"PYTHONPATH={Path(gmorph.__file__).parents[1]}", "python"]
    command = shlex.join([*python, "-m", "gmorph", "job", "--", function, str(OUT)])
    return lambda wildcards: command


def each_shard(pattern):
    return expand(pattern, shard=range(RUN.shards))


def run_definition(wildcards):
    return json.dumps(RUN)


def previous_round(wildcards):
    number = int(wildcards.round)
    return shards_of_round(number - 1) if number else [SCREEN]


def shards_of_round(number):
    folder = Path(checkpoints.plan_round.get(round=number).output.plan).parent
    shards = range(rounds.read_plan(folder).shards)
    return [rounds.shard_file(folder, shard) for shard in shards]


def last_plan(wildcards):
    """Rounds follow each other until one is planned that has nothing to search."""
    number = 0
    while shards_of_round(number):
        number += 1
    return WORK / f"round-{number}" / "plan.json"


def memory(wildcards, attempt):
    return resources.megabytes(RUN) * attempt


def reading_memory(wildcards, attempt):
    return resources.reading_megabytes(RUN) * attempt


def runtime_for(stage=None):
    return lambda wildcards, attempt: resources.minutes(RUN, stage) * attempt


def shard_runtime(wildcards, input, attempt):
    return resources.shard_minutes(Path(input.plan).parent) * attempt


def hold_outdir():
    with plain_errors():
        lock(OUT)
