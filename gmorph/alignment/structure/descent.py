"""Lower the cost of a grouping by changing one pair at a time."""

from collections import Counter
from collections.abc import Iterator

from gmorph.alignment.numbered import NONE
from gmorph.alignment.structure.edit_cost import Grouping
from gmorph.search.allowance import Allowance

_CANDIDATES = 4
_TOLERANCE = 1e-6

# Vertices, each with the group that it goes to.
Move = list[tuple[int, int]]


def descend(grouping: Grouping, fixed: set[int], most_work: int, allowance: Allowance) -> None:
    """Make moves that lower the cost until none does. A `fixed` vertex stays in its group."""
    last_work = grouping.work + most_work
    waiting = dict.fromkeys(range(len(grouping.group)))
    while waiting and grouping.work < last_work:
        batch, waiting = (
            sorted(waiting, key=lambda v: len(grouping.succ[v]) + len(grouping.pred[v])),
            {},
        )
        for vertex in batch:
            if vertex in fixed or not grouping.is_troubled(vertex):
                continue
            if grouping.work > last_work or allowance.over:
                return
            best, least = None, grouping.cost - _TOLERANCE
            for move in _moves(grouping, vertex, fixed):
                undo = _make(grouping, move)
                if grouping.cost < least:
                    best, least = move, grouping.cost - _TOLERANCE
                _make(grouping, undo)
            if best:
                _make(grouping, best)
                for moved, _ in best:
                    waiting |= dict.fromkeys([moved, *grouping.succ[moved], *grouping.pred[moved]])


def _make(grouping: Grouping, move: Move) -> Move:
    """Returns the move that undoes it."""
    undo = [(vertex, grouping.group[vertex]) for vertex, _ in move]
    for vertex, group in move:
        grouping.move(vertex, group)
    return undo[::-1]


def _moves(grouping: Grouping, vertex: int, fixed: set[int]) -> Iterator[Move]:
    group = grouping.group
    widowed = _widowed(grouping, vertex)
    alone = [(partner, NONE) for partner in widowed]
    if group[vertex] != NONE:
        yield [(vertex, NONE), *alone]
    for other in _candidates(grouping, vertex):
        rivals = grouping.partners(other)
        if rivals and len(grouping.fellows(other)) == 1:
            yield [*alone, (vertex, group[other])]
        if other in fixed:
            continue
        displaced = _widowed(grouping, other)
        new = grouping.new_group()
        if widowed and displaced and min(len(widowed), len(displaced)) == 1:
            yield [(vertex, group[other]), *((rival, group[vertex]) for rival in displaced)]
        else:
            yield [*alone, *((rival, NONE) for rival in displaced), (vertex, new), (other, new)]


def _widowed(grouping: Grouping, vertex: int) -> list[int]:
    """The vertices that have no other partner."""
    return list(grouping.partners(vertex)) if len(grouping.fellows(vertex)) == 1 else []


def _candidates(grouping: Grouping, vertex: int) -> list[int]:
    """The vertices of the other model that would keep most of this one's arcs."""
    succ, pred = grouping.succ, grouping.pred
    votes: Counter[int] = Counter()
    for ahead, back in ((succ, pred), (pred, succ)):
        for neighbour in ahead[vertex]:
            for partner in grouping.partners(neighbour):
                votes.update(back[partner])
    grouping.work += len(votes)
    for partner in grouping.partners(vertex):
        del votes[partner]
    alike = [other for other in votes if grouping.labels[other] == grouping.labels[vertex]]

    def promise(other: int) -> float:
        spare = len(succ[other]) + len(pred[other]) - votes[other]
        return votes[other] - 0.2 * spare + 0.9 * (grouping.group[other] == NONE)

    return sorted(alike, key=promise, reverse=True)[:_CANDIDATES]
