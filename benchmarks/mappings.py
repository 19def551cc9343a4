"""What the best mapping gains and costs, and how many pairs the connected constraint decides."""

import random
import time
from collections import Counter
from itertools import islice, permutations
from statistics import fmean

import click

from benchmarks.datasets import load_graphs
from gmorph.graphs.packed import pack
from gmorph.reductions.best.choice import best_image
from gmorph.reductions.constrained import Question
from gmorph.reductions.constraints import Constraints
from gmorph.reductions.named_graph import NamedGraph
from gmorph.reductions.sameness import UNLIKE, Sameness, unmixed
from gmorph.reductions.warm import warm_up_joining
from gmorph.search.decide import warm_up
from gmorph.search.problem import Limits


def sameness(question: Question) -> Sameness:
    return Sameness.by_aligning(question.source, question.target, 60)


def same_species(question: Question, image) -> int:
    return len(unmixed(image, sameness(question).verdicts(image)))


def reducing(pairs):
    """The pairs that a fixed amount of work shows to be a yes, so the same on every machine."""
    return (pair for pair in pairs if Question(*pair).decide(Limits(work=2e7)).status == "yes")


@click.command(help=__doc__)
@click.option("--pairs", default=100, show_default=True, help="Classic yes pairs in each sample.")
@click.option("--timeout", default=2.0, show_default=True, help="Seconds for each search.")
@click.option("--seed", default=0, show_default=True)
def main(pairs: int, timeout: float, seed: int) -> None:
    models = {
        name: NamedGraph(graph, pack(graph)) for name, graph in load_graphs("classic").items()
    }
    drawn = list(permutations(models.values(), 2))
    random.Random(seed).shuffle(drawn)
    warm_up("sepi", "native")
    warm_up_joining("sepi")
    limits = Limits(timeout, seed=seed)

    totals, seconds = Counter(), []
    for pair in islice(reducing(pair for pair in drawn if sameness(Question(*pair)).alike), pairs):
        question = Question(*pair)
        if (first := question.decide(limits).image) is not None:
            started = time.process_time()
            best = best_image(question, first, limits).image
            seconds.append(time.process_time() - started)
            for name, image in (("first", first), ("best", best)):
                totals[name, "species"] += same_species(question, image)
                totals[name, "unlike"] += sum(sameness(question).verdicts(image) == UNLIKE)
    print(f"{len(seconds)} pairs that share a species")
    for name in ("first", "best"):
        print(
            f"  {name} mappings: {totals[name, 'species']} target species keep their identity, "
            f"{totals[name, 'unlike']} go to an unlike one"
        )
    print(f"  CPU seconds for the best: mean {fmean(seconds):.3f}, most {max(seconds):.3f}")

    connected = Constraints(connected=True)
    known = islice(reducing(drawn), pairs)
    answers = Counter(Question(*pair, "sepi", connected).decide(limits).status for pair in known)
    print(f"{answers.total()} yes pairs under the connected constraint: {dict(answers)}")


if __name__ == "__main__":
    main()
