import json
import random
import re

import pytest

from gmorph.repository.models import collation, extraction
from gmorph.repository.pairs import conclusion, rounds, shard
from gmorph.repository.results import Results
from gmorph.repository.runs import start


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
    """A folder of models, and the workflow's steps in the rules' order, without Snakemake."""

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

    def prepare(self, **settings):
        """The steps before the first round."""
        run = start.define_run({"models": self.models, "outdir": self.outdir, **settings}, 2, None)
        start.start(self.results(), json.dumps(run))
        for batch in range(run.batches):
            extraction.extract_batch(self.results(), str(batch))
        collation.collate(self.results())

    def run(self, **settings):
        self.prepare(**settings)
        for number in range(100):
            rounds.plan_round(self.results(), str(number))
            shards = rounds.read_plan(rounds.round_folder(self.results(), number)).shards
            for each in range(shards):
                shard.search_shard(self.results(), str(number), str(each))
            if not shards:
                break
        conclusion.conclude(self.results())
        return self.results()

    def results(self):
        return Results(self.outdir)


@pytest.fixture
def repository(tmp_path):
    return Repository(tmp_path)
