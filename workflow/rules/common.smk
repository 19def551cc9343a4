# The run's settings and paths, and the helpers that rules share.

import json
import shlex
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import yaml
from snakemake.exceptions import WorkflowError
from snakemake.settings.types import DeploymentMethod


@contextmanager
def plain_errors():
    try:
        yield
    except GmorphError as error:
        raise WorkflowError(str(error)) from None


try:
    import gmorph
    from gmorph.errors import GmorphError
    from gmorph.repository.pairs.plan import read_plan
    from gmorph.repository.runs import definition, lock, resources, settings, summary
except ImportError as error:
    # Enough for `snakemake --lint`, which the workflow catalog runs without gmorph.
    NOT_INSTALLED = f"error: install gmorph beside Snakemake ({error})"
    RUN = SimpleNamespace(outdir="results", work="results", shards=1, batches=1)
    RUN.settings = {"text_tables": True}
else:
    NOT_INSTALLED = None
    with plain_errors():
        given = settings.as_written(config, workflow.configfiles)
        if workflow.remote_exec:
            RUN = definition.running_run(given)
        else:
            limits = workflow.resource_settings
            RUN = definition.define_run(given, limits.cores, limits.nodes)
        definition.check_fit_for_snakemake(RUN.outdir)

OUT, WORK = Path(RUN.outdir), Path(RUN.work)
LOGS = OUT / "logs"
FILES = yaml.safe_load(Path(workflow.source_path("../work-files.yaml")).read_text())
FILES = {name: WORK / file for name, file in FILES.items()}


wildcard_constraints:
    batch=r"\d+",
    round=r"\d+",
    shard=r"\d+",


def reads(*names):
    """The inputs of a job that uses the run's models, and these work files besides."""
    files = {name: FILES[name] for name in ("manifest", "models", *names)}
    return files | {"batches": expand(FILES["batches"], batch=range(RUN.batches))}


def call(function, **arguments):
    """The command that gives a library function the rule's inputs, outputs and wildcards."""

    def command(wildcards, input, output):
        python = [sys.executable]
        if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
            home = Path(gmorph.__file__).parents[1]
            python = ["env", f"PYTHONPATH={home}", "python"]
        job = {
            "inputs": dict(input.items()),
            "outputs": dict(output.items()),
            "arguments": {name: int(value) for name, value in wildcards.items()}
            | {name: value() for name, value in arguments.items()},
        }
        words = ["-m", "gmorph", "job", "--", function, str(OUT), json.dumps(job)]
        return shlex.join([*python, *words])

    return command


def shown(name, category):
    """A result file that `snakemake --report` includes, with its caption."""
    caption = f"../report/{Path(name).stem}.rst"
    return report(OUT / name, caption, category, labels={"file": name})


def text_tables(**files):
    """The outputs that grow with the square of the repository, unless the user leaves them out."""
    return files if RUN.settings["text_tables"] else {}


def each_shard(pattern):
    return expand(pattern, shard=range(RUN.shards))


def previous_round(wildcards):
    number = int(wildcards.round)
    return round_files(number - 1) if number else {}


def round_files(number):
    plan = checkpoints.plan_round.get(round=number).output.plan
    shards = range(read_plan(Path(plan)).shards)
    spent = expand(rules.search_shard.output.spent, round=number, shard=shards)
    return {"last_plan": plan, "last_spent": spent}


def last_plan(wildcards):
    """Rounds follow each other until one is planned that has nothing to search."""
    number = 0
    while (files := round_files(number))["last_spent"]:
        number += 1
    return files["last_plan"]


def results_of(*stages):
    """The files that these rules write for the user, outside the work folder."""
    files = [str(file) for stage in stages for file in stage.output]
    return [file for file in files if not Path(file).is_relative_to(WORK)]


def result_files():
    return [
        str(path) for path in (*rules.summarize.output, *rules.summarize.input.files)
    ]


def memory(wildcards, attempt):
    return resources.megabytes(RUN) * attempt


def search_memory(wildcards, attempt):
    return resources.megabytes(RUN, "search") * attempt


def reading_memory(wildcards, attempt):
    return resources.reading_megabytes(RUN) * attempt


def runtime_for(stage=None):
    return lambda wildcards, attempt: resources.minutes(RUN, stage) * attempt


def shard_runtime(wildcards, input, attempt):
    return resources.shard_minutes(Path(input.plan)) * attempt


def held_outdir(wildcards):
    """No files. As an input function it runs in a module too, where `onstart` does not."""
    if NOT_INSTALLED:
        sys.exit(NOT_INSTALLED)
    if workflow.executor_plugin and not (workflow.dryrun or workflow.remote_exec):
        try:
            lock.lock(OUT)
        except GmorphError as error:
            sys.exit(f"error: {error}")
    return []


class Yielding(str):
    def __bool__(self):
        return False


def yielding(target):
    """A default target that the next rule replaces, such as the first of a module's user."""
    return target and Yielding(target)


def show_closing_lines():
    if Path(rules.summarize.output.summary).exists():
        print(summary.closing_lines(OUT))
