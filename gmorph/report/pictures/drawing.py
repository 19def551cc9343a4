"""Pictures of a graph, and of a reduction with both graphs side by side, as SVG, PNG or PDF."""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import matplotlib
import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PathCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch
from matplotlib.path import Path as Curve

from gmorph.errors import SettingError
from gmorph.files.atomic import replacing
from gmorph.report.pictures import palette
from gmorph.report.pictures.graphviz import POINTS_PER_INCH
from gmorph.report.pictures.layout import (
    FONT_SIZE,
    Floats,
    Layout,
    control_points,
    lay_out,
    mirrored_like,
)
from gmorph.report.text import counted, one_line, text_width

# No date in the file, so that the same picture is the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    ".svg": {"Date": None},
    ".png": {},
    ".pdf": {"CreationDate": None},
}
_STYLE = {
    "font.size": FONT_SIZE,
    "text.color": palette.INK,
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "gmorph",
    "pdf.fonttype": 42,
}
_MARGIN = 26
_GAP = 70
_HEADING = 52
_LEGEND = 34
_TITLE_SIZE = 13
_HEAD_LENGTH = 7
_DASHED = (0, (2, 1.6))
_MOST_PIXELS = 6000


class _Mark(NamedTuple):
    """What becomes of a vertex: deleted, kept alone (`merge` is 0), or part of a numbered merge."""

    deleted: bool = False
    merge: int = 0
    inferred: bool = False  # from rate rules

    @property
    def fill(self) -> str:
        if self.merge:
            return palette.MERGED[(self.merge - 1) % len(palette.MERGED)]
        return palette.DELETED if self.deleted else palette.KEPT

    @property
    def ink(self) -> str:
        return palette.DELETED_INK if self.deleted else palette.INK


class _Panel(NamedTuple):
    graph: nx.Graph
    layout: Layout
    marks: list[_Mark]
    title: str


def draw_graph(graph: nx.Graph, path: str | PathLike[str]) -> None:
    """Draw a graph to a file whose suffix is .svg, .png or .pdf."""
    check_picture_path(path)
    _draw([_Panel(graph, lay_out(graph), [_Mark()] * len(graph), _title(graph, ""))], Path(path))


def draw_reduction(
    source: nx.Graph,
    target: nx.Graph,
    mapping: Mapping[Hashable, Hashable],
    path: str | PathLike[str],
) -> None:
    """Draw both graphs side by side, to a file whose suffix is .svg, .png or .pdf.

    `mapping` sends the kept vertices of `source` to those of `target`. Vertices that merge share
    a colour and a number with the vertex that they become. Deleted vertices are grey.
    """
    check_picture_path(path)
    matches = _matches(source, target, mapping)
    preimages = Counter(mapping.values())
    merged = [vertex for vertex in target if preimages[vertex] > 1]
    marks = dict.fromkeys(target, _Mark()) | {v: _Mark(merge=n) for n, v in enumerate(merged, 1)}
    source_marks = [marks[mapping[v]] if v in mapping else _Mark(deleted=True) for v in source]
    source_layout = lay_out(source)
    target_layout = mirrored_like(lay_out(target), source_layout, matches)
    panels = [
        _Panel(source, source_layout, source_marks, _title(source, "Source")),
        _Panel(target, target_layout, list(marks.values()), _title(target, "Target")),
    ]
    _draw(panels, Path(path))


def check_picture_path(path: str | PathLike[str]) -> None:
    """Refuse a name that no picture can be written to, for callers with a search to run first."""
    if Path(path).suffix.lower() not in _METADATA:
        raise SettingError(f"{path}: a picture's name must end in .svg, .png or .pdf")


def _matches(
    source: nx.Graph, target: nx.Graph, mapping: Mapping[Hashable, Hashable]
) -> list[tuple[int, int]]:
    in_source, in_target = ({v: at for at, v in enumerate(graph)} for graph in (source, target))
    try:
        return [(in_target[image], in_source[vertex]) for vertex, image in mapping.items()]
    except KeyError as error:
        raise SettingError(f"the mapping names {error}, which is not in its graph") from None


