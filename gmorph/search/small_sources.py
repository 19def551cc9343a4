"""The batches' search on masks, for one pair. With few species its nodes are far cheaper."""

import numpy as np

from gmorph.graphs.packed import SPECIES, Ints
from gmorph.kernels.compiling import kernel
from gmorph.search.batch.mask_search import (
    FOUND,
    GAVE_UP,
    MaskSearch,
    new_mask_search,
    search_masks,
)
from gmorph.search.batch.masks import Masks, masks_of
from gmorph.search.prepared import Prepared
from gmorph.search.problem import Decision

_MOST_SPECIES = 18


def is_small(source: Prepared) -> bool:
    return 0 < int(np.count_nonzero(source.packed.labels == SPECIES)) <= _MOST_SPECIES


def decide_small(source: Prepared, target: Prepared, work: int) -> Decision | None:
    """Plain SEPI, unless the work runs out or a graph does not fit in masks. It cannot pause."""
    masks, image = masks_of([source.packed, target.packed]), np.empty(source.order, np.int32)
    outcome = _search(masks, new_mask_search(), work, image) if masks.species.all() else GAVE_UP
    if outcome == FOUND:
        return Decision("yes", "complete-search", image)
    return None if outcome == GAVE_UP else Decision("no", "complete-search")


@kernel
def _search(masks: Masks, search: MaskSearch, work: int, image: Ints) -> int:
    return search_masks(masks, 0, 1, search, work, image)
