"""Many short searches on one pair, under one allowance."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from gmorph.graphs.check import Relation
from gmorph.graphs.packed import Ints
from gmorph.reductions.named_graph import NamedGraph
from gmorph.search.allowance import Allowance
from gmorph.search.decide import decide
from gmorph.search.problem import Decision, Engine, Restriction

Pair = tuple[int, int]  # a source vertex and a target vertex

# Where moving a vertex can improve a mapping: a SISO merges nothing, and a role would be broken.
SINGLE_MOVES = ("sepi", "epi")

_SHORT_TRIAL = 1_000_000
# What one step of Python costs in the kernels' units of work, and a search before its first step.
PYTHON_STEP = 30
SETTING_UP = 100_000


@dataclass
class Trials:
    source: NamedGraph
    target: NamedGraph
    relation: Relation
    engine: Engine
    clock: Allowance
    seed: int

    def run(self, restriction: Restriction, hint: Ints, work: int = _SHORT_TRIAL) -> Decision:
        """One search, of at most `work`."""
        self.clock.spend(SETTING_UP + restriction.allowed.size)
        self.seed += 1
        limits = self.clock.limits(work, self.seed)
        source, target = self.source.prepared, self.target.prepared
        decision = decide(source, target, self.relation, limits, restriction, hint, self.engine)
        if decision.status == "unknown":
            self.clock.spend(work)
        return decision

    def narrowed(
        self, base: Restriction | None, pins: Iterable[Pair] = (), bans: Iterable[Pair] = ()
    ) -> Restriction:
        """`base`, where also each pin must hold and no ban may."""
        if base is None:
            shape = self.source.packed.order, self.target.packed.order
            allowed, keep = np.ones(shape, np.bool_), np.zeros(shape[0], np.bool_)
        else:
            allowed, keep = base.allowed.copy(), base.keep.copy()
        for v, x in pins:
            allowed[v, :x] = allowed[v, x + 1 :] = False
            keep[v] = True
        for v, x in bans:
            allowed[v, x] = False
        return Restriction(allowed, keep)