def _title(graph: nx.Graph, default: str) -> str:
    return one_line(graph.graph.get("name") or graph.graph.get("id") or default, 60)


def _size_in_words(graph: nx.Graph) -> str:
    labels = Counter(label for _, label in graph.nodes(data="label"))
    if labels["species"] + labels["reaction"] < len(graph):
        return f"{len(graph):,} {'vertex' if len(graph) == 1 else 'vertices'}"
    return f"{labels['species']:,} species, {counted(labels['reaction'], 'reaction')}"


def _draw(panels: list[_Panel], path: Path) -> None:
    """Place the panels from left to right, at one data unit to the point."""
    bounds = [_bounds(panel.layout) for panel in panels]
    widths = [
        max(high[0] - low[0], text_width(panel.title, _TITLE_SIZE + 1), 170)
        for panel, (low, high) in zip(panels, bounds, strict=True)
    ]
    depth = max(high[1] - low[1] for low, high in bounds)
    is_reduction = len(panels) == 2
    floor = _MARGIN + _LEGEND * is_reduction
    size = (sum(widths) + _GAP * is_reduction + 2 * _MARGIN, floor + depth + _HEADING + _MARGIN)
    with _canvas(size, path) as axes:
        left = float(_MARGIN)
        for panel, (low, high), width in zip(panels, bounds, widths, strict=True):
            middle = np.array([left + width / 2, floor + depth / 2])
            placed = panel.layout._replace(centres=panel.layout.centres + middle - (low + high) / 2)
            _draw_heading(axes, panel, middle[0], size[1] - _MARGIN)
            _draw_arcs(axes, placed, panel.marks)
            inferred = (bool(flag) for _, flag in panel.graph.nodes(data="inferred"))
            marks = [m._replace(inferred=i) for m, i in zip(panel.marks, inferred, strict=True)]
            _draw_vertices(axes, placed.captions, placed.sizes, placed.centres, marks)
            left += width + _GAP
        if is_reduction:
            between = _MARGIN + widths[0] + _GAP / 2
            axes.arrow(between - 18, floor + depth / 2, 20, 0, width=5, color=palette.ARC, lw=0)
            _draw_legend(axes, size[0] / 2, _MARGIN)


@contextmanager
def _canvas(size: tuple[float, float], path: Path) -> Iterator[Axes]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        inches = (size[0] / POINTS_PER_INCH, size[1] / POINTS_PER_INCH)
        figure = Figure(inches, dpi=min(144, _MOST_PIXELS / max(inches)), facecolor="white")
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, size[0]), ylim=(0, size[1]))
        axes.set_axis_off()
        yield axes
        with replacing(path) as temporary:
            figure.savefig(temporary, dpi="figure", metadata=_METADATA[path.suffix.lower()])


def _bounds(layout: Layout) -> tuple[Floats, Floats]:
    return (
        (layout.centres - layout.sizes / 2).min(axis=0, initial=0),
        (layout.centres + layout.sizes / 2).max(axis=0, initial=0),
    )


def _draw_heading(axes: Axes, panel: _Panel, x: float, top: float) -> None:
    axes.text(x, top - 8, panel.title, ha="center", size=_TITLE_SIZE, weight="bold")
    axes.text(x, top - 25, _size_in_words(panel.graph), ha="center", color=palette.ARC)
    if any(flag for _, flag in panel.graph.nodes(data="inferred")):
        note = "dashed: inferred from rate rules"
        axes.text(x, top - 39, note, ha="center", color=palette.ARC, size=FONT_SIZE - 1)


