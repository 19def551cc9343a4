"""The checker that every mapping passes. It restates the definitions and searches for nothing."""

from typing import Literal, get_args

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.graphs.packed import DELETED, Ints, PackedGraph

Relation = Literal["sepi", "epi", "siso", "role"]
RELATIONS: tuple[Relation, ...] = get_args(Relation)


def find_fault(
    source: PackedGraph, target: PackedGraph, image: Ints, relation: Relation = "sepi"
) -> str | None:
    """Say why `image` is not a reduction of `source` to `target`, or None if it is one."""
    order = target.order
    if image.shape != (source.order,) or ((image < DELETED) | (image >= order)).any():
        return "it is not a map between these graphs"
    kept = image != DELETED
    if (source.labels[kept] != target.labels[image[kept]]).any():
        return "it changes a label"
    preimages = np.bincount(image[kept], minlength=order)
    if not preimages.all():
        return "it misses a vertex of the target"
    inside = kept[source.tails] & kept[source.heads]
    reached = set(
        (image[source.tails[inside]] * np.int64(order) + image[source.heads[inside]]).tolist()
    )
    wanted = set((target.tails * np.int64(order) + target.heads).tolist())
    if reached - wanted:
        return "it sends an arc to a non-arc"
    if wanted - reached:
        return "it misses an arc of the target"
    if relation == "siso" and (preimages > 1).any():
        return "it merges vertices"
    if relation in ("epi", "role") and not kept.all():
        return "it deletes a vertex"
    if relation == "role" and not _sees_all_neighbours(source, target, image):
        return "a vertex does not see every neighbour of its image"
    return None


def require_valid(
    source: PackedGraph, target: PackedGraph, image: Ints, relation: Relation = "sepi"
) -> None:
    if fault := find_fault(source, target, image, relation):
        raise SoundnessError(f"a {relation} mapping failed its check: {fault}")


def _sees_all_neighbours(source: PackedGraph, target: PackedGraph, image: Ints) -> bool:
    # Arcs are known to go to arcs, so seeing as many neighbours as the image has is seeing all.
    for near, far, target_near in (
        (source.tails, source.heads, target.tails),
        (source.heads, source.tails, target.heads),
    ):
        seen = set(zip(near.tolist(), image[far].tolist(), strict=True))
        if len(seen) != np.bincount(target_near, minlength=target.order)[image].sum():
            return False
    return True
