"""Whether the chance of a reduction is calibrated, and whether it tells relatives from strangers.

Each case is a pair of classic models that counting does not rule out. Its source is rewired, so
that any reduction is a coincidence: 20 times as long as in the trials, and with a seed of its own.

python -m benchmarks.significance --pairs 300 --seed 1
"""

import argparse
import itertools
import random
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks import datasets
from benchmarks.identities import shared_ids
from gmorph.graphs.packed import pack
from gmorph.reductions.chance.rewiring import STEPS_PER_LINK, Rewirer
from gmorph.reductions.chance.trials import TRIALS, Significance, rewired_trials, warm_up_rewiring
from gmorph.reductions.constrained import Question
from gmorph.reductions.named_graph import NamedGraph
from gmorph.search.decide import warm_up
from gmorph.search.invariants.counts import shortage
from gmorph.search.problem import Limits

BINS = (0, 0.05, 0.35, 0.65, 0.95, 1.001)
# Limits are counted in work, so that the figures are the same on a busy machine.
_WORK_PER_TRIAL, _WORK_PER_PAIR = 2.4e6, 3e7


def reductions(pairs: list[Question], count: int) -> Iterator[Question]:
    found = (pair for pair in pairs if pair.decide(Limits(work=_WORK_PER_TRIAL)).status == "yes")
    return itertools.islice(found, count)


def chance(question: Question, seed: int) -> Significance:
    return rewired_trials(question, TRIALS, Limits(work=_WORK_PER_TRIAL, seed=seed))


def calibration(questions: Iterator[Question], rng: random.Random) -> None:
    cases = []
    for real in questions:
        rewired = Rewirer(real.source.packed, 20 * STEPS_PER_LINK).rewired(rng.getrandbits(60))
        null = replace(real, source=NamedGraph(real.source.graph, rewired))
        cases.append((chance(null, rng.getrandbits(24)), null.decide(Limits(work=_WORK_PER_PAIR))))
    print("share of yes trials\tpairs\texpected to reduce\treduce\tunknown")
    for low, high in itertools.pairwise(BINS):
        inside = [case for case in cases if low <= case[0].yes / TRIALS < high]
        least = sum(found.yes for found, _ in inside) / TRIALS
        most = least + sum(found.unknown for found, _ in inside) / TRIALS
        statuses = [decision.status for _, decision in inside]
        print(
            f"{low:g} to {min(high, 1):g}\t{len(inside)}\t{least:.1f} to {most:.1f}\t"
            f"{statuses.count('yes')}\t{statuses.count('unknown')}"
        )
    rare = [decision.status for found, decision in cases if found.upper <= 0.05]
    print(f"upper end at most 0.05: {len(rare)} pairs, of which {rare.count('yes')} reduce")


def power(title: str, questions: Iterator[Question], rng: random.Random) -> None:
    found, seconds = [], []
    for question in questions:
        started = time.process_time()
        found.append(chance(question, rng.getrandbits(24)))
        seconds.append(time.process_time() - started)
    rare, usual = sum(f.upper <= 0.05 for f in found), sum(f.lower > 0.05 for f in found)
    print(
        f"{len(found)} {title}: {rare} rare, {usual} usual, {len(found) - rare - usual} "
        f"inconclusive; median {statistics.median(seconds):.2f} CPU s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--pairs", type=int, default=300, help="rewired; a tenth as many real ones")
    parser.add_argument("--most-vertices", type=int, default=50, help="of a rewired source")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    models = [NamedGraph(g, pack(g)) for g in datasets.load_graphs("classic").values()]
    pairs = [Question(*pair) for pair in itertools.permutations(models, 2)]
    rng.shuffle(pairs)
    warm_up()
    warm_up_rewiring()

    possible = (
        pair
        for pair in pairs
        if pair.source.packed.order <= options.most_vertices
        and not shortage(pair.source.prepared, pair.target.prepared)
    )
    calibration(itertools.islice(possible, options.pairs), rng)
    shared = [len(shared_ids(pair.source.graph, pair.target.graph)) for pair in pairs]
    for title, chosen in (
        ("real reductions that share four species or more", [count >= 4 for count in shared]),
        ("that share none", [count == 0 for count in shared]),
    ):
        sample = reductions(list(itertools.compress(pairs, chosen)), options.pairs // 10)
        power(title, sample, rng)


if __name__ == "__main__":
    main()