def _draw_arcs(axes: Axes, layout: Layout, marks: list[_Mark]) -> None:
    deleted = np.array([mark.deleted for mark in marks], bool)[layout.arcs].any(axis=1)
    is_loop = layout.arcs[:, 0] == layout.arcs[:, 1]
    for chosen, colour in ((deleted, palette.DELETED_ARC), (~deleted, palette.ARC)):
        for vertex in layout.arcs[chosen & is_loop, 0]:
            top = layout.centres[vertex] + (0, layout.sizes[vertex, 1] / 2 + 3)
            axes.add_patch(Circle(top, 7, fill=False, color=colour, zorder=1))
        tails, heads = layout.arcs[chosen & ~is_loop].T
        bends = layout.bends[chosen & ~is_loop]
        controls = control_points(layout.centres[tails], layout.centres[heads], bends)
        starts, tips = (_rim(layout, ends, controls) for ends in (tails, heads))
        _draw_arrows(axes, starts, control_points(starts, tips, bends * 0.8), tips, colour)


def _rim(layout: Layout, vertices: np.ndarray, towards: Floats) -> Floats:
    """Where the line from each vertex towards a point leaves the vertex's box."""
    direction = towards - layout.centres[vertices]
    reach = (layout.sizes[vertices] / 2 + 1) / np.maximum(np.abs(direction), 1e-6)
    return layout.centres[vertices] + direction * reach.min(axis=1, keepdims=True)


def _draw_arrows(axes: Axes, starts: Floats, controls: Floats, tips: Floats, colour: str) -> None:
    along = tips - controls
    along *= _HEAD_LENGTH / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-6)
    across = along[:, ::-1] * (0.4, -0.4)
    codes = [Curve.MOVETO, Curve.CURVE3, Curve.CURVE3]
    curves = [Curve(points, codes) for points in np.stack([starts, controls, tips], axis=1)]
    heads = np.stack([tips, tips - along + across, tips - along - across], axis=1)
    axes.add_collection(PathCollection(curves, fc="none", ec=colour, linewidths=0.9, zorder=1))
    axes.add_collection(PolyCollection(list(heads), fc=colour, linewidths=0, zorder=1))


def _draw_vertices(
    axes: Axes, captions: list[str], sizes: Floats, centres: Floats, marks: list[_Mark]
) -> None:
    boxes = []
    for caption, size, centre, mark in zip(captions, sizes, centres, marks, strict=True):
        shape = f"round,pad=0,rounding_size={9 if caption else 1}"
        (x, y), (width, height) = centre, size
        corner = (x - width / 2, y - height / 2)
        style = {"fc": mark.fill, "ec": mark.ink, "ls": _DASHED if mark.inferred else "-"}
        boxes.append(FancyBboxPatch(corner, width, height, shape, **style))  # type: ignore[arg-type]
        if caption:
            axes.text(x, y, caption, ha="center", va="center_baseline", color=mark.ink)
        if mark.merge:
            _draw_number(axes, mark, centre + (size / 2 - (3, 0)) * bool(caption), bool(caption))
    axes.add_collection(PatchCollection(boxes, match_original=True, zorder=2))


def _draw_number(axes: Axes, mark: _Mark, centre: Floats, as_badge: bool) -> None:
    badge = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": mark.ink, "lw": 0.6}
    style = {"ha": "center", "va": "center_baseline", "bbox": badge if as_badge else None}
    axes.text(centre[0], centre[1], str(mark.merge), size=7.5, **style)  # type: ignore[arg-type]


def _draw_legend(axes: Axes, x: float, y: float) -> None:
    captions = ["kept", "merged", "deleted", ""]
    sizes = np.array([(44, 20), (60, 20), (60, 20), (13, 13)], float)
    centres = np.array([(x + shift, y) for shift in (-130, -66, 8, 70)])
    marks = [_Mark(), _Mark(merge=1), _Mark(deleted=True), _Mark()]
    _draw_vertices(axes, captions, sizes, centres, marks)
    axes.text(x + 82, y, "reaction", va="center_baseline")
