"""Run gmorph beside CP-SAT and CaDiCaL on the same pairs, each on one core with the same limit.

python -m benchmarks.solvers --seed 11 12 13 14 15 --jobs 2
python -m benchmarks.solvers --seed 11 12 13 14 15 --timeout 1 --alone
python -m benchmarks.solvers --seed 11 12 13 14 15 --open-only CP-SAT
python -m benchmarks.solvers --fixed --plot cactus.png

gmorph's kernels are loaded beforehand. Libraries that it loads during a search count as its time.
"""

import argparse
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
Outcomes = dict[str, dict[Pair, Outcome]]


def main() -> None:
    options = _options()
    loaded = datasets.load_graphs("classic" if options.fixed else options.sample)
    graphs = {name: pack(graph) for name, graph in loaded.items()}
    if options.fixed:
        rows = datasets.shared_table("benchmark-pairs.tsv")[: options.pairs]
        samples = [[(row["source"], row["target"]) for row in rows]]
    else:
        candidates = _candidates(graphs)
        count = min(options.pairs, len(candidates))
        samples = [random.Random(seed).sample(candidates, count) for seed in options.seed]
    pairs = list(dict.fromkeys(itertools.chain(*samples)))
    warm_up()

    outcomes: Outcomes = {}
    for name in ["gmorph"] if options.alone else options.solvers:
        if name not in options.open_only:
            outcomes[name] = _run(name, pairs, graphs, options)
            _summarise(name, outcomes[name], samples)
        else:
            left = [pair for pair in pairs if outcomes["gmorph"][pair][0] == "unknown"]
            outcomes[name] = _run(name, left, graphs, options)
            _summarise(f"{name}, on what gmorph leaves open", outcomes[name], [left])
        if name != "gmorph" and "gmorph" in outcomes:
            _compare(outcomes["gmorph"], outcomes[name], samples)
    if options.plot:
        whole = {name: each for name, each in outcomes.items() if name not in options.open_only}
        _draw_cactus(whole, options.timeout, options.plot)
    sys.exit(1 if _contradictions(pairs, outcomes) else 0)


def _run(
    solver: str, pairs: list[Pair], graphs: dict[str, PackedGraph], options: argparse.Namespace
) -> dict[Pair, Outcome]:
    sources, targets = ([graphs[pair[end]] for pair in pairs] for end in (0, 1))
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("fork")) as pool:
        results = pool.map(SOLVERS[solver], sources, targets, itertools.repeat(options.timeout))
        return dict(zip(pairs, results, strict=True))


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--sample", choices=datasets.SETS, default="full", help="the set of models")
    parser.add_argument("--seed", type=int, nargs="+", default=[0], help="one for each sample")
    parser.add_argument("--pairs", type=int, default=200, help="in each sample")
    parser.add_argument("--fixed", action="store_true", help="take the reference data's pairs")
    parser.add_argument("--timeout", type=float, default=5)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS))
    parser.add_argument("--alone", action="store_true", help="run only gmorph")
    parser.add_argument(
        "--open-only",
        nargs="+",
        choices=[name for name in SOLVERS if name != "gmorph"],
        default=[],
        help="give these solvers only the pairs that gmorph leaves open",
    )
    parser.add_argument("--jobs", type=int, default=1, help="pairs at a time, each on its own core")
    parser.add_argument("--plot", type=Path)
    return parser.parse_args()


def _candidates(graphs: dict[str, PackedGraph]) -> list[Pair]:
    """Pairs that counting species, reactions and arcs does not rule out, as the fixed ones are."""
    counts = {name: counts_of(prepare(graph)) for name, graph in graphs.items()}
    plain = {
        name: [item for item in counts[name].items() if item[0][0] != ONE_WAY_ARCS]
        for name in counts
    }
    return [
        (source, target)
        for source, target in itertools.permutations(graphs, 2)
        if all(counts[source][key] >= needed for key, needed in plain[target])
    ]


def _summarise(name: str, outcomes: dict[Pair, Outcome], samples: list[list[Pair]]) -> None:
    statuses = [[outcomes[pair][0] for pair in sample] for sample in samples]
    pooled = list(itertools.chain(*statuses))
    yes, no = pooled.count("yes"), pooled.count("no")
    each = [len(sample) - sample.count("unknown") for sample in statuses]
    print(
        f"{name}: {yes + no} of {len(pooled)} decided, {(yes + no) / max(len(pooled), 1):.1%} "
        f"({yes} yes, {no} no){_range(each)}",
        flush=True,
    )


def _compare(
    ours: dict[Pair, Outcome], theirs: dict[Pair, Outcome], samples: list[list[Pair]]
) -> None:
    decided = [pair for pair in theirs if theirs[pair][0] != "unknown"]
    both = {pair for pair in decided if ours[pair][0] != "unknown"}

    def seconds(pairs: list[Pair]) -> list[float]:
        return [sum(side[pair][1] for pair in pairs if pair in both) for side in (ours, theirs)]

    if both:
        our_time, their_time = seconds(list(itertools.chain(*samples)))
        each = [round(other / own) for own, other in map(seconds, samples) if own]
        print(
            f"  on the {len(both)} that both decide: {their_time:.1f} s against gmorph's "
            f"{our_time:.2f} s, {their_time / our_time:.0f} times as long{_range(each)}"
        )
    slowest = sorted(both, key=lambda pair: -ours[pair][1])[:3]
    missed = [pair for pair in decided if pair not in both]
    for heading, pairs in (
        ("gmorph's slowest of them", slowest),
        ("not decided by gmorph", missed),
    ):
        print(f"  {heading}: {len(pairs)}", flush=True)
        for pair in pairs:
            times = f"{ours[pair][1]:.3f} s against {theirs[pair][1]:.3f} s"
            print(f"    {' to '.join(pair)}, {theirs[pair][0]}: {times}", flush=True)


def _range(each: list[int]) -> str:
    return f"; {min(each)} to {max(each)} in a sample" if len(each) > 1 else ""


def _contradictions(pairs: list[Pair], outcomes: Outcomes) -> int:
    known = datasets.verdicts()
    wrong = 0
    for pair in pairs:
        answers = {name: results[pair][0] for name, results in outcomes.items() if pair in results}
        if {"yes", "no"} <= {*answers.values(), known.get(pair)}:
            wrong += 1
            print(f"WRONG: {pair}: {answers}, reference {known.get(pair)}")
    print(f"contradictions between solvers or with {len(known)} reference answers: {wrong}")
    return wrong


def _draw_cactus(outcomes: Outcomes, timeout: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for (name, results), colour in zip(
        outcomes.items(), ("#0072B2", "#D55E00", "#009E73"), strict=False
    ):
        times = sorted(seconds for status, seconds in results.values() if status != "unknown")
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
