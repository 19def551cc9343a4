import json
import random
import re

import pytest

from gmorph.repository.distances.gathering import gather_distances
from gmorph.repository.distances.shard import tighten_distances
from gmorph.repository.distances.tables import write_neighbours, write_tables
from gmorph.repository.mappings import evidence
from gmorph.repository.models import collation, extraction
from gmorph.repository.pairs import conclusion, rounds, shard
from gmorph.repository.pairs.tables import write_pairs
from gmorph.repository.relatives import jobs
from gmorph.repository.results import Results
from gmorph.repository.runs import definition, start
from gmorph.repository.runs.layout import work_files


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
    """A folder of models, and the workflow's jobs in the rules' order, without Snakemake."""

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

    def job(self, function, inputs=None, **arguments):
        """Call a job's function. A text among `arguments` names an output under the work folder."""
        work = self.definition.work
        files = {name: work / file for name, file in work_files().items()}
        batches = range(self.definition.batches)
        files["batches"] = [str(files["batches"]).format(batch=batch) for batch in batches]
        outputs = {name: work / path for name, path in arguments.items() if isinstance(path, str)}
        function(Results.of_job(self.outdir, files | (inputs or {})), **arguments | outputs)

    def prepare(self, **settings):
        """The jobs before the first round."""
        config, files = {"models": self.models, "outdir": self.outdir, **settings}, work_files()
        self.definition = run = definition.define_run(config, 2, None)
        plain = json.loads(json.dumps(run))
        self.job(start.start, manifest=files["manifest"], definition=plain, old_results=[])
        for batch in range(run.batches):
            archive = files["batches"].format(batch=batch)
            self.job(extraction.extract_batch, batch=batch, archive=archive)
        tables = {"table": self.outdir / "models.tsv", "duplicates": self.outdir / "duplicates.tsv"}
        self.job(collation.collate, models=files["models"], screen=files["screen"], **tables)
        self.job(
            jobs.index_models, **{name: files[name] for name in ("relative_index", "candidates")}
        )
        for each in range(run.shards):
            self.job(jobs.align_candidates, shard=each, done=f"alignments/shard-{each}.json")
        self.job(jobs.rank_relatives, relatives=files["relatives"])

    def plan(self, number):
        last = self.definition.work / f"round-{number - 1}"
        inputs = {"last_plan": last / "plan.json", "last_spent": list(last.glob("shard-*.json"))}
        self.job(rounds.plan_round, inputs, round=number, **self.round_files(number))
        return rounds.read_plan(self.round_files(number)["plan"])

    def round_files(self, number):
        folder = self.definition.work / f"round-{number}"
        return {"plan": folder / "plan.json", "pairs": folder / "pairs.npy"}

    def search(self, number, each):
        spent = f"round-{number}/shard-{each}.json"
        self.job(
            shard.decide_pairs, self.round_files(number), round=number, shard=each, spent=spent
        )

    def run(self, **settings):
        """The jobs up to the table of pairs."""
        self.prepare(**settings)
        number = 0
        while shards := self.plan(number).shards:
            for each in range(shards):
                self.search(number, each)
            number += 1
        files = {"answers": work_files()["answers"], "summary": "search.summary.json"}
        self.job(conclusion.gather_answers, self.round_files(number), **files)
        self.job(
            write_pairs, columnar=self.outdir / "pairs.parquet", table=self.outdir / "pairs.tsv"
        )
        return self.results()

    def distances(self):
        for each in range(self.definition.shards):
            self.job(tighten_distances, shard=each, spent=f"distances/shard-{each}.json")
        tables = {
            "upper": "distance.tsv",
            "lower": "distance_lower.tsv",
            "normalised_upper": "distance_normalised.tsv",
            "normalised_lower": "distance_normalised_lower.tsv",
            "columnar": "distances.parquet",
        }
        files = {name: self.outdir / file for name, file in tables.items()}
        matrix = work_files()["distances"]
        self.job(gather_distances, distances=matrix, summary="distances.summary.json")
        self.job(write_tables, **files)
        tree = self.outdir / "clustering.nwk"
        self.job(write_neighbours, neighbours=self.outdir / "neighbours.tsv", clustering=tree)

    def evidence(self):
        for each in range(self.definition.shards):
            self.job(evidence.improve_mappings, shard=each, spent=f"mappings/shard-{each}.json")
        files = {name: self.outdir / f"{name}.tsv" for name in ("reductions", "families")}
        ranking = work_files()["ranking"]
        self.job(evidence.write_evidence, ranking=ranking, summary="evidence.summary.json", **files)

    def results(self):
        return Results(self.outdir)


@pytest.fixture
def repository(tmp_path):
    return Repository(tmp_path)
