"""What every reduction satisfies, as choices and linear constraints between them.

Each source vertex chooses its image or deletion. Each source link chooses the target link that it
lands on, or none. Each target arc chooses both ends of a link that covers it. A reduction makes
all these choices, and beside each constraint stands the reason why it then holds. So if not even
fractions of choices meet the constraints, there is no reduction.

The *near* end of a link has the lower label: in a reaction graph, it is the species.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gmorph.search.prepared import BOTH, IN, OUT, Prepared
from gmorph.search.problem import Restriction
from gmorph.search.relaxation.narrowing import without
from gmorph.search.relaxation.program import Indices, Program, ProgramBuilder

NEAR, FAR = range(2)


class Links(NamedTuple):
    near: Indices
    far: Indices
    joined: Indices

    def at(self, places: Indices) -> "Links":
        return Links(*(column[places] for column in self))


class _Built(NamedTuple):
    """`options` has the images, and deletion last, that each source vertex has in the program."""

    program: Program
    options: NDArray[np.bool_]


class Relaxation:
    """The programs of one pair, for any restriction."""

    def __init__(self, source: Prepared, target: Prepared) -> None:
        self._links = _source_links(source)
        self._target_links = links = _target_links(target)
        table = target.arc_table()
        # A loop can also be covered by a loop, which is no link. So loops are not asked for.
        wanted = target.adjacency.tails != target.adjacency.heads
        number = np.append(np.where(wanted, wanted.cumsum() - 1, -1), -1)
        self._arcs = int(wanted.sum())
        self._arc_along = {
            OUT: number[table[links.near, links.far]],
            IN: number[table[links.far, links.near]],
        }
        self._built: _Built | None = None

    def program(self, restriction: Restriction) -> Program | None:
        """None if there is plainly no reduction."""
        options, built = np.column_stack([restriction.allowed, ~restriction.keep]), self._built
        if built is not None and not (options > built.options).any():
            # The options are the first variables.
            return without(built.program, np.flatnonzero(~options[built.options]))
        if (program := self._build(restriction, options)) is not None:
            self._built = _Built(program, options)
        return program

    def _build(self, restriction: Restriction, options: NDArray[np.bool_]) -> Program | None:
        builder = ProgramBuilder()
        goes_to = _choose_images(builder, options)
        link, landing, lands = self._choose_landings(builder, restriction, goes_to)
        for end in (NEAR, FAR):
            self._choose_covers(builder, goes_to, self._links.at(link), landing, lands, end)
        return builder.finish()

    def _choose_landings(
        self, builder: ProgramBuilder, restriction: Restriction, goes_to: Indices
    ) -> tuple[Indices, Indices, Indices]:
        """Returns each possible landing: the source link, the target link, and the variable."""
        links, theirs = self._links, self._target_links
        count, order = len(links.near), goes_to.shape[1] - 1
        possible = np.ones((count, len(theirs.near) + 1), np.bool_)
        possible[:, :-1] = (
            restriction.allowed[:, theirs.near][links.near]
            & restriction.allowed[:, theirs.far][links.far]
            & (np.arange(BOTH + 1)[:, None] & ~theirs.joined == 0)[links.joined]
        )
        link, landing = np.divmod(np.flatnonzero(possible), possible.shape[1])
        variables = builder.choose(count, link)
        real = landing < len(theirs.near)

        # Arcs go to arcs, so a link lands nowhere only if one of its ends is deleted.
        deleted = goes_to[np.array([links.near, links.far]), -1]
        ends = np.nonzero(deleted >= 0)
        every = np.arange(count)
        builder.require(every, (every, variables[~real]), (ends[1], deleted[ends]))

        # A link lands on one of the target's links at x only if its end goes to x.
        link, landing, lands = link[real], landing[real], variables[real]
        for end, image in ((links.near, theirs.near), (links.far, theirs.far)):
            keys, constraint = _distinct(link * order + image[landing], count * order)
            end_goes = np.arange(len(keys)), goes_to[end[keys // order], keys % order]
            builder.require(keys, (constraint, lands), end_goes)
        return link, landing, lands

    def _choose_covers(
        self,
        builder: ProgramBuilder,
        goes_to: Indices,
        links: Links,
        landing: Indices,
        lands: Indices,
        end: int,
    ) -> None:
        """An arc chooses the vertex u at this end of a link that covers it, and which way round."""
        order, parts = len(goes_to), []
        for side, (way, arcs) in enumerate(self._arc_along.items()):
            covering = np.flatnonzero((links.joined & way != 0) & (arcs[landing] >= 0))
            key = (2 * arcs[landing[covering]] + side) * order + links[end][covering]
            parts.append((covering, key))
        covering, key = map(np.concatenate, zip(*parts, strict=True))
        keys, option = _distinct(key, 2 * self._arcs * order)
        covers = np.arange(len(keys)), builder.choose(self._arcs, keys // (2 * order))

        # u covers the arc only if one of its links lands there.
        builder.require(keys, covers, (option, lands[covering]))

        # And only if u goes to the arc's end. So however many links a hub has, a fraction of it
        # covers no more than that fraction of one arc. With one link, that has been said already.
        end_goes = np.empty(len(keys), np.int64)
        end_goes[option] = goes_to[links[end][covering], self._target_links[end][landing[covering]]]
        several = np.flatnonzero(np.bincount(option, minlength=len(keys)) > 1)
        places = np.arange(len(several))
        builder.require(keys[several], (places, covers[1][several]), (places, end_goes[several]))


def _choose_images(builder: ProgramBuilder, possible: NDArray[np.bool_]) -> Indices:
    """The variable for each source vertex (row) and image, or -1. The last column is deletion."""
    vertex, image = np.nonzero(possible)
    goes_to = np.full(possible.shape, -1)
    goes_to[vertex, image] = variables = builder.choose(len(possible), vertex)
    # Every target vertex has a preimage.
    order = possible.shape[1] - 1
    kept = image < order
    builder.require(np.arange(order), None, (image[kept], variables[kept]), least=1)
    return goes_to


def _distinct(keys: Indices, bound: int) -> tuple[Indices, Indices]:
    """`np.unique` with its inverse, for keys below `bound`. Not sorting is several times faster."""
    present = np.zeros(bound, np.bool_)
    present[keys] = True
    distinct, place = np.flatnonzero(present), np.empty(bound, np.int32)
    place[distinct] = np.arange(len(distinct))
    return distinct, place[keys]


def _source_links(graph: Prepared) -> Links:
    """Each link once. Between equal labels, the end with more links is the near one."""
    links, degree = _links_both_ways(graph), np.diff(graph.adjacency.start)
    rank = np.lexsort((-degree, graph.adjacency.labels)).argsort()
    return links.at(np.flatnonzero(rank[links.near] < rank[links.far]))


def _target_links(graph: Prepared) -> Links:
    """Wherever a source link could land: between equal labels either way round, and on a loop."""
    links, labels = _links_both_ways(graph), graph.adjacency.labels
    links = links.at(np.flatnonzero(labels[links.near] <= labels[links.far]))
    looped = np.flatnonzero(graph.adjacency.looped)
    return Links(*map(np.append, links, (looped, looped, np.full(len(looped), BOTH))))


def _links_both_ways(graph: Prepared) -> Links:
    _, _, start, neighbour, joined = graph.adjacency[:5]
    return Links(np.repeat(np.arange(graph.order), np.diff(start)), neighbour, joined)
