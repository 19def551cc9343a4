"""Connected merges by cases, for roles and for the CP-SAT engine: any search can run a case.

A mapping with a disconnected group is cut off by splitting its restriction into narrower ones that
together keep every connected mapping.
"""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from gmorph.graphs.packed import Ints
from gmorph.reductions.named_graph import NamedGraph, groups
from gmorph.reductions.trials import Pair, Trials
from gmorph.search.problem import Restriction

_FIRST_TRY = 100_000


class _Case(NamedTuple):
    pins: tuple[Pair, ...] = ()
    bans: tuple[Pair, ...] = ()


def mappings_by_cases(
    trials: Trials, restriction: Restriction | None, image: Ints
) -> Iterator[Ints]:
    """After each case, the latest mapping found. It ends only if no case is left."""
    # Open cases with the least work to spend come first, then the newest.
    queue: list[tuple[int, int, _Case, Ints]] = []
    newest_first = itertools.count(0, -1)

    def open_parts(case: _Case, found: Ints) -> None:
        for part in _split(trials.source, case, found):
            heapq.heappush(queue, (_FIRST_TRY, next(newest_first), part, found))

    open_parts(_Case(), image)
    while queue:
        work, age, case, hint = heapq.heappop(queue)
        decision = trials.run(trials.narrowed(restriction, *case), hint, work)
        yield image if decision.image is None else decision.image
        if decision.image is not None:
            open_parts(case, decision.image)
        elif decision.status == "unknown":
            heapq.heappush(queue, (4 * work, age, case, hint))


def _split(source: NamedGraph, case: _Case, image: Ints) -> list[_Case]:
    """Disjoint cases that exclude `image` and no connected mapping.

    Take u and v that go to x from different clusters. If both go to x in a connected mapping, the
    chain from u to v leaves u's present cluster, so some vertex near that cluster goes to x too.
    """
    x, cluster, v, bridges = min(_gaps(source, image), key=lambda gap: len(gap[3]))
    u = cluster[0]
    together = (*case.pins, (u, x), (v, x))
    cases = [
        _Case((*together, (w, x)), (*case.bans, *((earlier, x) for earlier in bridges[:i])))
        for i, w in enumerate(bridges)
    ]
    cases.append(_Case((*case.pins, (v, x)), (*case.bans, (u, x))))
    cases.append(_Case(case.pins, (*case.bans, (v, x))))
    return [part for part in cases if set(part.pins).isdisjoint(part.bans)]


def _gaps(source: NamedGraph, image: Ints) -> Iterator[tuple[int, list[int], int, list[int]]]:
    """For each cluster cut off from its group: the image, it, a vertex beyond, and those near."""
    labels = source.packed.labels
    for x, group in groups(image).items():
        clusters = source.clusters(group)
        for i, cluster in enumerate(clusters if len(clusters) > 1 else ()):
            near = source.around(cluster).difference(cluster)
            bridges = sorted(w for w in near if labels[w] == labels[cluster[0]])
            yield x, cluster, clusters[i - 1][0], bridges
