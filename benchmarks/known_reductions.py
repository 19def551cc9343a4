"""How quickly reductions that are known to exist are found. A no is a fault.

python -m benchmarks.known_reductions relatives
python -m benchmarks.known_reductions subnets
"""

import argparse
import random
import statistics
import sys
import time
from collections import Counter
from collections.abc import Iterator

from benchmarks import datasets
from benchmarks.random_reductions import random_reduction
from gmorph.graphs.check import Relation
from gmorph.graphs.packed import PackedGraph, pack
from gmorph.search.decide import decide, warm_up
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits

Cases = Iterator[tuple[str, PackedGraph, PackedGraph]]


def relatives(count: int, seed: int) -> Cases:
    """A classic model, and that model after deleting or merging up to a third of its vertices."""
    rng, graphs = random.Random(seed), datasets.load_graphs("classic")
    for name in rng.choices(list(graphs), k=count):
        source = pack(graphs[name])
        steps = rng.randint(1, source.order // 3)
        yield f"{name} less {steps}", source, random_reduction(rng, source, steps)[0]


def subnets() -> Cases:
    graphs = datasets.load_graphs("full", modifiers="ignore", reversible="forward")
    for row in datasets.shared_table("subnets.tsv"):
        source, target = row["source"], row["target"]
        yield f"{source} to {target}", pack(graphs[source]), pack(graphs[target])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", choices=("relatives", "subnets"))
    parser.add_argument("--count", type=int, default=1000, help="of relatives")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=1)
    options = parser.parse_args()
    relation: Relation = "sepi" if options.cases == "relatives" else "siso"
    cases = relatives(options.count, options.seed) if relation == "sepi" else subnets()

    warm_up()
    statuses: Counter[str] = Counter()
    times = []
    for name, source, target in cases:
        started = time.perf_counter()
        status = decide(prepare(source), prepare(target), relation, Limits(options.timeout)).status
        times.append(time.perf_counter() - started)
        statuses[status] += 1
        if status != "yes":
            print(f"{status}: {name}")
    print(f"found {statuses['yes']} of {len(times)}; {statuses['no']} wrongly refuted")
    print(f"median {statistics.median(times) * 1000:.1f} ms, longest {max(times):.2f} s")
    sys.exit(1 if statuses["no"] else 0)


if __name__ == "__main__":
    main()
