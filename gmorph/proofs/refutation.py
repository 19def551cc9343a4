"""Finding a proof that a pair does not reduce. The provers take turns, and the first one wins."""

import time
from collections.abc import Iterator
from functools import cache
from itertools import zip_longest

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import PackedGraph, from_arcs
from gmorph.proofs.checker import MOST_VERTICES, MOST_WEIGHED_PAIRS, Graph, Json, weighed_pairs
from gmorph.proofs.tree import TreeProver
from gmorph.proofs.weighing import find_weights
from gmorph.search.allowance import Allowance
from gmorph.search.invariants.counts import shortage
from gmorph.search.invariants.screening import INVARIANTS
from gmorph.search.prepared import Prepared, prepare
from gmorph.search.problem import Limits

# Most trees are small, and a packing needs libraries that take a second to load.
_HEAD_START = 0.03
# The linear programs that a packing gets before the next invariant is looked at.
_FIRST_TRY = 20
# The checker compares every two arcs of a packing, and a tree has tables over every two vertices.
_MOST_PACKING_ARCS, _MOST_TREE_VERTICES = 5000, 10_000
# The program of a `weigh` step grows with the product of the graphs' arcs.
_MOST_ARC_PAIRS = 600_000
# In entries of the log.
_SLOW, _PATIENCE = 5000, 4

Turns = Iterator[Json | None]


def refute(source: Prepared, target: Prepared, relation: Relation, seconds: float) -> Json | None:
    """A proof for the checker, or None if none was found in time."""
    if shortage(source, target):
        return {"kind": "count"}
    if source.order > MOST_VERTICES:
        return None
    warm_up_prover()
    clock = Allowance(Limits(seconds))
    spent = {_tree(source, target, relation): 0.0, _packings(source, target): _HEAD_START}
    while spent and not clock.over:
        prover, started = min(spent, key=spent.__getitem__), time.monotonic()
        try:
            if proof := next(prover):
                return proof
            spent[prover] += time.monotonic() - started
        except StopIteration:
            del spent[prover]
    return None


@cache
def warm_up_prover() -> None:
    """Compiling must not count against a time limit."""
    TreeProver(prepare(from_arcs([0], [])), prepare(from_arcs([1], [])), "sepi").advance()
    point = _for_checker(from_arcs([0], []))
    list(find_weights(point, point, [1], 0))


def _tree(source: Prepared, target: Prepared, relation: Relation) -> Turns:
    """Half of the time goes to weighing cases that the tree is slow to close, the highest first."""
    if source.order > _MOST_TREE_VERTICES:
        return
    prover, credit = TreeProver(source, target, relation), -_HEAD_START
    tried: dict[int, int] = {}
    graphs = _for_checker(source.packed), _for_checker(target.packed)
    weighable = len(source.packed.tails) * len(target.packed.tails) <= _MOST_ARC_PAIRS
    weighable &= weighed_pairs(*graphs) <= MOST_WEIGHED_PAIRS
    while not prover.given_up:
        started, proof = time.process_time(), prover.advance()
        credit += time.process_time() - started
        yield proof
        if weighable and credit > 0 and (depth := _slow_case(prover, tried)) is not None:
            started = time.process_time()
            if (weights := (yield from find_weights(*graphs, *prover.case(depth)))) is not None:
                prover.close(depth, weights)
                tried = {higher: length for higher, length in tried.items() if higher < depth}
                # A closed case saves more than it costs, so the next one need not wait.
                continue
            credit -= time.process_time() - started


def _slow_case(prover: TreeProver, tried: dict[int, int]) -> int | None:
    """The depth of the highest case that has run long. `tried` has the log's length at each try.

    A case is tried again once it has branched anew and has run several times as long.
    """
    entered = 0
    for depth, branched in enumerate(prover.branchings()):
        last = max(tried.get(depth, 0), entered)
        if branched > last and prover.length - entered > _SLOW + _PATIENCE * (last - entered):
            tried[depth] = prover.length
            return depth
        entered = branched
    return None


def _packings(source: Prepared, target: Prepared) -> Turns:
    """Each invariant that rules the pair out names arcs of the target that have no preimages."""
    from gmorph.proofs.packing import prove_packing

    graphs = _for_checker(source.packed), _for_checker(target.packed)
    provers: list[Turns] = []
    for invariant in INVARIANTS if len(source.packed.tails) <= _MOST_PACKING_ARCS else ():
        yield None
        if invariant.shortage(source, target):
            provers.append(prove_packing(*graphs, invariant.packing(target).arcs))
            yield from (next(provers[-1], None) for _ in range(_FIRST_TRY))
    for turns in zip_longest(*provers):
        yield next(filter(None, turns), None)


def _for_checker(graph: PackedGraph) -> Graph:
    labels, tails, heads = (array.tolist() for array in graph)
    return Graph(
        {"vertices": [("", str(code)) for code in labels], "arcs": zip(tails, heads, strict=True)}
    )
