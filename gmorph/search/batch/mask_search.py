"""Complete search for a SEPI between two small reaction graphs, on their masks.

It maps or deletes the source's species in turn. That leaves a covering problem on the reactions,
which a matching nearly always settles; where it does not, the search branches on reactions too.
"""

from typing import NamedTuple

import numpy as np

from gmorph.graphs.packed import DELETED, Ints
from gmorph.kernels.bits import Words, bit, count_bits, lowest_bit, without_lowest
from gmorph.kernels.compiling import inline, subroutine
from gmorph.search.batch.mask_bounds import (
    DEGREES,
    FAILED,
    ONCE,
    ONE_WAY,
    SPECIES,
    TARGET_REACTIONS,
    TARGET_SPECIES,
    THRICE,
    TOP_DEGREE,
    TWICE,
    UNMATCHED,
    WORK,
    State,
    bound,
    new_state,
)
from gmorph.search.batch.masks import ENTERS, LEAVES, WIDTH, Masks

GAVE_UP, FOUND, REFUTED = range(3)


class MaskSearch(NamedTuple):
    """`promise[d, x]` is the bound of sending species d to x, or FAILED once that is tried.

    `chosen[d]` is the image of species d, or else the reaction mapped at depth d and its image.
    """

    state: State
    promise: Words
    chosen: Words


def new_mask_search() -> MaskSearch:
    state = new_state()
    promise, chosen = np.zeros((WIDTH, WIDTH + 1), np.int64), np.zeros((2 * WIDTH + 2, 2), np.int64)
    return MaskSearch(state, promise, chosen)


@subroutine
def search_masks(
    masks: Masks, source: int, target: int, search: MaskSearch, work: int, image: Ints
) -> int:
    """Search for about this much work. After FOUND, `image` starts with a reduction."""
    state, promise = search.state, search.promise
    species, deleted = masks.species[source], masks.species[target]
    _begin(masks, source, target, state)
    if bound(state, 0) == FAILED:
        return REFUTED
    depth = 0
    _weigh_images(masks, source, target, search, depth)
    while state.facts[WORK] < work:
        best = 0
        for x in range(deleted + 1):
            best = x if promise[depth, x] >= promise[depth, best] else best
        if promise[depth, best] == FAILED:
            if depth == 0:
                return REFUTED
            depth -= 1
            continue
        promise[depth, best], search.chosen[depth, 0] = FAILED, best
        _map_species(masks, source, target, state, depth, best)
        if depth + 1 < species:
            depth += 1
            _weigh_images(masks, source, target, search, depth)
            continue
        last = _cover_reactions(search, work)
        if last >= 0:
            _write_image(masks, source, target, search, last, image)
            return FOUND
    return GAVE_UP


@inline
def _begin(masks: Masks, source: int, target: int, state: State) -> None:
    facts, free, species = state.facts, state.free, masks.species[source]
    facts[SPECIES], facts[WORK] = species, 0
    facts[TARGET_SPECIES], facts[TARGET_REACTIONS] = masks.species[target], masks.reactions[target]
    for side in (ENTERS, LEAVES):
        for column in range(TOP_DEGREE + 1):
            free[species, side, column] = 0
        for s in range(species - 1, -1, -1):
            own, row, later = masks.reactions_of[source, side, s], free[s, side], free[s + 1, side]
            row[ONCE] = later[ONCE] | own
            row[TWICE] = later[TWICE] | later[ONCE] & own
            row[THRICE] = later[THRICE] | later[TWICE] & own
            row[ONE_WAY] = later[ONE_WAY] | own & ~masks.reactions_of[source, 1 - side, s]
            row[DEGREES] = later[DEGREES] + count_bits(own)
            row[TOP_DEGREE] = max(later[TOP_DEGREE], count_bits(own))
        for x in range(facts[TARGET_SPECIES]):
            state.reach[0, side, x] = 0
        for t in range(facts[TARGET_REACTIONS]):
            state.needs[0, side, t], state.fits[0, t] = masks.species_of[target, side, t], -1


@inline
def _weigh_images(masks: Masks, source: int, target: int, search: MaskSearch, depth: int) -> None:
    for x in range(masks.species[target] + 1):
        _map_species(masks, source, target, search.state, depth, x)
        search.promise[depth, x] = bound(search.state, depth + 1)


@subroutine
def _map_species(masks: Masks, source: int, target: int, state: State, s: int, x: int) -> None:
    """Send species s to x, or delete it if x is past the last. No arc may go to a non-arc."""
    _copy_node(state, s)
    if x < state.facts[TARGET_SPECIES]:
        entered, left = masks.reactions_of[source, ENTERS, s], masks.reactions_of[source, LEAVES, s]
        state.reach[s + 1, ENTERS, x] |= entered
        state.reach[s + 1, LEAVES, x] |= left
        for t in range(state.facts[TARGET_REACTIONS]):
            barred = entered & ((masks.species_of[target, ENTERS, t] >> x & 1) - 1)
            barred |= left & ((masks.species_of[target, LEAVES, t] >> x & 1) - 1)
            state.fits[s + 1, t] &= ~barred


