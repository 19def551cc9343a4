"""The solvers that gmorph is measured against. Each is timed from packed graphs to its answer."""

import itertools
import multiprocessing
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection

import numpy as np
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool
from pysat.solvers import Cadical195

from gmorph.graphs.check import require_valid
from gmorph.graphs.packed import DELETED, PackedGraph
from gmorph.search.decide import decide
from gmorph.search.prepared import prepare
from gmorph.search.problem import Limits

Outcome = tuple[str, float]
Solver = Callable[[PackedGraph, PackedGraph, float], Outcome]


def run_gmorph(source: PackedGraph, target: PackedGraph, seconds: float) -> Outcome:
    """From scratch: nothing worked out for another pair is reused."""
    started = time.perf_counter()
    status = decide(prepare(source), prepare(target), limits=Limits(seconds)).status
    return status, time.perf_counter() - started


def run_cpsat(source: PackedGraph, target: PackedGraph, seconds: float) -> Outcome:
    """The constraint model of Gay et al. Loading OR-Tools is not counted."""
    from gmorph.search.solvers.cpsat import decide_cpsat

    started = time.perf_counter()
    status = decide_cpsat(source, target, "sepi", Limits(seconds)).status
    return status, time.perf_counter() - started


def run_cadical(source: PackedGraph, target: PackedGraph, seconds: float) -> Outcome:
    """CaDiCaL cannot be interrupted, so it runs in a child. Starting that is not counted."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_solve_boolean, args=(source, target, theirs))
    child.start()
    outcome = ours.recv() if ours.poll(seconds) else ("unknown", seconds)
    child.kill()
    child.join()
    return outcome


SOLVERS: dict[str, Solver] = {"gmorph": run_gmorph, "CP-SAT": run_cpsat, "CaDiCaL": run_cadical}


def _solve_boolean(source: PackedGraph, target: PackedGraph, reply: Connection) -> None:
    started, pool = time.perf_counter(), IDPool()
    with Cadical195(bootstrap_with=_clauses(source, target, pool)) as solver:
        found = solver.solve()
        seconds = time.perf_counter() - started
        if found:
            image = np.full(source.order, DELETED, np.int32)
            for literal in solver.get_model():
                if len(name := pool.obj(literal) or ()) == 2:
                    image[name[0]] = name[1]
            require_valid(source, target, image)
    reply.send(("yes" if found else "no", seconds))


def _clauses(source: PackedGraph, target: PackedGraph, pool: IDPool) -> Iterator[list[int]]:
    """A variable for "u goes to x", one for "u is kept", and one for "this arc covers that"."""
    images = [np.flatnonzero(target.labels == label).tolist() for label in source.labels]
    goes = [{x: pool.id((u, x)) for x in options} for u, options in enumerate(images)]
    kept = [pool.id((u,)) for u in range(source.order)]
    for u, options in enumerate(goes):
        choices = [*options.values(), -kept[u]]
        yield choices
        encoding = EncType.pairwise if len(choices) < 12 else EncType.seqcounter
        yield from CardEnc.atmost(choices, vpool=pool, encoding=encoding).clauses
    for x in range(target.order):
        yield [options[x] for options in goes if x in options]

    arcs = list(zip(source.tails.tolist(), source.heads.tolist(), strict=True))
    wanted = list(zip(target.tails.tolist(), target.heads.tolist(), strict=True))
    after, before = defaultdict(list), defaultdict(list)
    for x, y in wanted:
        after[x].append(y)
        before[y].append(x)
    for (u, v), adjoining in [(arc, after) for arc in arcs] + [(arc[::-1], before) for arc in arcs]:
        for x, variable in goes[u].items():
            yield [-variable, -kept[v], *(goes[v][y] for y in adjoining[x] if y in goes[v])]

    present, counter = set(arcs), itertools.count(pool.top + 1)
    for x, y in wanted:
        covers = []
        for u, v in arcs:
            if x in goes[u] and y in goes[v] and ((v, u) not in present or x in after[y]):
                covers.append(next(counter))
                yield [-covers[-1], goes[u][x]]
                yield [-covers[-1], goes[v][y]]
        yield covers
