"""Small reaction graphs as bit masks: a set of species, or of reactions, is one word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.graphs.packed import REACTION, SPECIES, PackedGraph
from gmorph.kernels.bits import Words, as_words

WIDTH = 64
# A species enters a reaction, or leaves it.
ENTERS, LEAVES = range(2)


class Masks(NamedTuple):
    """A row for each graph. Species are numbered by falling degree.

    `reactions_of[g, side, s]` holds the reactions that s enters or leaves; `species_of` is its
    converse. A graph that does not fit has no species here.
    """

    species: Words
    reactions: Words
    reactions_of: Words
    species_of: Words
    species_vertex: NDArray[np.int16]
    reaction_vertex: NDArray[np.int16]


def masks_of(graphs: Sequence[PackedGraph]) -> Masks:
    count = len(graphs)
    masks = Masks(
        *np.zeros((2, count), np.int64),
        *np.zeros((2, count, 2, WIDTH), np.int64),
        *np.zeros((2, count, WIDTH), np.int16),
    )
    for number, graph in enumerate(graphs):
        if graph.order <= 2 * WIDTH:
            _enter(masks, number, graph)
    return masks


def _enter(masks: Masks, number: int, graph: PackedGraph) -> None:
    labels, tails, heads = graph
    degree = np.bincount(np.append(tails, heads), minlength=graph.order)
    species, reactions = np.flatnonzero(labels == SPECIES), np.flatnonzero(labels == REACTION)
    bipartite = len(species) + len(reactions) == graph.order and all(labels[tails] != labels[heads])
    if not (bipartite and degree.all() and 0 < max(len(species), len(reactions)) <= WIDTH):
        return
    species = species[np.argsort(-degree[species], kind="stable")]
    arcs = np.zeros((graph.order, graph.order), np.bool_)
    arcs[tails, heads] = True
    sides = np.stack((arcs, arcs.T))[:, species][:, :, reactions]
    masks.species[number], masks.reactions[number] = len(species), len(reactions)
    masks.reactions_of[number, :, : len(species)] = as_words(sides)[..., 0]
    masks.species_of[number, :, : len(reactions)] = as_words(sides.transpose(0, 2, 1))[..., 0]
    masks.species_vertex[number, : len(species)] = species
    masks.reaction_vertex[number, : len(reactions)] = reactions
