"""Where the vertices of a reaction graph stand, in the drawings and in the report."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from gmorph.report.graphviz import POINTS_PER_INCH, render
from gmorph.report.text import one_line, text_width

Floats = NDArray[np.float64]

FONT_SIZE = 11
SPECIES_HEIGHT = 22
REACTION_SIDE = 13
_LONGEST_CAPTION = 20
_ARC_LENGTH = 62

# Stress majorization gives the clearest pictures, but its cost grows with the square of the order.
_LARGEST_FOR_STRESS = 350


class Layout(NamedTuple):
    """One row for each vertex, in the graph's order. Lengths are points; a reaction has no text."""

    captions: list[str]
    sizes: Floats
    centres: Floats


def lay_out(graph: nx.Graph) -> Layout:
    captions = [_caption(vertex, data) for vertex, data in graph.nodes(data=True)]
    sizes = np.array([_size(caption) for caption in captions], float).reshape(-1, 2)
    index = {vertex: position for position, vertex in enumerate(graph)}
    links = sorted({(min(index[a], index[b]), max(index[a], index[b])) for a, b in graph.edges()})
    if len(graph) <= _LARGEST_FOR_STRESS:
        centres = _place(sizes, links, "neato", 'mode=sgd; overlap=vpsc; sep="+9"; pack=20')
    else:
        centres = _place(sizes, links, "sfdp", "overlap=true; quadtree=fast")
        # Leave every vertex about the room that it has in a small graph.
        centres *= _ARC_LENGTH * len(graph) ** 0.5 / max(centres.std(axis=0).mean() * 3.5, 1)
    return Layout(captions, sizes, centres)


def mirrored_like(layout: Layout, other: Layout, matches: list[tuple[int, int]]) -> Layout:
    """Mirror `layout` so that vertex a stands on the side where b does in `other`, for (a, b)."""
    if not matches:
        return layout
    own, theirs = np.array(matches).T
    agreement = (layout.centres[own] * other.centres[theirs]).sum(axis=0)
    return layout._replace(centres=layout.centres * np.where(agreement < 0, -1, 1))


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
    # An arc to a wide vertex is longer, to leave room for its head.
    lengths = [_ARC_LENGTH + (sizes[a, 0] + sizes[b, 0] - 60) / 4 for a, b in links]
    statements += [
        f"{a} -- {b} [len={length / POINTS_PER_INCH:.3f}]"
        for (a, b), length in zip(links, lengths, strict=True)
        if a != b
    ]
    plain = render("graph {" + "\n".join(statements) + "}", program, "plain")
    rows = [line.split()[2:4] for line in plain.splitlines() if line.startswith("node ")]
    centres = np.array(rows, float) * POINTS_PER_INCH
    return centres - centres.mean(axis=0)
