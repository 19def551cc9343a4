"""Run gmorph beside CP-SAT and CaDiCaL on the same pairs, each on one core with the same limit.

python -m benchmarks.solvers --plot cactus.png
python -m benchmarks.solvers --sample full --pairs 100 --seed 7
"""

import argparse
import importlib
import itertools
import multiprocessing
import random
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks import datasets
from benchmarks.baselines import SOLVERS, Outcome
from gmorph.graphs.packed import PackedGraph, pack
from gmorph.search.decide import warm_up
from gmorph.search.invariants.counts import ONE_WAY_ARCS, counts_of
from gmorph.search.prepared import prepare

Pair = tuple[str, str]
Outcomes = dict[str, list[Outcome]]


def main() -> None:
    options = _options()
    loaded = datasets.load_graphs(options.sample or "classic")
    graphs = {name: pack(graph) for name, graph in loaded.items()}
    if options.sample:
        pairs = _sample(graphs, options.pairs, options.seed)
    else:
        rows = datasets.shared_table("benchmark-pairs.tsv")[: options.pairs]
        pairs = [(row["source"], row["target"]) for row in rows]
    # No solver is charged for loading its libraries.
    warm_up()
    for library in ("igraph", "ortools.sat.python.cp_model"):
        importlib.import_module(library)

    outcomes: Outcomes = {}
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("fork")) as pool:
        sources, targets = ([graphs[name] for name in names] for names in zip(*pairs, strict=True))
        for name in options.solvers:
            limits = itertools.repeat(options.timeout)
            outcomes[name] = list(pool.map(SOLVERS[name], sources, targets, limits))
            _summarise(name, outcomes)
    if options.plot:
        _draw_cactus(outcomes, options.timeout, options.plot)
    sys.exit(1 if _contradictions(pairs, outcomes) else 0)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "--sample",
        choices=datasets.SETS,
        default=None if datasets.SHARED.is_dir() else "classic",
        help="draw fresh pairs from this set, and not the fixed pairs of the reference data",
    )
    parser.add_argument("--pairs", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--timeout", type=float, default=5)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--jobs", type=int, default=1, help="pairs at a time, each on its own core")
    parser.add_argument("--plot", type=Path, default=Path("results/cactus.png"))
    return parser.parse_args()


def _sample(graphs: dict[str, PackedGraph], count: int, seed: int) -> list[Pair]:
    """Pairs that counting species, reactions and arcs does not rule out, as the fixed ones are."""
    counts = {name: counts_of(prepare(graph)) for name, graph in graphs.items()}
    plain = {
        name: [item for item in counts[name].items() if item[0][0] != ONE_WAY_ARCS]
        for name in counts
    }
    pairs = [
        (source, target)
        for source, target in itertools.permutations(graphs, 2)
        if all(counts[source][key] >= needed for key, needed in plain[target])
    ]
    return random.Random(seed).sample(pairs, min(count, len(pairs)))


def _summarise(name: str, outcomes: Outcomes) -> None:
    statuses = [status for status, _ in outcomes[name]]
    yes, no = statuses.count("yes"), statuses.count("no")
    print(f"{name}: {yes + no} of {len(statuses)} decided ({yes} yes, {no} no)", flush=True)
    if name == "gmorph" or "gmorph" not in outcomes:
        return
    theirs = [
        row
        for row in zip(outcomes["gmorph"], outcomes[name], strict=True)
        if row[1][0] != "unknown"
    ]
    if both := [(ours[1], other[1]) for ours, other in theirs if ours[0] != "unknown"]:
        our_time, their_time = map(sum, zip(*both, strict=True))
        print(
            f"  on the {len(both)} that both decide: {their_time:.1f} s against gmorph's "
            f"{our_time:.2f} s, {their_time / our_time:.0f} times as long"
        )
    print(f"  decided by {name} and not by gmorph: {len(theirs) - len(both)}", flush=True)


def _contradictions(pairs: list[Pair], outcomes: Outcomes) -> int:
    known = datasets.verdicts()
    wrong = 0
    for index, pair in enumerate(pairs):
        answers = {name: results[index][0] for name, results in outcomes.items()}
        if {"yes", "no"} <= {*answers.values(), known.get(pair)}:
            wrong += 1
            print(f"WRONG: {pair}: {answers}, reference {known.get(pair)}")
    print(f"contradictions between solvers or with verdicts.tsv: {wrong}")
    return wrong


def _draw_cactus(outcomes: Outcomes, timeout: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (name, results), colour in zip(
        outcomes.items(), ("#0072B2", "#D55E00", "#009E73"), strict=False
    ):
        times = sorted(seconds for status, seconds in results if status != "unknown")
        label = f"{name}: {len(times)}"
        axes.step(
            [*times, timeout],
            [*range(1, len(times) + 1), len(times)],
            colour,
            where="post",
            label=label,
        )
        axes.set(ylim=(0, len(results)), ylabel=f"pairs decided, of {len(results)}")
    axes.set(xscale="log", xlabel="time allowed for each pair (s)", xlim=(None, timeout))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=120)
    print(f"plot: {path}")


if __name__ == "__main__":
    main()
