"""A complete search that uses only the rules of `checker.Tree`, and notes each step.

It is apart from the search that decides pairs, which therefore pays nothing for proofs and is free
to use rules that the checker does not know.
"""

from typing import Any, NamedTuple

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.graphs.check import Relation
from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, as_words, bit
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.proofs.counting import Counting, count_arcs, count_vertices, new_counting
from gmorph.proofs.needs import (
    DEMAND,
    FREE,
    IDLE,
    KEPT,
    OPEN,
    SCARCITY,
    SUFFICIENT,
    Needs,
    first,
    has,
    new_needs,
    update_needs,
)
from gmorph.proofs.steps import (
    IDLE_RULE,
    IMPOSSIBLE,
    KEPT_RULE,
    NARROWED,
    NOTHING,
    THEN,
    TRY,
    WEIGH,
    note,
    spell,
    strike,
)
from gmorph.search.complete.symmetry import Symmetry, symmetry_of
from gmorph.search.prepared import BOTH, IN, OUT, Adjacency, Prepared

_PAUSED, _PROVED, _REDUCES, _TOO_LARGE = range(4)
_SEPI, _EPI, _SISO = range(3)
_RELATIONS = {"sepi": _SEPI, "epi": _EPI, "siso": _SISO}
# The prover gives up beyond this many words of cases, or entries of the log.
_MOST_WORDS, _MOST_ENTRIES = 2**25, 2**25
# Entries of `state`.
_DEPTH, _CLOSED = range(2)
_FURTHER_LINK_WEIGHT = 0.4


class _Search(NamedTuple):
    """`tried[d]` has the u and x that led on from `cases[d]`, and where the log says so."""

    cases: Words
    tried: Ints
    state: Ints
    image: Ints
    used: Ints
    labels: Ints
    relation: int
    log: Ints
    joined: Ints
    lost: Words
    barred: Words


