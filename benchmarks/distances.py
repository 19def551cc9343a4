"""Measure how tight the distances are: on small real pairs, and on the matrix of a whole set.

python -m benchmarks.distances pairs
python -m benchmarks.distances matrix classic --results FOLDER
python -m benchmarks.distances matrix full --results FOLDER --seconds 0
"""

import argparse
import random
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np

import gmorph
from benchmarks import datasets
from benchmarks.running import gmorph_command, measure
from gmorph.distances.local.search import compile_kernels
from gmorph.files.atomic import write_json
from gmorph.repository.distances.checking import stored_faults
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.results import Results


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parts = parser.add_subparsers(required=True)
    pairs = parts.add_parser("pairs", help="the share of small pairs that get an exact d_md")
    pairs.add_argument("--sample", type=int, default=300)
    pairs.add_argument("--vertices", type=int, default=20, help="the most that a graph may have")
    pairs.add_argument("--timeout", type=float, default=10)
    pairs.add_argument("--seed", type=int, default=0)
    pairs.set_defaults(measure=measure_pairs)
    matrix = parts.add_parser("matrix", help="exact cells and mean gap of the matrix")
    matrix.add_argument("set", choices=datasets.SETS)
    matrix.add_argument(
        "--results",
        type=Path,
        help="a finished run of the set, which is left as it is: its reductions are reused, "
        "its distances are not. Without it, the reductions are searched first",
    )
    matrix.add_argument("--budget", type=float, default=900, help="seconds for that first search")
    matrix.add_argument("--seconds", type=float, default=600, help="wall time for distances")
    matrix.add_argument("--cores", type=int, default=2)
    matrix.set_defaults(measure=measure_matrix)
    options = parser.parse_args()
    options.measure(options)


def measure_pairs(options: argparse.Namespace) -> None:
    graphs = {k: g for k, g in datasets.load_graphs("full").items() if len(g) <= options.vertices}
    rng, seconds, exact = random.Random(options.seed), [], 0
    compile_kernels()
    for _ in range(options.sample):
        a, b = rng.sample(sorted(graphs), 2)
        started = time.monotonic()
        result = gmorph.distance(graphs[a], graphs[b], timeout=options.timeout)
        seconds.append(time.monotonic() - started)
        exact += result.exact
        if not result.exact:
            print(f"  {a} to {b}: {result.lower} to {result.upper}", flush=True)
    print(f"{options.sample} pairs of the {len(graphs)} models up to {options.vertices} vertices")
    print(f"exact within {options.timeout:g} s: {exact} ({exact / options.sample:.1%})")
    print(
        "seconds: median {:.3f}, 95th percentile {:.2f}, most {:.2f}".format(
            *np.percentile(seconds, [50, 95, 100])
        )
    )


def measure_matrix(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        outdir = Path(scratch, "out")
        if options.results:
            ignored = shutil.ignore_patterns("distances*")
            shutil.copytree(options.results / "store", outdir / "store", ignore=ignored)
        else:
            _run(options, outdir, options.budget, distance_share=0)
        _run(options, outdir, 0, distance_share=1)
        results = Results(outdir)
        if results.names != sorted(datasets.model_ids(options.set)):
            raise SystemExit(f"{options.results} is not a run of the {options.set} set")
        print(
            "{models:,} models; reductions: {yes:,} yes, {no:,} no, {unknown:,} unknown".format(
                **results.counts
            )
        )
        _report("from the reductions alone", outdir)
        if options.seconds:
            _run(options, outdir, options.seconds, distance_share=1)
            _report(f"after {options.seconds:g} s on {options.cores} cores", outdir)
            faults = list(stored_faults(Results(outdir)))
            print(f"stored common reductions: {len(faults):,}; invalid: {sum(map(bool, faults))}")


def _run(options: argparse.Namespace, outdir: Path, budget: float, distance_share: float) -> None:
    """Run the workflow as far as the distance matrix."""
    config = outdir.with_name("config.json")
    write_json(config, {"budget": budget, "distance_share": distance_share, "mapping_share": 0})
    arguments = "-o", outdir, "--cores", options.cores, "--config", config, "--", "distance_matrix"
    measure(gmorph_command("run", datasets.model_folder(options.set), *arguments))


def _report(when: str, outdir: Path) -> None:
    matrix = DistanceMatrix(Results(outdir))
    summary, ordered = matrix.summary, (matrix.lower >= 0) & (matrix.lower <= matrix.upper)
    print(f"{when}: {summary['exact'] / summary['pairs']:.1%} of {summary['pairs']:,} pairs exact")
    print(f"  mean (upper - lower) / (|G| + |H|): {summary['mean_gap']:.4f}")
    print(f"  cells without 0 <= lower <= upper: {np.count_nonzero(~ordered)}")


if __name__ == "__main__":
    main()
