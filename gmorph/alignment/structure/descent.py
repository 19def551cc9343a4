"""Lower the cost of a grouping by changing one pair at a time."""

from collections import Counter
from collections.abc import Iterator

from gmorph.alignment.numbered import NONE
from gmorph.alignment.structure.edit_cost import Grouping
from gmorph.search.allowance import Allowance

_CANDIDATES = 3
_TOLERANCE = 1e-6

# Vertices, each with the group that it goes to.
Move = list[tuple[int, int]]


def descend(
    grouping: Grouping, order: list[int], fixed: set[int], most_work: int, allowance: Allowance
) -> None:
    """Make moves that lower the cost until none does. A `fixed` vertex stays in its group."""
    last_work = grouping.work + most_work
    waiting = dict.fromkeys(order)
    while waiting and grouping.work < last_work:
        batch, waiting = waiting, {}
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


def drop_guesses(grouping: Grouping, fixed: set[int]) -> None:
    """Undo the pairs that keep no arc, and merges of a leaf into a hub, if they save no edit."""
    for vertex, degree in enumerate(grouping.degree):
        partners = grouping.partners(vertex)
        if len(partners) != 1 or vertex in fixed:
            continue
        merged = len(grouping.fellows(vertex)) > 1
        kept = _votes(grouping, vertex)[partners[0]]
        slight = degree == 1 and grouping.degree[partners[0]] > 3
        if slight if merged else degree and not kept:
            before = grouping.edits
            undo = _make(grouping, [(v, NONE) for v in (vertex, *_widowed(grouping, vertex))])
            if grouping.edits > before or not fixed.isdisjoint(v for v, _ in undo):
                _make(grouping, undo)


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
    votes = _votes(grouping, vertex)
    kept = max((votes[partner] for partner in grouping.partners(vertex)), default=0)
    if group[vertex] != NONE and (not widowed or kept < grouping.degree[vertex] - 1 or kept < 3):
        yield [(vertex, NONE), *alone]
    for other in _candidates(grouping, vertex, votes, kept):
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


def _votes(grouping: Grouping, vertex: int) -> Counter[int]:
    """How many of this vertex's arcs each vertex of the other model would keep."""
    votes: Counter[int] = Counter()
    for ahead, back in ((grouping.succ, grouping.pred), (grouping.pred, grouping.succ)):
        for neighbour in ahead[vertex]:
            for partner in grouping.partners(neighbour):
                votes.update(back[partner])
    grouping.work += len(votes)
    return votes


def _candidates(grouping: Grouping, vertex: int, votes: Counter[int], least: int) -> list[int]:
    label, partners = grouping.labels[vertex], grouping.partners(vertex)
    alike = [
        other
        for other, count in votes.items()
        if count >= least and grouping.labels[other] == label and other not in partners
    ]

    def promise(other: int) -> float:
        # An edit at the other vertex may be the very one that this pair would undo.
        return votes[other] + 0.9 * grouping.is_troubled(other) - 0.01 * grouping.degree[other]

    alike = sorted(alike, key=votes.__getitem__, reverse=True)[: 5 * _CANDIDATES]
    return sorted(alike, key=promise, reverse=True)[:_CANDIDATES]
