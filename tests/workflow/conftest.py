import json
import random
import re
import shlex
import threading
from pathlib import Path
from unittest import mock

import pytest
from snakemake.cli import args_to_api, parse_args
from snakemake.shell import shell
from snakemake.utils import format as fill_in

from gmorph.cli.jobs import run_job
from gmorph.errors import GmorphError
from gmorph.repository.bundled import WORKFLOW
from gmorph.repository.results import Results
from gmorph.repository.runs import lock


def _sbml(reactions):
    """A model from reactions such as "A + B > C"."""
    sides = [[re.findall(r"\w+", side) for side in text.split(">")] for text in reactions]
    species = dict.fromkeys(name for pair in sides for side in pair for name in side)

    def references(tag, names):
        inner = "".join(f'<speciesReference species="{name}"/>' for name in names)
        return f"<{tag}>{inner}</{tag}>" if names else ""

    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">'
        '<model id="m"><listOfCompartments><compartment id="cell"/></listOfCompartments>'
        "<listOfSpecies>"
        + "".join(f'<species id="{name}" compartment="cell"/>' for name in species)
        + "</listOfSpecies><listOfReactions>"
        + "".join(
            f'<reaction id="r{number}" reversible="false">{references("listOfReactants", left)}'
            f"{references('listOfProducts', right)}</reaction>"
            for number, (left, right) in enumerate(sides)
        )
        + "</listOfReactions></model></sbml>"
    )


class Repository:
    """A folder of models, and the real workflow on it. Its jobs run in this process, one by one."""

    def __init__(self, folder):
        self.models, self.outdir = folder / "models", folder / "out"
        self.models.mkdir()

    def add(self, name, *reactions):
        (self.models / f"{name}.xml").write_text(_sbml(reactions))

    def add_random(self, count, seed=0, size=3):
        rng = random.Random(seed)
        for number in range(count):
            species = "ABCDEFGHIJ"[: rng.randint(2, size)]
            sides = (" ".join(rng.sample(species, rng.randint(1, 2))) for _ in range(2 * size))
            reactions = [f"{next(sides)} > {next(sides)}" for _ in range(rng.randint(1, size))]
            self.add(f"random{number:02}", *reactions)

    def make(self, *targets, cores=2, **settings):
        """Ask Snakemake for rules or options. `self.jobs` lists the rules whose jobs it ran."""
        home, failures, self.jobs, turn = self.outdir.parent, [], [], threading.Lock()
        config = {"models": str(self.models), "outdir": str(self.outdir), **settings}
        (home / "config.json").write_text(json.dumps(config))

        def in_process(_, command, **__):
            words = shlex.split(fill_in(command, stepout=2))
            rule, outdir, *job, log = words[words.index("--") + 1 :]
            Path(log).touch()
            with turn:
                self.jobs.append(rule)
                try:
                    run_job(rule, Path(outdir), json.loads("".join(job)))
                except Exception as failure:
                    failures.append(failure)
                    raise

        arguments = [
            *(*targets, "--snakefile", WORKFLOW / "Snakefile", "--directory", home),
            *("--configfile", home / "config.json", "--cores", cores, "--quiet", "all"),
            *("--scheduler", "greedy", "--nolock", "--rerun-incomplete"),
        ]
        parser, parsed = parse_args(list(map(str, arguments)))
        try:
            with mock.patch.object(shell, "__new__", in_process):
                succeeded = args_to_api(parsed, parser)
        except SystemExit as refusal:
            raise GmorphError(refusal.code) from None
        finally:
            lock.release()
        if failures:
            raise failures[0]
        assert succeeded
        return self.results()

    def prepare(self, **settings):
        """Up to the first round."""
        return self.make("rank_relatives", **settings)

    def run(self, **settings):
        """Up to the table of pairs."""
        return self.make("conclude", **settings)

    def finish(self, *options, **settings):
        return self.make("all", *options, **settings)

    def results(self):
        return Results(self.outdir)


@pytest.fixture
def repository(tmp_path):
    return Repository(tmp_path)


@pytest.fixture
def chain(repository):
    repository.add("long", "A > B", "B > C", "C > D")
    repository.add("middle", "A > B", "B > C")
    repository.add("short", "A > B")
    return repository
