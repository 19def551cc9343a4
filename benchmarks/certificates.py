"""Certify random no answers that are not by counting, and check each certificate.

The answers come from a run's folder, or else from searching random pairs of the full set. Those
that the reference answers confirm are left out with --new. Exits 1 if a certificate is rejected.
"""

import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice, permutations
from pathlib import Path
from statistics import median

import click

from benchmarks.datasets import load_graphs, verdicts
from gmorph.graphs.packed import pack
from gmorph.proofs.certificate import NoCertificate, certificate_text
from gmorph.proofs.checker import Invalid, check
from gmorph.proofs.refutation import warm_up_prover
from gmorph.reductions.certified import certify
from gmorph.reductions.reduction import Reduction
from gmorph.repository.certificates import certify_pair
from gmorph.repository.results import NO, Results
from gmorph.search.decide import decide
from gmorph.search.invariants.screening import INVARIANTS
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits

_QUICK_WORK = 1e7


def searched(graphs, pairs, work: float) -> Iterator[tuple[tuple[str, str], str]]:
    """The no answers and their arguments, found as in a run, but within a fixed amount of work."""
    prepared = {name: prepare(pack(graph)) for name, graph in graphs.items()}
    for pair in pairs:
        both = prepared[pair[0]], prepared[pair[1]]
        decision = decide(*both, limits=Limits(work=_QUICK_WORK, frugal=True))
        if decision.status == "unknown":
            if invariant := next((each for each in INVARIANTS if each.shortage(*both)), None):
                yield pair, invariant.name
                continue
            decision = decide(*both, limits=Limits(work=work, frugal=True))
        if decision.status == "no":
            yield pair, decision.decided_by


def stored(results: Results, pairs) -> Iterator[tuple[tuple[str, str], str]]:
    for source, target in pairs:
        if results.status[results.index(source), results.index(target)] == NO:
            yield (source, target), results.decided_by(source, target)


@click.command(help=__doc__)
@click.option("--results", "outdir", type=Path, help="A finished run.")
@click.option("--pairs", default=200, show_default=True)
@click.option("--over", default=0, help="Only sources with more vertices than this.")
@click.option("--new", is_flag=True, help="Only pairs that have no reference answer.")
@click.option("--timeout", default=10.0, show_default=True, help="Seconds to find each proof.")
@click.option("--work", default=6e8, show_default=True, help="To decide a pair, without --results.")
@click.option("--seed", default=0, show_default=True)
def main(outdir, pairs: int, over: int, new: bool, timeout: float, work: float, seed: int) -> None:
    results = outdir and Results(outdir)
    graphs = {n: results.graph(n) for n in results.names} if results else load_graphs("full")
    known = verdicts() if new else {}
    drawn = [p for p in permutations(graphs, 2) if len(graphs[p[0]]) > over and p not in known]
    random.Random(seed).shuffle(drawn)
    answers = stored(results, drawn) if results else searched(graphs, drawn, work)
    warm_up_prover()

    outcomes, proving, checking, sizes = Counter(), [], [], []
    for pair, argument in islice((each for each in answers if each[1] != "count"), pairs):
        answer, started = Reduction("no", decided_by=argument), time.process_time()
        both = graphs[pair[0]], graphs[pair[1]]
        try:
            if results:
                certificate = certify_pair(results, *pair, answer, timeout)
            else:
                certificate = certify(answer, both, pair, "sepi", None, timeout)
            content = certificate_text(certificate).encode()
            proved = time.process_time()
            outcomes[check(content)["proof"]["kind"]] += 1
        except (NoCertificate, Invalid) as failure:
            outcomes["REJECTED" if isinstance(failure, Invalid) else "none"] += 1
            print(f"{' to '.join(pair)}, by {argument}: {failure}", flush=True)
            continue
        checking.append(time.process_time() - proved)
        proving.append(proved - started)
        sizes.append(len(content) / 1000)
    print(f"{len(sizes)} of {outcomes.total()} certified and checked: {dict(outcomes)}")
    for name, values in (("CPU s to prove", proving), ("CPU s to check", checking), ("kB", sizes)):
        if values:
            ninth = sorted(values)[len(values) * 9 // 10]
            print(f"{name}: median {median(values):.3f}, 90% {ninth:.3f}, most {max(values):.3f}")
    sys.exit(1 if outcomes["REJECTED"] else 0)


if __name__ == "__main__":
    main()
