"""The state of the search on masks, and the bounds that end a branch of it."""

from typing import NamedTuple

import numpy as np

from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.batch.masks import ENTERS, LEAVES, WIDTH

FAILED = -(1 << 40)
# Columns of `free`, for the source species from one on: the reactions that at least one, two and
# three of them touch, those that one touches on this side only, and their total and top degree.
ONCE, TWICE, THRICE, ONE_WAY, DEGREES, TOP_DEGREE = range(6)
# Entries of `facts`: the sizes of the pair, and what the last `bound` found.
SPECIES, TARGET_SPECIES, TARGET_REACTIONS, UNMATCHED, WORK = range(5)


class State(NamedTuple):
    """The first three have a row for each depth. t is a target reaction, x a target species.

    `fits[d, t]`: the source reactions that may still go to t. `needs[d, side, t]`: the species
    whose arc with t no mapped reaction covers. `reach[d, side, x]`: the source reactions that
    touch a species mapped to x.
    """

    fits: Words
    needs: Words
    reach: Words
    free: Words
    facts: Words
    offered: Words
    alone: Words
    anchors: Words
    holder: Words
    held: Words
    came_from: Words
    queue: Words


def new_state() -> State:
    # A branch maps each species, and then each reaction, at most once.
    depths = 2 * WIDTH + 2
    shapes = [(depths, WIDTH), (depths, 2, WIDTH), (depths, 2, WIDTH), (WIDTH + 1, 2, 6), 5]
    shapes += [(3, WIDTH), WIDTH, 2 * WIDTH, WIDTH, 2 * WIDTH, WIDTH, 2 * WIDTH + 1]
    return State(*(np.zeros(shape, np.int64) for shape in shapes))  # type: ignore[call-overload]


@subroutine
def bound(state: State, depth: int) -> int:
    """FAILED if no reduction extends this node; otherwise higher for a more promising node."""
    first_free = min(depth, state.facts[SPECIES])
    shortfall = _species_shortfall(state, depth, first_free)
    if shortfall < 0:
        return FAILED
    slack = _reaction_slack(state, depth, first_free)
    return FAILED if slack < 0 else 2 * slack - shortfall


@inline
def _species_shortfall(state: State, depth: int, first_free: int) -> int:
    """How many target arcs the mapped species cannot cover, or -1 if the free ones cannot either.

    The arcs on one side of x go to different reactions, so they need different source reactions.
    A free species goes to one x only, and covers no more of its arcs than it has itself.
    """
    facts, free, offered = state.facts, state.free, state.offered
    species, total, wanted = facts[TARGET_SPECIES], 0, 0
    for x in range(species):
        state.held[x] = 0
    for side in (ENTERS, LEAVES):
        for x in range(species):
            offered[0, x] = offered[1, x] = offered[2, x] = 0
        for t in range(facts[TARGET_REACTIONS]):
            needed, fits = state.needs[depth, side, t], state.fits[depth, t]
            while needed:
                x = lowest_bit(needed)
                needed = without_lowest(needed)
                covers = fits & state.reach[depth, side, x]
                offered[0, x] |= covers
                offered[1, x] += 1
                offered[2, x] += covers == 0
        missing, top = 0, free[first_free, side, TOP_DEGREE]
        for x in range(species):
            short = max(offered[2, x], offered[1, x] - count_bits(offered[0, x]))
            missing += short
            state.held[x] = max(state.held[x], (short > 0) + (short > top) + (short > 2 * top))
        if missing > free[first_free, side, DEGREES]:
            return -1
        total += missing
    for x in range(species):
        wanted += state.held[x]
    spare = facts[SPECIES] - first_free - wanted
    # With none to spare, every free species goes to an x that is short.
    for x in range(species):
        offered[0, x] = -1 if spare or state.held[x] else 0
    facts[WORK] += 6 * facts[TARGET_REACTIONS] + 4 * species
    return -1 if spare < 0 else total


@inline
def _reaction_slack(state: State, depth: int, first_free: int) -> int:
    """How many useful source reactions there are beyond those needed; negative if too few.

    The target reactions that have one preimage form a matching with reactions that can cover them
    alone, and each of the others takes two or more. Also, arcs that no reaction can both cover
    (anchors) need a reaction each.
    """
    facts, free = state.facts, state.free
    useful = uncovered = anchors = 0
    for t in range(facts[TARGET_REACTIONS]):
        alone, scarcest, apart = state.fits[depth, t], 0, 0
        for side in (ENTERS, LEAVES):
            needed = state.needs[depth, side, t]
            two_way = state.needs[depth, 1 - side, t]
            one = two = three = 0  # the reactions that lack at least so many of these arcs
            while needed:
                x = lowest_bit(needed)
                needed = without_lowest(needed)
                reached = state.reach[depth, side, x]
                hoped = free[first_free, side, ONCE if two_way & bit(x) else ONE_WAY]
                covers = state.fits[depth, t] & (reached | hoped & state.offered[0, x])
                if covers == 0:
                    return -1
                useful |= covers
                alone &= covers
                three |= two & ~reached
                two |= one & ~reached
                one |= ~reached
                if scarcest and covers & scarcest == 0:
                    apart = covers
                elif not (scarcest and (apart or count_bits(covers) >= count_bits(scarcest))):
                    scarcest = covers
            alone &= ~two | free[first_free, side, TWICE]
            alone &= ~three | free[first_free, side, THRICE]
        state.alone[t] = alone if scarcest else 0
        uncovered += scarcest != 0
        state.anchors[anchors], state.anchors[anchors + 1] = scarcest, apart
        anchors += (scarcest != 0) + (apart != 0)
    facts[WORK] += 12 * facts[TARGET_REACTIONS]
    slack = count_bits(useful) - uncovered
    if slack < 0:
        return -1
    facts[UNMATCHED] = uncovered - largest_matching(state, state.alone, facts[TARGET_REACTIONS])
    slack -= facts[UNMATCHED]
    if (
        facts[UNMATCHED]
        and slack >= 0
        and largest_matching(state, state.anchors, anchors) < anchors
    ):
        return -1
    return slack


@subroutine
def largest_matching(state: State, options: Words, count: int) -> int:
    """Give as many of the sets as possible a member of its own: `held[set]`, or else -1."""
    holder, held, queue = state.holder, state.held, state.queue
    taken = size = hopeless = 0
    for root in range(count):
        held[root] = -1
        queue[0], head, tail, seen = root, 0, 1, hopeless
        while head < tail:
            current = queue[head]
            head += 1
            fresh = options[current] & ~seen
            if fresh & ~taken:
                member = lowest_bit(fresh & ~taken)
                taken |= bit(member)
                size += 1
                while current != root:
                    holder[member] = current
                    held[current], member = member, held[current]
                    current = state.came_from[member]
                holder[member], held[root] = root, member
                break
            seen |= fresh
            while fresh:
                member = lowest_bit(fresh)
                fresh = without_lowest(fresh)
                state.came_from[member], queue[tail] = current, holder[member]
                tail += 1
        else:
            hopeless = seen  # all are held by sets that can reach no free member
        state.facts[WORK] += 2 + tail
    return size
