"""The clustered heatmap: best known distances, and beside them how far from proved they are."""

import warnings
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gmorph.distances.common import normalised
from gmorph.files.atomic import replacing
from gmorph.files.wording import legible
from gmorph.report.clustered import Clustered, clustered
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.results import Results

_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "gmorph",
}
_MOST_NAMED = 250
_MOST_IN_DETAIL = 60
_LONGEST_NAME = 32


def write_heatmap(results: Results, svg: Path) -> None:
    shown = clustered(results, DistanceMatrix(results))
    draw_heatmap(shown, results.names, results.settings["metric"], svg)


def draw_heatmap(shown: Clustered, names: list[str], metric: str, path: Path) -> None:
    count, cells = len(shown.models), np.ix_(shown.order, shown.order)
    side = np.clip(0.1 * count, 5, 16) if count <= _MOST_NAMED else 10
    upper = normalised(shown.upper, shown.total_order)
    gap, exact = upper - normalised(shown.lower, shown.total_order), shown.lower == shown.upper
    sample = f", in a sample of {count:,} of {len(names):,} models" * (count < len(names))
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        # Positions are in units of one panel; the saved picture grows to hold all of them.
        figure = Figure((side, side))
        tree, left = figure.add_axes((-0.21, 0, 0.2, 1)), figure.add_axes((0, 0, 1, 1))
        right = figure.add_axes((1.07, 0, 1, 1))
        _draw_tree(tree, shown)
        _draw_panel(left, upper[cells], "viridis_r", 1, f"Best known normalised d_{metric}{sample}")
        share = f"{np.triu(exact, 1).sum():,} of {count * (count - 1) // 2:,} pairs"
        title = f"Gap to the lower bound (white: exact, {share})"
        gaps = np.ma.masked_where(exact, gap)[cells]
        _draw_panel(right, gaps, "autumn_r", max(gap.max(), 0.1), title)
        if count <= _MOST_IN_DETAIL and not exact.all():
            left.plot(*np.nonzero(~exact[cells]), "o", ms=3, mfc="white", mec="black", mew=0.5)
            left.title.set_text(f"{left.get_title()} (dot: not proved exact)")
        if count <= _MOST_NAMED:
            labels = [_shortened(names[model]) for model in shown.models[shown.order]]
            size = min(9, 60 * side / count)
            right.yaxis.tick_right()
            right.set_yticks(range(count), labels, size=size)
            # Text is slow to draw, and the columns are in the order of the rows.
            for panel in (left, right) if count <= _MOST_IN_DETAIL else ():
                panel.set_xticks(range(count), labels, size=size, rotation=90)
        with replacing(path) as temporary:
            figure.savefig(temporary, bbox_inches="tight", metadata={"Date": None})


def _draw_panel(axes: Axes, values: np.ndarray, colours: str, top: float, title: str) -> None:
    image = axes.imshow(values, colours, vmin=0, vmax=top, interpolation="none", aspect="auto")
    axes.set(xticks=[], yticks=[])
    axes.tick_params(length=0)
    scale = axes.inset_axes((0, 1.015, 1, 0.02))
    axes.figure.colorbar(image, scale, location="top").ax.tick_params(labelsize=8)
    axes.set_title(title, size=10, y=1.035, pad=24)


def _draw_tree(axes: Axes, shown: Clustered) -> None:
    """SciPy's own dendrogram recurses, and so fails on the deep tree of many equal models."""
    rows = np.argsort(shown.order).tolist()
    heights, lines = [0.0] * len(rows), []
    for first, second, height, _ in shown.linkage:
        a, b = int(first), int(second)
        lines.append(
            [(heights[a], rows[a]), (height, rows[a]), (height, rows[b]), (heights[b], rows[b])]
        )
        rows.append((rows[a] + rows[b]) / 2)
        heights.append(height)
    axes.add_collection(LineCollection(lines, colors="0.3", linewidths=0.7))
    axes.set(xlim=(1.02 * max(heights) or 1, 0), ylim=(len(shown.order) - 0.5, -0.5))
    axes.set_axis_off()


def _shortened(name: str) -> str:
    printable = legible(name, " ")
    return printable if len(name) <= _LONGEST_NAME else "…" + printable[1 - _LONGEST_NAME :]
