"""What relatives cost: the stage of a run, `gmorph search`, and placing a model in the hierarchy.

python -m benchmarks.search OUT [--stage] [--queries N] [--place] [--seed S]

The targets on 2 cores, for the full set: the stage takes 90 s, a search 2 s, and placing a classic
model 30 s with at most 3% of its pairs unknown. For 10,127 small models: 4 minutes, and 3 s.
A query is one of the run's models of classic size, edited so that the run does not have it.
"""

import argparse
import json
import random
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import libsbml

from benchmarks.running import gmorph_command
from gmorph.repository.relatives import jobs
from gmorph.repository.results import Results
from gmorph.repository.runs import layout

CLASSIC_ORDERS = range(9, 316)


@contextmanager
def timed() -> Iterator[dict[str, float]]:
    """The wall time of the block, and the CPU time of the processes that end in it."""

    def now() -> dict[str, float]:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return {"wall": time.monotonic(), "CPU": usage.ru_utime + usage.ru_stime}

    seconds = now()
    yield seconds
    seconds.update({kind: end - seconds[kind] for kind, end in now().items()})


def run_stage(results: Results) -> None:
    """The stage's jobs, each in a process of its own."""

    def work(name: str) -> Path:
        return results.work / layout.work_files()[name]

    shards = [
        partial(jobs.align_candidates, shard=shard, done=results.work / f"aligned-{shard}.json")
        for shard in range(results.shards)
    ]
    index = partial(
        jobs.index_models, relative_index=work("relative_index"), candidates=work("candidates")
    )
    for step in [index], shards, [partial(jobs.rank_relatives, relatives=work("relatives"))]:
        with ProcessPoolExecutor(len(step), max_tasks_per_child=1) as pool:
            for job in [pool.submit(function, Results(results.outdir)) for function in step]:
                job.result()


def time_stage(results: Results, scratch: Path) -> None:
    shutil.copytree(layout.work_root(results.outdir), layout.work_root(scratch))
    for what in ("with an empty store", "again, from the store"):
        with timed() as seconds:
            run_stage(Results(scratch))
        print(f"stage {what}: {seconds['wall']:.1f} s wall, {seconds['CPU']:.1f} s CPU", flush=True)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")


def write_edited(source: str, target: Path, rng: random.Random) -> None:
    """Remove one reaction, and give another a new species as a product."""
    document = libsbml.readSBMLFromFile(source)
    model = document.getModel()
    model.removeReaction(rng.randrange(model.getNumReactions()))
    species = model.getSpecies(0).clone()
    species.setId("newcomer")
    species.setName("newcomer")
    species.unsetAnnotation()
    model.addSpecies(species)
    model.getReaction(rng.randrange(model.getNumReactions())).addProduct(species)
    libsbml.writeSBMLToFile(document, str(target))


def time_searches(results: Results, query: Path, count: int, place: bool, seed: int) -> None:
    rng = random.Random(seed)
    classic = [m for m in results.models if m.species + m.reactions in CLASSIC_ORDERS]
    classic = [m for m in classic if Path(m.path).read_bytes().count(b"<reaction ") > 1]
    print("model\tvertices\twall s\tCPU s\trank of the original" + "\tunknown" * place)
    walls, unknown = [], []
    for model in rng.sample(classic, count):
        write_edited(model.path, query, rng)
        command = gmorph_command("search", query, "--in", results.outdir, "--json")
        with timed() as seconds:
            found = json.loads(subprocess.check_output(command + ["--place"] * place))
        rank = next((hit["rank"] for hit in found["relatives"] if hit["model"] == model.name), "-")
        cells = [model.species + model.reactions, *(f"{s:.2f}" for s in seconds.values()), rank]
        walls.append(seconds["wall"])
        if placed := found.get("placement"):
            unknown.append(len(placed["unknown_to"] + placed["unknown_from"]) / placed["pairs"])
            cells.append(f"{unknown[-1]:.1%}")
        print(model.name, *cells, sep="\t", flush=True)
    print(f"wall: median {statistics.median(walls):.2f} s, worst {max(walls):.2f} s")
    if unknown:
        print(f"unknown: mean {statistics.mean(unknown):.1%}, worst {max(unknown):.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("outdir", type=Path)
    parser.add_argument("--stage", action="store_true", help="time the stage of the run too")
    parser.add_argument("--queries", type=int, default=10)
    parser.add_argument("--place", action="store_true", help="place each query in the hierarchy")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    results = Results(arguments.outdir)
    with tempfile.TemporaryDirectory() as scratch:
        if arguments.stage:
            time_stage(results, Path(scratch))
        if count := arguments.queries:
            query = Path(scratch, "query.xml")
            time_searches(results, query, count, arguments.place, arguments.seed)


if __name__ == "__main__":
    main()
