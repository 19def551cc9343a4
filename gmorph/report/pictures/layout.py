"""Where the vertices of a reaction graph stand in a drawing."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.report.pictures.graphviz import POINTS_PER_INCH, render
from gmorph.report.text import one_line, text_width

Floats = NDArray[np.float64]

FONT_SIZE = 11
SPECIES_HEIGHT = 22
REACTION_SIDE = 13
_LONGEST_CAPTION = 24
_ARC_LENGTH = 72

# Stress majorization gives the clearest pictures, but its cost grows with the square of the order.
_LARGEST_FOR_STRESS = 350
_LARGEST_FOR_BENDS = 150
_BENDS = np.array([0, 10, -10, 20, -20, 30, -30, 42, -42])


class Layout(NamedTuple):
    """Vertices are numbered in the graph's order, and lengths are points.

    A reaction has no caption. An arc's bend is how far its middle lies to the left of straight.
    """

    captions: list[str]
    sizes: Floats
    centres: Floats
    arcs: NDArray[np.intp]
    bends: Floats


def lay_out(graph: nx.Graph) -> Layout:
    captions = [_caption(vertex, data) for vertex, data in graph.nodes(data=True)]
    sizes = np.array([_size(caption) for caption in captions], float).reshape(-1, 2)
    index = {vertex: position for position, vertex in enumerate(graph)}
    pairs = [(index[tail], index[head]) for tail, heads in graph.adjacency() for head in heads]
    arcs = np.array(pairs, np.intp).reshape(-1, 2)
    links = sorted({(min(pair), max(pair)) for pair in pairs})
    if len(graph) <= _LARGEST_FOR_STRESS:
        centres = _place(sizes, links, "neato", 'mode=sgd; overlap=vpsc; sep="+9"; pack=20')
    else:
        centres = _place(sizes, links, "sfdp", "overlap=true; quadtree=fast")
        # Leave every vertex about the room that it has in a small graph.
        centres *= _ARC_LENGTH * len(graph) ** 0.5 / max(centres.std(axis=0).mean() * 3.5, 1)
    bends = np.zeros(len(arcs))
    if 0 < len(graph) <= _LARGEST_FOR_BENDS:
        # Both directions of a link take the same way, and so read as one line with two heads.
        bends = _detours(sizes, centres, np.sort(arcs)) * np.sign(arcs[:, 1] - arcs[:, 0])
    return Layout(captions, sizes, centres, arcs, bends)


def control_points(tails: Floats, heads: Floats, bends: Floats) -> Floats:
    """The middle control point of each arc as a quadratic Bézier curve."""
    along = heads - tails
    left = along[..., ::-1] * (-1, 1) / np.maximum(np.hypot(*along.T).T, 1e-6)[..., None]
    return (tails + heads) / 2 + 2 * bends[..., None] * left


def mirrored_like(layout: Layout, other: Layout, matches: list[tuple[int, int]]) -> Layout:
    """Mirror `layout` so that vertex a stands on the side where b does in `other`, for (a, b)."""
    if not matches:
        return layout
    own, theirs = np.array(matches).T
    agreement = (layout.centres[own] * other.centres[theirs]).sum(axis=0)
    signs = np.where(agreement < 0, -1, 1)
    return layout._replace(centres=layout.centres * signs, bends=layout.bends * signs.prod())


def _caption(vertex: Hashable, data: Mapping[str, Any]) -> str:
    if data.get("label") == "reaction":
        return ""
    name = one_line(data.get("name") or "", _LONGEST_CAPTION)
    return name or one_line(vertex, _LONGEST_CAPTION) or "?"


def _size(caption: str) -> tuple[float, float]:
    if not caption:
        return REACTION_SIDE, REACTION_SIDE
    return max(text_width(caption, FONT_SIZE) + 14, SPECIES_HEIGHT), SPECIES_HEIGHT


def _place(sizes: Floats, links: list[tuple[int, int]], program: str, settings: str) -> Floats:
    """The centres that a Graphviz program chooses, around the origin."""
    if not len(sizes):
        return sizes
    statements = [settings, 'start=1; splines=none; node [shape=box, fixedsize=true, label=""]']
    statements += [
        f"{vertex} [width={width:.3f}, height={height:.3f}]"
        for vertex, (width, height) in enumerate(sizes / POINTS_PER_INCH)
    ]
    # Arcs are longer in a dense graph, and at a wide vertex, to leave room for their heads.
    usual = _ARC_LENGTH * np.clip(len(links) / len(sizes) / 1.5, 1, 1.7)
    lengths = [usual + (sizes[a, 0] + sizes[b, 0] - 60) / 4 for a, b in links]
    statements += [
        f"{a} -- {b} [len={length / POINTS_PER_INCH:.3f}]"
        for (a, b), length in zip(links, lengths, strict=True)
        if a != b
    ]
    plain = render("graph {" + "\n".join(statements) + "}", program, "plain")
    rows = [line.split()[2:4] for line in plain.splitlines() if line.startswith("node ")]
    centres = np.array(rows, float) * POINTS_PER_INCH
    return centres - centres.mean(axis=0)


def _detours(sizes: Floats, centres: Floats, links: NDArray[np.intp]) -> Floats:
    """The least bend that takes each link clear of other vertices, which it would seem to join."""
    tails, heads = centres[links[:, 0]], centres[links[:, 1]]
    foreign = (links[:, :, None] != np.arange(len(centres))).all(axis=1)
    t = np.linspace(0.08, 0.92, 14)[:, None, None]
    hits = []
    for bend in _BENDS:
        controls = control_points(tails, heads, np.full(len(links), bend))
        points = (1 - t) ** 2 * tails + 2 * t * (1 - t) * controls + t**2 * heads
        inside_x, inside_y = (
            np.abs(points[..., axis, None] - centres[:, axis]) < sizes[:, axis] / 2 + 4
            for axis in (0, 1)
        )
        hits.append(((inside_x & inside_y).any(axis=0) & foreign).sum(axis=1))
    return _BENDS[np.argmin(hits, axis=0)].astype(float)
