"""Decide the pairs that BioModels' curators link, as `gmorph.find_reduction` does for a user.

python -m benchmarks.related_pairs
python -m benchmarks.related_pairs --all --timeout 3 --cores 2
"""

import argparse
import time
from collections import Counter

import gmorph
from benchmarks import datasets
from gmorph.search.decide import warm_up


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--all", action="store_true", help="every link, not only the hard pairs")
    parser.add_argument("--timeout", type=float, default=3)
    parser.add_argument("--cores", type=int, default=1)
    options = parser.parse_args()
    graphs = datasets.load_graphs("full")
    if options.all:
        links = [(row["model"], row["relative"]) for row in datasets.shared_table("relatives.tsv")]
        pairs = sorted({*links, *(link[::-1] for link in links)})
    else:
        rows = datasets.shared_table("open-related-pairs.tsv")
        pairs = [(row["source"], row["target"]) for row in rows]
    warm_up()
    statuses: Counter[str] = Counter()
    for source, target in (pair for pair in pairs if graphs.keys() >= set(pair)):
        started = time.perf_counter()
        answer = gmorph.find_reduction(
            graphs[source], graphs[target], timeout=options.timeout, best=False, cores=options.cores
        )
        seconds = time.perf_counter() - started
        statuses[answer.status] += 1
        if seconds > 0.3 or not options.all:
            print(f"{source} {target} {seconds:5.2f} s {answer.status} {answer.decided_by}")
    print(
        f"{statuses.total() - statuses['unknown']} of {statuses.total()} decided: {dict(statuses)}"
    )


if __name__ == "__main__":
    main()
