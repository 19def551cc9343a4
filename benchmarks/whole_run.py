"""Measure a whole `gmorph run` on a reference set: time, unknown share, memory, soundness.

python -m benchmarks.whole_run classic
python -m benchmarks.whole_run full --models 300 --budget 600
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import datasets
from benchmarks.running import ONLY_PAIRS, gmorph_command, measure, statuses, write_list
from gmorph.repository.results import Results

# The full set has 60 minutes for everything, so its budget leaves room to read and report.
BUDGETS = {"classic": 900, "full": 3200, "mapk": 300}


def main() -> None:
    options = _options()
    with tempfile.TemporaryDirectory() as scratch:
        outdir = options.outdir or Path(scratch, "out")
        paths = sorted(datasets.model_paths(options.set).values())
        if options.models:
            paths = random.Random(options.seed).sample(paths, options.models)
        listed = write_list(Path(scratch, "models.txt"), paths)
        command = gmorph_command(
            *("run", listed, "-o", outdir, "--cores", options.cores, "--seed", options.seed),
            *("--budget", options.budget or BUDGETS[options.set], "--timeout", options.timeout),
            *(("--config", options.config) if options.config else ()),
            *(ONLY_PAIRS if options.only_pairs else ()),
        )
        cost = measure(command)
        print(f"wall time: {cost.wall:,.0f} s; CPU time: {cost.cpu:,.0f} s")
        print(f"peak memory of one process: {cost.megabytes:,.0f} MB")
        _print_answers(Results(outdir))
        contradictions = _contradictions(outdir)
        sys.stdout.flush()
        verified = subprocess.run(gmorph_command("verify", outdir), check=False)
        sys.exit(1 if contradictions else verified.returncode)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("set", choices=datasets.SETS)
    parser.add_argument("--models", type=int, help="take a random sample of this many models")
    parser.add_argument("--budget", type=float, help=f"seconds; by default {BUDGETS}")
    parser.add_argument("--timeout", type=float, default=300)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--config", type=Path, help="a file of further settings")
    parser.add_argument("--outdir", type=Path, help="keep the results here; a used folder resumes")
    parser.add_argument("--only-pairs", action="store_true", help="skip distances and the report")
    return parser.parse_args()


def _print_answers(results: Results) -> None:
    counts = results.counts
    print("{models:,} models, {pairs:,} pairs: {yes:,} yes, {no:,} no".format(**counts))
    print(f"unknown: {counts['unknown']:,} ({counts['unknown'] / counts['pairs']:.2%})")
    search = json.loads((results.work / "search.summary.json").read_bytes())
    for status, methods in search["decided_by"].items():
        for method, count in sorted(methods.items(), key=lambda item: -item[1]):
            print(f"  {status:<4}{method:<28}{count:>9,}")
    for number, figures in enumerate(search["rounds"], 1):
        print(f"  round {number}: " + "{pairs:,} pairs at {limit} s, {seconds} s".format(**figures))
    inside = sum(float(row.seconds.sum()) for _, row in results.searches().new_rows())
    allowed = results.seconds_for("pairs") * results.shards
    print(f"inside searches: {inside:,.0f} of {allowed:,.0f} core seconds for pairs")
    size = sum(path.stat().st_size for path in results.store.rglob("*.segment"))
    print(f"store: {size / 1e6:,.1f} MB")


def _contradictions(outdir: Path) -> int:
    found = statuses(outdir)
    compared = [
        (pair, verdict)
        for pair, verdict in datasets.verdicts().items()
        if found.get(pair, "unknown") != "unknown"
    ]
    wrong = [(pair, verdict) for pair, verdict in compared if found[pair] != verdict]
    for pair, verdict in wrong:
        print(f"WRONG: {' to '.join(pair)} is {verdict}, not {found[pair]}")
    print(f"contradictions with verdicts.tsv: {len(wrong)} of {len(compared):,} pairs compared")
    return len(wrong)


if __name__ == "__main__":
    main()
