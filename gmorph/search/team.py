"""Searches on several cores. All take the same turns of work, so the outcome is repeatable."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from gmorph.graphs.packed import Ints
from gmorph.search.complete.tree import EXHAUSTED, FOUND, PAUSED
from gmorph.search.relaxation.pruning import PrunedSearch

Member = TypeVar("Member")
Result = TypeVar("Result")


class Threads(ThreadPoolExecutor):
    """Threads run side by side while they are in kernels. One core starts none."""

    def each(self, turn: Callable[[Member], Result], members: Sequence[Member]) -> list[Result]:
        return [turn(members[0])] if len(members) == 1 else list(self.map(turn, members))


class Team:
    """Complete searches that divide one tree. A core that runs out takes over part of another's."""

    def __init__(self, search: PrunedSearch, threads: Threads, cores: int) -> None:
        self.members = [search]
        self._threads, self._cores = threads, cores
        self.work = 0
        self.pruned = False
        self.image: Ints = search.tree.image

    @property
    def work_left(self) -> float:
        """An estimate for each core, which early on can be far too high."""
        left = sum(member.tree.share_left for member in self.members)
        return self.work * left / max(1 - left, 1e-30)

    def advance(self, work: int) -> tuple[int, int]:
        """The outcome of about this much work on each core, and the most that one did."""
        for member in sorted(self.members, key=lambda member: -member.tree.share_left):
            # Nothing is divided before the root's try, which may refute it all.
            wanted = len(self.members) < self._cores and not member.root_due
            if wanted and (part := member.split()):
                self.members.append(part)
        before = [member.work for member in self.members]
        outcomes = self._threads.each(lambda member: member.advance(work), self.members)
        done = max(member.work - old for member, old in zip(self.members, before, strict=True))
        self.work += done
        self.pruned |= any(member.pruned for member in self.members)
        if FOUND in outcomes:
            self.image = self.members[outcomes.index(FOUND)].tree.image
            return FOUND, done
        if PAUSED not in outcomes:
            return EXHAUSTED, done
        self.members = [
            m for m, outcome in zip(self.members, outcomes, strict=True) if outcome == PAUSED
        ]
        return PAUSED, done
