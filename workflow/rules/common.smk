# The run's settings and paths, and the helpers that rules share.

import json
import shlex
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import yaml
from snakemake.settings.types import DeploymentMethod

LONGEST_WORD = 100_000  # that the system lets a command have


@contextmanager
def plain_errors():
    """Snakemake would show a traceback for any other exception."""
    try:
        yield
    except GmorphError as error:
        sys.exit(f"error: {error}")


try:
    from gmorph.errors import GmorphError, InputError
    from gmorph.machine import python_command
    from gmorph.repository.pairs.plan import read_plan
    from gmorph.repository.runs import lock, settings
    from gmorph.repository.workflow import definition, resources, summary
except ImportError as error:
    # Enough for `snakemake --lint`, which the workflow catalog runs without gmorph.
    NOT_INSTALLED = f"error: install gmorph beside Snakemake ({error})"
    RUN = SimpleNamespace(outdir="results", work="results", shards=1, batches=1)
    RUN.settings = {"text_tables": True}
else:
    NOT_INSTALLED = None
    with plain_errors():
        given = settings.as_written(config, workflow.configfiles)
        if workflow.is_main_process:
            limits = workflow.resource_settings
            RUN = definition.define_run(given, limits.nodes or limits.cores or 1)
        else:
            RUN = definition.running_run(given)
        if definition.has_braces(RUN.outdir):
            reason = "Snakemake takes braces for wildcards; choose another name"
            raise InputError(RUN.outdir, reason)

OUT, WORK = Path(RUN.outdir), Path(RUN.work)
LOGS = OUT / "logs"
FILES = yaml.safe_load(Path(workflow.source_path("../work-files.yaml")).read_text())
FILES = {name: WORK / file for name, file in FILES.items()}


wildcard_constraints:
    batch=r"\d+",
    round=r"\d+",
    shard=r"\d+",


def held_manifest(wildcards):
    """Every rule's first input. So it runs before any output is removed, and in a module too."""
    if NOT_INSTALLED:
        sys.exit(NOT_INSTALLED)
    with plain_errors():
        if not workflow.is_main_process:
            if lock.is_superseded(OUT):
                raise InputError(OUT, "the run that submitted this job has ended")
        elif workflow.executor_plugin and not workflow.dryrun:
            lock.hold(OUT, RUN.settings["text_tables"])
            workflow.envvars.add(lock.HOLDER_VARIABLE)
    return FILES["manifest"]


def models_of_rules(wildcards):
    """The first job's inputs. Snakemake would not run it while the old results are there."""
    if not held_manifest(wildcards).exists():
        workflow.dag.forcefiles.add(str(FILES["manifest"]))
    return definition.listed_models(RUN.settings)


def reads(*names):
    """The inputs of a job that uses the run's models, and these work files besides."""
    files = {name: FILES[name] for name in ("models", *names)}
    batches = expand(FILES["batches"], batch=range(RUN.batches))
    return {"manifest": held_manifest, **files, "batches": batches}


def call(rule, **arguments):
    """The command that gives a rule's function its inputs, outputs and wildcards."""

    def command(wildcards, input, output):
        methods = workflow.deployment_settings.deployment_method
        python = "python" if DeploymentMethod.CONDA in methods else sys.executable
        numbers = {name: int(value) for name, value in wildcards.items()}
        files = {"inputs": dict(input.items()), "outputs": dict(output.items())}
        job = json.dumps(files | {"arguments": numbers | arguments})
        parts = [job[at : at + LONGEST_WORD] for at in range(0, len(job), LONGEST_WORD)]
        program = python_command("gmorph.cli.main", "main", python)
        return shlex.join([*program, "job", "--", rule, str(OUT), *parts])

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


def needs():
    return resources.needs_of(RUN.settings, FILES["manifest"])


def memory(wildcards, input, attempt):
    return needs().megabytes() * attempt


def search_memory(wildcards, input, attempt):
    return needs().megabytes("search") * attempt


def matrix_threads(wildcards, input):
    return needs().matrix_threads()


def runtime_for(*stages):
    return lambda wildcards, input, attempt: needs().minutes(*stages) * attempt


def shard_runtime(wildcards, input, attempt):
    return resources.shard_minutes(Path(input.plan)) * attempt


class Replaceable(str):
    def __bool__(self):
        return False


def replaceable(target):
    """A default target that the next rule replaces, such as the first of a module's user."""
    return target and Replaceable(target)


def show_closing_lines():
    if Path(rules.summarize.output.summary).exists():
        print(summary.closing_lines(OUT))
