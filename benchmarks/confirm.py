"""Check a run's new no answers, those that verdicts.tsv lacks, with CaDiCaL and a long limit.

python -m benchmarks.confirm OUT
"""

import argparse
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks import datasets
from benchmarks.baselines import run_cadical
from gmorph.files.tables import read_tsv
from gmorph.repository.results import Results


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("outdir", type=Path, help="a finished SEPI run on reference models")
    parser.add_argument("--pairs", type=int, default=20, help="for each kind of argument")
    parser.add_argument("--most-vertices", type=int, default=40, help="CaDiCaL proves few larger")
    parser.add_argument("--timeout", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()

    results, known = Results(options.outdir), datasets.verdicts()
    size = {model.name: model.species + model.reactions for model in results.models}
    by_argument = defaultdict(list)
    for row in read_tsv(options.outdir / "pairs.tsv"):
        pair = row["source"], row["target"]
        new = row["status"] == "no" and row["decided_by"] != "count" and pair not in known
        if new and size[row["source"]] <= options.most_vertices:
            by_argument[row["decided_by"]].append(pair)

    wrong = 0
    for argument, pairs in sorted(by_argument.items()):
        sample = random.Random(options.seed).sample(pairs, min(options.pairs, len(pairs)))
        found = Counter(
            run_cadical(*map(results.packed, pair), options.timeout)[0] for pair in sample
        )
        wrong += found["yes"]
        print(
            f"{argument}: {found['no']} confirmed, {found['unknown']} beyond CaDiCaL, "
            f"{found['yes']} WRONG",
            flush=True,
        )
    sys.exit(1 if wrong else 0)


if __name__ == "__main__":
    main()
