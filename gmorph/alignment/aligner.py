"""Align two models by the identity of their species and by their structure."""

from collections.abc import Hashable
from typing import Literal

import networkx as nx

from gmorph.alignment.identity import identify, likeness
from gmorph.alignment.network import Network, as_network
from gmorph.alignment.pins import Pins, pinned_pairs
from gmorph.alignment.result import Alignment, Pair


def align(
    a: nx.Graph | Network,
    b: nx.Graph | Network,
    timeout: float | None = None,
    pins: Pins | None = None,
    effort: Literal["full", "quick"] = "full",
) -> Alignment:
    """Pair the vertices of two models. `pins` maps ids or names of a to those of b."""
    first, second = as_network(a), as_network(b)
    pinned = pinned_pairs(first.graph, second.graph, pins or ())
    if first.fingerprint > second.fingerprint:
        return _align(second, first, [(x, v) for v, x in pinned]).mirrored()
    return _align(first, second, pinned)


def _align(a: Network, b: Network, pinned: list[Pair]) -> Alignment:
    evidence: dict[Pair, tuple[str, ...]] = dict.fromkeys(pinned, ("pinned",))
    holders: dict[str, list[Hashable]] = {}
    theirs = {x: identify(x, b.graph.nodes[x]) for x in b.species}
    for x, identity in theirs.items():
        for key in identity.keys:
            holders.setdefault(key, []).append(x)
    scores = {}
    for v in a.species:
        ours = identify(v, a.graph.nodes[v])
        for x in {x for key in ours.keys for x in holders.get(key, ())}:
            scores[v, x] = float(likeness(ours, theirs[x]))
    _take_best(scores, evidence, "same id, name or annotation")
    scores = {}
    for v, x in list(evidence):
        for ours, others in ((a.graph.succ, b.graph.succ), (a.graph.pred, b.graph.pred)):
            for r in ours[v] if a.is_model and b.is_model else ():
                for q in others[x]:
                    share = 2 / (a.graph.degree[r] + b.graph.degree[q])
                    scores[r, q] = scores.get((r, q), 0) + share
    scores = {(r, q): n + (r == q) / 10 for (r, q), n in scores.items() if n >= 0.5}
    _take_best(scores, evidence, "same participants")
    image = dict(list(evidence))
    kept = sum(b.graph.has_edge(image.get(u), image.get(v)) for u, v in a.graph.edges)
    size = sum(len(graph) + len(graph.edges) for graph in (a.graph, b.graph))
    reached = {x for _, x in evidence}
    return Alignment(
        tuple(evidence),
        tuple(v for v in a.graph if v not in image),
        tuple(x for x in b.graph if x not in reached),
        evidence,
        2 * (len(evidence) + kept) / size if size else 1.0,
    )


def _take_best(scores: dict[Pair, float], taken: dict[Pair, tuple[str, ...]], why: str) -> None:
    ours, theirs = {v for v, _ in taken}, {x for _, x in taken}
    for v, x in sorted(scores, key=lambda pair: (-scores[pair], repr(pair))):
        if v not in ours and x not in theirs:
            ours.add(v)
            theirs.add(x)
            taken[v, x] = (why,)