class TreeProver:
    """Can be advanced a little at a time. The proof does not depend on the turns."""

    def __init__(self, source: Prepared, target: Prepared, relation: Relation) -> None:
        self._symmetries = symmetry_of(source, True), symmetry_of(target, True)
        needs = new_needs(source, target)
        ours, theirs = source.adjacency, target.adjacency
        allowed = (theirs.labels[:, None] == ours.labels) & (theirs.looped[:, None] >= ours.looped)
        everyone = np.ones(source.order, np.bool_)
        root = as_words(
            np.vstack(
                [allowed, everyone & (relation == "epi" and source.order != target.order), everyone]
            )
        )
        depths = max(2, min(source.order + 2, _MOST_WORDS // root.size))
        longest_step = source.order + 2 * target.order + 8
        self._search = _Search(
            cases=np.empty((depths, *root.shape), np.int64),
            tried=np.zeros((depths, 3), np.int32),
            state=np.zeros(_CLOSED + 1, np.int32),
            image=np.full(source.order, DELETED, np.int32),
            used=np.full(target.order, DELETED, np.int32),
            labels=np.unique(target.adjacency.labels),
            relation=_SISO if source.order == target.order else _RELATIONS[relation],
            log=np.empty(_MOST_ENTRIES + longest_step, np.int32),
            joined=np.zeros(target.order, np.int32),
            lost=as_words(everyone),
            barred=as_words(np.zeros(target.order, np.bool_)),
        )
        self._search.cases[0], self._search.log[0] = root, 1
        self._arguments = ours, theirs, *self._symmetries, self._search, needs, new_counting(needs)
        # A step takes time in proportion to the size of a case, or more.
        self._steps_per_turn = max(1, 2**16 // root.size)
        self.given_up = False

    def advance(self) -> dict[str, Any] | None:
        """Search on for some hundredths of a second. Gives the proof once it is whole."""
        outcome = _advance(*self._arguments, self._steps_per_turn)
        if outcome == _REDUCES:
            raise SoundnessError("the prover found a reduction for a pair whose answer is no")
        self.given_up = outcome == _TOO_LARGE
        if outcome != _PROVED:
            return None
        entries = self._search.log[1 : self.length]
        listed = slice(None if TRY in entries else 0)
        source, target = (each.automorphisms[listed].tolist() for each in self._symmetries)
        return {"kind": "tree", "source": source, "target": target, "steps": spell(entries)}

    @property
    def length(self) -> int:
        return int(self._search.log[0])

    def branchings(self) -> list[int]:
        """For each case above the present one, the length of the log when it last branched."""
        return self._search.tried[: self._search.state[_DEPTH], 2].tolist()

    def case(self, depth: int) -> tuple[list[int], int]:
        """The candidates at that branching, and the vertices that stay, as the checker's sets."""
        sets = [int.from_bytes(row.astype("<i8"), "little") for row in self._search.cases[depth]]
        return sets[:KEPT], sets[KEPT] | ~sets[FREE]

    def close(self, depth: int, weights: Ints) -> None:
        """Replace that branching, and all that came after it, by a `weigh` step."""
        search = self._search
        start = search.tried[depth, 2]
        if start + len(weights) < _MOST_ENTRIES:
            search.log[start : start + 1 + len(weights)] = np.append(WEIGH, weights)
            search.log[0] = start + 1 + len(weights)
            for u, x, _ in search.tried[depth : search.state[_DEPTH]]:
                search.image[u] = search.used[x] = DELETED
            search.state[[_DEPTH, _CLOSED]] = depth, 1


@kernel
def _advance(
    source: Adjacency,
    target: Adjacency,
    source_symmetry: Symmetry,
    target_symmetry: Symmetry,
    search: _Search,
    needs: Needs,
    counting: Counting,
    steps: int,
) -> int:
    for _ in range(steps):
        if search.log[0] >= _MOST_ENTRIES:
            return _TOO_LARGE
        depth = search.state[_DEPTH]
        case = search.cases[depth]
        update_needs(target, case, needs)
        closed, search.state[_CLOSED] = search.state[_CLOSED], 0
        outcome = IMPOSSIBLE if closed else _infer(target, case, search, needs, counting)
        if outcome == IMPOSSIBLE:
            if depth == 0:
                return _PROVED
            _resume(source_symmetry, target_symmetry, search)
        elif outcome == NOTHING:
            u, x = _choose(source, case, search, needs)
            if u < 0:
                return _REDUCES
            if depth + 1 == len(search.cases):
                return _TOO_LARGE
            _assume(target, search, needs, u, x)
    return _PAUSED


@inline
def _infer(
    target: Adjacency, case: Words, search: _Search, needs: Needs, counting: Counting
) -> int:
    """Take the first step that achieves something."""
    for label in search.labels:
        outcome = count_vertices(target.labels, label, case, needs, counting, search.log)
        if outcome:
            return outcome
    if search.relation != _EPI and _drop_idle(case, search, needs):
        return NARROWED
    for label in search.labels:
        for ways in range(OUT, BOTH + 1):
            outcome = count_arcs(target.labels, label, ways, case, needs, counting.best, search.log)
            if outcome:
                return outcome
    return _follow_kept(target, case, search, needs)


@inline
def _drop_idle(case: Words, search: _Search, needs: Needs) -> int:
    outcome = NOTHING
    for x in range(len(needs.numbers)):
        dropped = NOTHING
        for word in range(case.shape[1]):
            lost = needs.sets[x, IDLE, word]
            if search.relation == _SISO:
                lost = case[FREE, word] & ~needs.sets[x, SUFFICIENT, word]
            dropped |= strike(case, x, word, lost)
        if dropped:
            if not outcome:
                note(search.log, IDLE_RULE)
            note(search.log, x)
            outcome = NARROWED
    return outcome


@inline
def _follow_kept(target: Adjacency, case: Words, search: _Search, needs: Needs) -> int:
    outcome = NOTHING
    for word in range(case.shape[1]):
        members = case[KEPT, word] & case[FREE, word]
        while members and outcome != IMPOSSIBLE:
            u, members = first(word, members)
            effect = _confine_neighbours(target, case, search.joined, needs, u)
            if effect:
                if not outcome:
                    note(search.log, KEPT_RULE)
                note(search.log, u)
                outcome = effect
    return outcome


@subroutine
def _confine_neighbours(target: Adjacency, case: Words, joined: Ints, needs: Needs, u: int) -> int:
    """`joined[y]` gets a bit for each of OUT, IN and BOTH that joins some image of u to y."""
    outcome = IMPOSSIBLE
    for y in range(len(joined)):
        joined[y] = 0
    for x in range(len(joined)):
        if has(case, x, u):
            outcome = NOTHING
            joined[x] |= -1 if target.looped[x] else 0
            for link in range(target.start[x], target.start[x + 1]):
                how = target.joined[link]
                joined[target.neighbour[link]] |= -1 if how == BOTH else how
    for word in range(case.shape[1] if outcome == NOTHING else 0):
        out, into = needs.next[0, u, word], needs.next[1, u, word]
        for y in range(len(joined) if (out | into) & case[FREE, word] else 0):
            if joined[y] >= 0:
                lost = (0 if joined[y] & OUT else out) | (0 if joined[y] & IN else into)
                outcome |= strike(case, y, word, (lost | out & into) & case[FREE, word])
    return outcome


@inline
def _assume(target: Adjacency, search: _Search, needs: Needs, u: int, x: int) -> None:
    depth = search.state[_DEPTH]
    before, case = search.cases[depth], search.cases[depth + 1]
    for row in range(len(case)):
        for word in range(case.shape[1]):
            case[row, word] = 0 if row == x and search.relation == _SISO else before[row, word]
        case[row, u >> 6] &= ~bit(u)
    case[x, u >> 6] |= bit(u)
    _confine_neighbours(target, case, search.joined, needs, u)
    search.tried[depth, 0], search.tried[depth, 1] = u, x
    search.tried[depth, 2] = search.log[0]
    search.image[u] = search.used[x] = x
    search.state[_DEPTH] += 1
    note(search.log, TRY)
    note(search.log, u)
    note(search.log, THEN)
    note(search.log, x)


@inline
def _resume(source: Symmetry, target: Symmetry, search: _Search) -> None:
    search.state[_DEPTH] = depth = search.state[_DEPTH] - 1
    case, u, x = search.cases[depth], search.tried[depth, 0], search.tried[depth, 1]
    search.image[u] = search.used[x] = DELETED
    for earlier in range(depth):
        search.used[search.tried[earlier, 1]] = search.tried[earlier, 1]
    _mirror_images(source, u, search.image, search.tried[:depth, 0], search.lost)
    _mirror_images(target, x, search.used, search.tried[:depth, 1], search.barred)
    for y in range(len(search.used)):
        if y == x or (search.used[x] == DELETED and search.barred[y >> 6] & bit(y)):
            for word in range(case.shape[1]):
                case[y, word] &= ~search.lost[word]


@subroutine
def _mirror_images(symmetry: Symmetry, u: int, marks: Ints, marked: Ints, found: Words) -> None:
    for word in range(len(found)):
        found[word] = 0
    for number in range(-1, len(symmetry.automorphisms)):
        fits = True
        for place in range(len(marked) if number >= 0 else 0):
            fits &= marks[symmetry.automorphisms[number, marked[place]]] == marks[marked[place]]
        v = u if number < 0 else symmetry.automorphisms[number, u]
        while fits and not found[v >> 6] & bit(v):
            found[v >> 6] |= bit(v)
            v = symmetry.next_twin[v]
    for v in marked:
        found[v >> 6] &= ~bit(v)


@subroutine
def _choose(source: Adjacency, case: Words, search: _Search, needs: Needs) -> tuple[int, int]:
    """The source's hubs first, then the neediest target vertex, then what must be kept."""
    numbers, vertices = needs.numbers, len(source.labels)
    u = -1 if search.relation == _SISO else _best_hub(source, case, needs, search.lost)
    x, rank = -1, (False, 0.0)
    for y in range(len(numbers) if u < 0 else 0):
        if numbers[y, SCARCITY] and numbers[y, DEMAND] + numbers[y, OPEN]:
            urgency = numbers[y, DEMAND] > 0, (1 + numbers[y, OPEN]) / numbers[y, SCARCITY]
            if urgency > rank:
                x, rank = y, urgency
    most = -1
    for v in range(vertices if u < 0 else 0):
        degree = source.start[v + 1] - source.start[v]
        if has(case, FREE, v) and has(case, KEPT if x < 0 else x, v) and degree > most:
            u, most = v, degree
    most = -1
    for y in range(len(numbers) if x < 0 <= u else 0):
        if has(case, y, u) and numbers[y, OPEN] > most:
            x, most = y, numbers[y, OPEN]
    return u, x


@inline
def _best_hub(source: Adjacency, case: Words, needs: Needs, live: Words) -> int:
    """The free vertex with most undecided arcs around it, for the images that it has."""
    for word in range(len(live)):
        live[word] = 0
        for x in range(len(needs.numbers)):
            live[word] |= case[x, word] & case[FREE, word] if needs.numbers[x, OPEN] else 0
    hub, best = -1, 0.0
    for word in range(len(live)):
        members = live[word]
        while members:
            u, members = first(word, members)
            links, weight, ways = 0, 0.0, 1
            for v in source.neighbour[source.start[u] : source.start[u + 1]]:
                if live[v >> 6] & bit(v):
                    links += 1
                    weight += 1 + _FURTHER_LINK_WEIGHT * (source.start[v + 1] - source.start[v] - 1)
            if links > 1 and weight**2 > 2 * best:
                for x in range(len(needs.numbers)):
                    ways += has(case, x, u)
                if weight**2 > ways * best:
                    hub, best = u, weight**2 / ways
    return hub
