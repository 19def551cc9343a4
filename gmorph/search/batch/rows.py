"""Deciding one source against many targets: by the order if it tells, else by short searches."""

import time
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.errors import SoundnessError
from gmorph.graphs.compiled_check import is_sepi
from gmorph.graphs.packed import Ints, PackedGraph, from_arcs
from gmorph.kernels.bits import Words, bit
from gmorph.kernels.compiling import inline, kernel, subroutine
from gmorph.search.batch.mask_bounds import WORK
from gmorph.search.batch.mask_search import (
    FOUND,
    GAVE_UP,
    MaskSearch,
    new_mask_search,
    search_masks,
)
from gmorph.search.batch.masks import FEW_SPECIES, MANY_SPECIES
from gmorph.search.batch.shelf import ARC, VERTEX, Shelf, adjacency_of, order_of, packed_of, shelve
from gmorph.search.batch.short_walk import MOST_CELLS, WalkSpace, new_walk_space, short_walk

# The status and `decided_by` of each outcome. The first three are those of `search_masks`.
OUTCOMES = ("unknown batch", "yes complete-search", "no complete-search", "yes local-search")
_WALKED, _IMPLIED, _INVALID = 3, 4, 5

# Work is that of the search on masks. A unit of the walk's takes about twice as long.
WORK_PER_SECOND = 6e8
_WALK_COST = 2
LONGEST_LIMIT = 0.15
_WORK_PER_CALL = 100_000_000
_IMAGE_SPACE = 1 << 20
_GLANCE = 10_000
# Other sources get this share of the limit, up to where the full search does better.
_SHARE_OF_OTHERS, _MOST_FOR_OTHERS = 1 / 8, 1_000_000


class Searched(NamedTuple):
    """The first `done` targets are dealt with. `targets` are those of them that took a search."""

    done: int
    targets: Ints
    outcomes: NDArray[np.uint8]
    seconds: NDArray[np.float32]
    limit: float
    images: Ints  # of the yes outcomes, end to end


class Space(NamedTuple):
    masks: MaskSearch
    walk: WalkSpace
    outcomes: NDArray[np.uint8]
    work: Words
    images: Ints
    reached: Ints


class BatchSearch:
    """Decides plain SEPI among these graphs, for pairs that counting does not rule out."""

    def __init__(self, graphs: Sequence[PackedGraph], seed: int = 0) -> None:
        self._shelf = shelve(graphs)
        order, arcs = np.diff(self._shelf.first, axis=0).max(axis=0)[[VERTEX, ARC]].tolist()
        self._space = Space(
            new_mask_search(),
            new_walk_space(order, arcs, seed),
            np.empty(len(graphs), np.uint8),
            np.empty(len(graphs), np.int64),
            np.empty(_IMAGE_SPACE + order, np.int32),
            np.empty(order + arcs, np.int32),
        )

    def advance(
        self, source: int, targets: Ints, limit: float, below: Words, refuted: Words
    ) -> Searched:
        """Take the targets in turn for a fraction of a second, with `limit` seconds for each.

        `below[g]` is the set of graphs that g is known to reduce to, itself included, and `refuted`
        the set that the source is known not to reduce to. The source's two sets grow as it goes.
        """
        work, space = min(limit, LONGEST_LIMIT) * WORK_PER_SECOND, self._space
        if not 0 < self._shelf.masks.species[source] <= FEW_SPECIES:
            work = min(work * _SHARE_OF_OTHERS, _MOST_FOR_OTHERS)
            limit = LONGEST_LIMIT if work == _MOST_FOR_OTHERS else limit
        started = time.monotonic()
        done, used = _advance(self._shelf, source, targets, int(work), below, refuted, space)
        outcomes, spent = space.outcomes[:done], space.work[:done]
        if (outcomes == _INVALID).any():
            raise SoundnessError("a sepi mapping failed its check")
        searched = outcomes != _IMPLIED
        seconds = spent[searched] * ((time.monotonic() - started) / max(spent.sum(), 1))
        found = targets[:done][searched], outcomes[searched], seconds.astype(np.float32)
        return Searched(done, *found, limit, space.images[:used].copy())


@cache
def warm_up_batches() -> None:
    sets = np.zeros((1, 1), np.int64)
    BatchSearch([from_arcs([0, 1], [(0, 1)])]).advance(0, np.zeros(0, np.int32), 0, sets, sets[0])


@kernel
def _advance(
    shelf: Shelf, source: int, targets: Ints, work: int, below: Words, refuted: Words, space: Space
) -> tuple[int, int]:
    done = used = spent = 0
    while done < len(targets) and spent < _WORK_PER_CALL and used <= _IMAGE_SPACE:
        target, outcome, cost = targets[done], _IMPLIED, 0
        if not below[source, target >> 6] & bit(target) and not _meet(below[target], refuted):
            image = space.images[used : used + order_of(shelf, source)]
            outcome, cost = _attempt(shelf, source, target, work, space, image)
            if outcome in (FOUND, _WALKED):
                used += len(image)
                for word in range(len(refuted)):
                    below[source, word] |= below[target, word]
                graphs = packed_of(shelf, source), packed_of(shelf, target)
                if not is_sepi(graphs[0], graphs[1], image, space.reached):
                    outcome = _INVALID
            elif outcome != GAVE_UP:
                refuted[target >> 6] |= bit(target)
        space.outcomes[done], space.work[done] = outcome, cost
        spent += cost
        done += 1
    return done, used


@inline
def _meet(first: Words, second: Words) -> bool:
    common = 0
    for word in range(len(first)):
        common |= first[word] & second[word]
    return common != 0


@subroutine
def _attempt(
    shelf: Shelf, source: int, target: int, work: int, space: Space, image: Ints
) -> tuple[int, int]:
    """The outcome and work of the searches, taken in the cheapest order for this source."""
    species = shelf.masks.species[source] if shelf.masks.species[target] else 0
    few = 0 < species <= FEW_SPECIES
    outcome = spent = 0
    for turn in range(3):
        if turn == 1 and order_of(shelf, source) * order_of(shelf, target) <= MOST_CELLS:
            # Where the masks have had their full turn, a walk seldom finds what they missed.
            steps = min(work // 32 if few else work, _MOST_FOR_OTHERS) // _WALK_COST
            ours, theirs = adjacency_of(shelf, source), adjacency_of(shelf, target)
            found, walked = short_walk(ours, theirs, space.walk, steps, image)
            outcome = _WALKED if found else GAVE_UP
            spent += _WALK_COST * walked
        elif species and (turn == 0 or (turn == 2 and FEW_SPECIES < species <= MANY_SPECIES)):
            allowed = work if few or turn == 2 else _GLANCE
            outcome = search_masks(shelf.masks, source, target, space.masks, allowed, image)
            spent += space.masks.state.facts[WORK]
        if outcome != GAVE_UP:
            break
    return outcome, spent
