"""Measure an unchanged rerun of a reference set, and a rerun with one more model.

python -m benchmarks.reruns classic --budget 60
"""

import argparse
import random
import sys
import tempfile
from pathlib import Path

from benchmarks import datasets
from benchmarks.running import gmorph_command, measure, searches, write_list
from gmorph.repository.results import Results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", choices=datasets.SETS, nargs="?", default="classic")
    parser.add_argument("--budget", type=float, default=60)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0, help="chooses the model that is added")
    options = parser.parse_args()

    paths = datasets.model_paths(options.set)
    added = random.Random(options.seed).choice(sorted(paths))
    with tempfile.TemporaryDirectory() as scratch:
        outdir, listed = Path(scratch, "out"), Path(scratch, "models.txt")
        command = gmorph_command(
            "run", listed, "-o", outdir, "--cores", options.cores, "--budget", options.budget
        )
        write_list(listed, (path for name, path in paths.items() if name != added))
        cost, first = measure(command), set(searches(outdir))
        print(f"{len(paths) - 1} models: {cost.wall:.1f} s, {len(first):,} searches")

        write_list(listed, paths.values())
        cost, second = measure(command), set(searches(outdir))
        results = Results(outdir)
        key = results.class_keys[results.class_of[results.index(added)]]
        others = [search for search in second - first if key not in (search.source, search.target)]
        print(
            f"adding {added}: {cost.wall:.1f} s, {len(second - first):,} searches, "
            f"{len(others)} of them for other models' pairs"
        )

        cost, third = measure(command), set(searches(outdir))
        print(f"unchanged rerun: {cost.wall:.1f} s, {len(third - second)} searches")
        sys.exit(1 if others or third != second else 0)


if __name__ == "__main__":
    main()