@inline
def _copy_node(state: State, depth: int) -> None:
    for t in range(state.facts[TARGET_REACTIONS]):
        state.fits[depth + 1, t] = state.fits[depth, t]
        state.needs[depth + 1, ENTERS, t] = state.needs[depth, ENTERS, t]
        state.needs[depth + 1, LEAVES, t] = state.needs[depth, LEAVES, t]
    for x in range(state.facts[TARGET_SPECIES]):
        state.reach[depth + 1, ENTERS, x] = state.reach[depth, ENTERS, x]
        state.reach[depth + 1, LEAVES, x] = state.reach[depth, LEAVES, x]


@subroutine
def _cover_reactions(search: MaskSearch, work: int) -> int:
    """With every species decided, the depth at which a matching covers what is left, or -1."""
    state, chosen = search.state, search.chosen
    depth = top = state.facts[SPECIES]
    while state.facts[WORK] < work:
        if bound(state, depth) == FAILED:
            if depth == top:
                break
            depth -= 1
            _forbid(state, depth, chosen[depth, 0], chosen[depth, 1])
        elif state.facts[UNMATCHED] == 0:
            return depth
        else:
            chosen[depth, 0], chosen[depth, 1] = r, t = _next_cover(state, depth)
            _copy_node(state, depth)
            depth += 1
            for other in range(state.facts[TARGET_REACTIONS]):
                state.fits[depth, other] &= ~bit(r)
            for side in (ENTERS, LEAVES):
                state.needs[depth, side, t] &= ~_touched(state, depth, side, r)
    return -1


@inline
def _touched(state: State, depth: int, side: int, r: int) -> int:
    """The images of the species on one side of a source reaction."""
    images = 0
    for x in range(state.facts[TARGET_SPECIES]):
        images |= (state.reach[depth, side, x] >> r & 1) << x
    return images


@inline
def _next_cover(state: State, depth: int) -> tuple[int, int]:
    """For the open arc with the fewest covers, the one that the fewest other reactions want."""
    fewest, options, best_t = 4 * WIDTH, 0, 0
    for t in range(state.facts[TARGET_REACTIONS]):
        for side in (ENTERS, LEAVES):
            needed = state.needs[depth, side, t]
            while needed:
                covers = state.fits[depth, t] & state.reach[depth, side, lowest_bit(needed)]
                needed = without_lowest(needed)
                count = 2 * count_bits(covers) + (state.alone[t] != 0)
                if count < fewest:
                    fewest = count
                    options, best_t = covers, t
    best_r, least = 0, 4 * WIDTH
    while options:
        r = lowest_bit(options)
        options = without_lowest(options)
        wanted = -2 * WIDTH * (state.alone[best_t] >> r & 1)
        for t in range(state.facts[TARGET_REACTIONS]):
            wanted += state.alone[t] >> r & 1
        if wanted < least:
            best_r = r
            least = wanted
    state.facts[WORK] += 8 * state.facts[TARGET_REACTIONS]
    return best_r, best_t


@inline
def _forbid(state: State, depth: int, r: int, t: int) -> None:
    """No reduction sends r to t, so none sends a twin of r to a twin of t: they could be swapped.

    Twins of r touch the same images. They are always forbidden together, so they fit the same
    target reactions. Twins of t have the same open arcs, and the same reactions fit them.
    """
    twins = -1
    for side in (ENTERS, LEAVES):
        for x in range(state.facts[TARGET_SPECIES]):
            reached = state.reach[depth, side, x]
            twins &= reached if reached & bit(r) else ~reached
    fits, needs = state.fits[depth, t], state.needs[depth]
    for other in range(state.facts[TARGET_REACTIONS]):
        same_arcs = (
            needs[ENTERS, other] == needs[ENTERS, t] and needs[LEAVES, other] == needs[LEAVES, t]
        )
        if same_arcs and state.fits[depth, other] == fits:
            state.fits[depth, other] &= ~twins


@inline
def _write_image(
    masks: Masks, source: int, target: int, search: MaskSearch, last: int, image: Ints
) -> None:
    state, chosen, species = search.state, search.chosen, masks.species[source]
    ours, theirs = masks.reaction_vertex[source], masks.reaction_vertex[target]
    for vertex in range(species + masks.reactions[source]):
        image[vertex] = DELETED
    for s in range(species):
        if chosen[s, 0] < masks.species[target]:
            image[masks.species_vertex[source, s]] = masks.species_vertex[target, chosen[s, 0]]
    for depth in range(species, last):
        image[ours[chosen[depth, 0]]] = theirs[chosen[depth, 1]]
    for t in range(masks.reactions[target]):
        if state.held[t] >= 0:
            image[ours[state.held[t]]] = theirs[t]
