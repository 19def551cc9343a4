"""Complete search: proves that there is no reduction, or lists them all.

Each branch maps a source vertex to a target vertex, or forbids that. Vertices that are still free
when the target is covered are deleted.
"""

import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import Ints
from gmorph.kernels.bits import Words
from gmorph.kernels.compiling import kernel
from gmorph.search.complete.branching import NONE, choose_branch
from gmorph.search.complete.capacity import Capacity, check_capacity, check_kept, new_capacity
from gmorph.search.complete.chains import Chains, check_chains, choose_link, new_chains
from gmorph.search.complete.domains import (
    CHANGES,
    MAPPED,
    TRAIL,
    WORK,
    Domains,
    assign,
    earlier_restriction,
    new_domains,
    undo,
)
from gmorph.search.complete.matching import Matching, check_counts, new_matching
from gmorph.search.complete.support import FAILED, UNFINISHED, Support, check_support, new_support
from gmorph.search.complete.symmetry import Symmetry, forbid, no_symmetry, symmetry_of
from gmorph.search.prepared import Adjacency, Prepared
from gmorph.search.problem import Restriction

PAUSED, FOUND, EXHAUSTED = range(3)
# Columns of `path`.
VERTEX, IMAGE, TRAIL_LENGTH, MAPPED_LENGTH, TIME = range(5)
# Entries of `progress`. The search ends on coming back to the depth TOP.
DEPTH, TOP, AT_DEAD_END, BRANCHES = range(4)
# Columns of `shares`: the part of the tree that lies before a node, and the part under it.
BEFORE, UNDER = range(2)


class Tree(NamedTuple):
    """Row d of `shares` is for the node at depth d. `hint` has the image to try first."""

    path: Words
    progress: Words
    shares: NDArray[np.float64]
    scratch: Words
    hint: Ints


class CompleteSearch:
    """A depth-first search that can be advanced a little at a time.

    With `connected`, it finds only reductions whose merges are connected: see `chains`.
    """

    def __init__(
        self,
        source: Prepared,
        target: Prepared,
        restriction: Restriction,
        *,
        injective: bool = False,
        list_all: bool = False,
        hint: Ints | None = None,
        connected: bool = False,
    ) -> None:
        self._graphs = source, target
        self._domains = domains = new_domains(source, target, restriction, injective)
        self._tree = Tree(
            path=np.zeros((source.order + 1, TIME + 1), np.int64),
            progress=np.zeros(BRANCHES + 1, np.int64),
            shares=np.zeros((source.order + 2, UNDER + 1)),
            scratch=np.zeros(domains.sets.shape[1], np.int64),
            hint=domains.image.copy() if hint is None else np.array(hint, np.int32),
        )
        self._tree.shares[0, UNDER] = 1
        self._arguments = (
            source.adjacency,
            target.adjacency,
            domains,
            new_support(domains, minimal=not (list_all or connected)),
            new_matching(domains),
            new_capacity(source, target),
            new_chains(source, domains, connected, minimal=not list_all),
            self._tree,
        )
        self._symmetries = no_symmetry(source), no_symmetry(target)
        self.image: Ints = domains.image

    def use_symmetry(self, beyond_twins: bool) -> None:
        """Only for finding one mapping, under a restriction that every automorphism respects."""
        source, target = (symmetry_of(graph, beyond_twins) for graph in self._graphs)
        self._symmetries = source, target

    @property
    def branches(self) -> int:
        return int(self._tree.progress[BRANCHES])

    @property
    def work(self) -> int:
        return int(self._domains.counters[WORK])

    @property
    def share_left(self) -> float:
        """How much of the tree is ahead, if the alternatives at each node were equally large."""
        depth, top = self._tree.progress[[DEPTH, TOP]]
        return float(self._tree.shares[top].sum() - self._tree.shares[depth, BEFORE])

    @property
    def top(self) -> int:
        """The depth of the highest node that is this search's to finish."""
        return int(self._tree.progress[TOP])

    def branching_times(self) -> list[int]:
        """For each node above the present one, from the root: the work when it last branched."""
        return self._tree.path[: self._tree.progress[DEPTH], TIME].tolist()

    def restriction_at(self, depth: int) -> Restriction:
        """What was left to search under a node above the present one, when it last branched."""
        return earlier_restriction(self._domains, self._tree.path[depth, TRAIL_LENGTH])

    def abandon(self, depth: int) -> None:
        """Treat the node at this depth as refuted."""
        self._tree.progress[[DEPTH, AT_DEAD_END]] = depth, 1

    def split(self) -> "CompleteSearch":
        """Keep the branch of the top node that is under way, and return a search of the others.

        Those may rest on this branch being refuted, so only both together prove a no.
        """
        shared = (*self._graphs, *self._symmetries, *(graph.adjacency for graph in self._graphs))
        others = copy.deepcopy(self, {id(part): part for part in shared})
        self._tree.progress[TOP] += 1
        others.abandon(self.top)
        return others

    def advance(self, work: int) -> int:
        """Search on for about this much work. After FOUND, `image` is a reduction."""
        return _advance(*self._arguments, *self._symmetries, work)


@kernel
def _advance(
    source: Adjacency,
    target: Adjacency,
    domains: Domains,
    support: Support,
    matching: Matching,
    capacity: Capacity,
    chains: Chains,
    tree: Tree,
    source_symmetry: Symmetry,
    target_symmetry: Symmetry,
    work: int,
) -> int:
    progress, counters, path, shares = tree.progress, domains.counters, tree.path, tree.shares
    stop = counters[WORK] + work
    while counters[WORK] < stop:
        if progress[AT_DEAD_END]:
            if progress[DEPTH] == progress[TOP]:
                return EXHAUSTED
            progress[AT_DEAD_END] = 0
            progress[DEPTH] = depth = progress[DEPTH] - 1
            undo(source, domains, path[depth, TRAIL_LENGTH], path[depth, MAPPED_LENGTH])
            u, x = path[depth, VERTEX], path[depth, IMAGE]
            forbid(source_symmetry, target_symmetry, domains, tree.scratch, u, x)

        changes = counters[CHANGES]
        outcome = check_support(target, domains, support, stop)
        counters[WORK] += 50
        if outcome == UNFINISHED:
            break
        if (
            outcome == FAILED
            or not check_chains(target, domains, support, chains)
            or not check_counts(domains, support, matching)
            or not check_capacity(source, target, domains, support, capacity)
            or not check_kept(target, domains, stop)
        ):
            progress[AT_DEAD_END] = 1
            if progress[DEPTH] and len(chains.failures):
                chains.failures[path[progress[DEPTH] - 1, IMAGE]] += 1
            continue
        if counters[CHANGES] != changes:
            continue

        u, x, others = choose_link(source, target, domains, support, chains)
        if u == NONE:
            u, x, others = choose_branch(source, target, domains, support, tree.scratch, tree.hint)
        if u == NONE:
            progress[AT_DEAD_END] = 1
            return FOUND
        depth = progress[DEPTH]
        path[depth, VERTEX], path[depth, IMAGE], path[depth, TIME] = u, x, counters[WORK]
        path[depth, TRAIL_LENGTH], path[depth, MAPPED_LENGTH] = counters[TRAIL], counters[MAPPED]
        share = shares[depth, UNDER] / (others + 1)
        shares[depth + 1, BEFORE], shares[depth + 1, UNDER] = shares[depth, BEFORE], share
        shares[depth, BEFORE] += share
        shares[depth, UNDER] -= share
        progress[DEPTH] += 1
        progress[BRANCHES] += 1
        assign(source, domains, u, x)
    return PAUSED
