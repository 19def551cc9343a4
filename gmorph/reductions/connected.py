"""Searching for a mapping whose merges are all connected.

The searches know only where each vertex may go. So a mapping with a disconnected group is cut
off by splitting its restriction into narrower ones that together keep every connected mapping.
"""

import heapq
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from gmorph.graphs.packed import Ints
from gmorph.reductions.operand import Operand, groups
from gmorph.reductions.tidy import Taste, tidy
from gmorph.reductions.trials import SHORT_TRIAL, Pair, Trials
from gmorph.search.problem import Decision, Restriction

_METHOD = "connected-search"


class _Case(NamedTuple):
    pins: tuple[Pair, ...] = ()
    bans: tuple[Pair, ...] = ()


def find_connected(trials: Trials, restriction: Restriction | None, image: Ints) -> Decision:
    """Decide whether `restriction` admits a connected mapping, given any mapping that it admits."""
    taste = Taste(trials.source, {}, connected=True)
    try:
        for found in towards_connected(trials, taste, restriction, image):
            if not trials.source.strangers(found):
                return Decision("yes", _METHOD, found)
    except TimeoutError:
        return Decision("unknown")
    return Decision("no", _METHOD, reason="every mapping merges vertices that are not connected")


def towards_connected(
    trials: Trials, taste: Taste, restriction: Restriction | None, image: Ints
) -> Iterator[Ints]:
    """Yield mappings, ending with a connected one, or when none can exist.

    Raises TimeoutError if the allowance ends first.
    """
    # Open cases with the least work to spend come first, then those nearest to success.
    queue: list[tuple[int, int, int, _Case, Ints]] = []
    newest_first = itertools.count(0, -1)
    case, narrowed = _Case(), restriction
    while True:
        image = tidy(trials, taste, narrowed, image)
        yield image
        if not (strangers := trials.source.strangers(image)):
            return
        for part in _split(trials.source, case, image):
            heapq.heappush(queue, (SHORT_TRIAL, strangers, next(newest_first), part, image))
        while queue:
            work, strangers, age, case, hint = heapq.heappop(queue)
            narrowed = trials.narrowed(restriction, *case)
            decision = trials.run(narrowed, hint, work)
            if decision.image is not None:
                image = decision.image
                break
            if decision.status == "unknown":
                heapq.heappush(queue, (4 * work, strangers, age, case, hint))
        else:
            return


def _split(source: Operand, case: _Case, image: Ints) -> list[_Case]:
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


def _gaps(source: Operand, image: Ints) -> Iterator[tuple[int, list[int], int, list[int]]]:
    """For each cluster cut off from its group: the image, it, a vertex beyond, and those near."""
    labels = source.packed.labels
    for x, group in groups(image).items():
        clusters = source.clusters(group)
        for i, cluster in enumerate(clusters if len(clusters) > 1 else ()):
            reach = set().union(*(source.surroundings[u] for u in cluster))
            near = set().union(*(source.surroundings[w] for w in reach)).difference(cluster)
            bridges = sorted(w for w in near if labels[w] == labels[cluster[0]])
            yield x, cluster, clusters[i - 1][0], bridges
