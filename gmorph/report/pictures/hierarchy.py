"""The Hasse diagram of a run, as hierarchy.graphml, hierarchy.dot and hierarchy.svg."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import networkx as nx
import numpy as np

from gmorph.files.atomic import replacing
from gmorph.report import scale
from gmorph.report.pictures import palette
from gmorph.report.pictures.diagram import Box, Diagram, Indices, diagram_of
from gmorph.report.pictures.graphml import graphml_lines
from gmorph.report.pictures.graphviz import quoted, render
from gmorph.report.text import counted, one_line
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results

# Beyond these, a layered drawing takes long to make and cannot be read.
_MOST_ARROWS = 150
_MOST_UNDECIDED_ARROWS = 20
_MOST_NAMES = 4
_LONGEST_LINE = 44


def write_hierarchy(results: Results, graphml: Path, dot: Path, svg: Path) -> None:
    diagram = diagram_of(results, Evidence(results).ranking)
    _write(graphml, graphml_lines(diagram))
    everything = list(range(len(diagram.boxes))), np.arange(len(diagram.arrows))
    _write(dot, dot_lines(diagram, *everything))
    _write(svg, [to_svg(diagram)])


def to_svg(diagram: Diagram) -> str:
    """All boxes with their best arrows; of a large run, only the best arrows and their boxes."""
    arrows = np.arange(len(diagram.arrows))
    if len(arrows) > _MOST_ARROWS:
        arrows = _best_forest(diagram)
    drawn = nx.Graph()
    if len(diagram.boxes) <= scale.MOST_MODELS_SHOWN_WHOLE:
        drawn.add_nodes_from(range(len(diagram.boxes)))
    else:
        arrows = arrows[:_MOST_ARROWS]
    drawn.add_edges_from(diagram.arrows[arrows].tolist())
    # Graphviz stacks unconnected parts from the bottom up.
    parts = sorted(nx.connected_components(drawn), key=len)
    boxes = [box for part in parts for box in sorted(part)]
    return render("".join(dot_lines(diagram, boxes, arrows)), "dot", "svg")


def _best_forest(diagram: Diagram) -> Indices:
    """The best arrow into each class, and the best out of each that is then alone; best first."""
    orders = np.array([box.species + box.reactions for box in diagram.boxes])[diagram.arrows]
    survival, scores = orders[:, 1] / orders[:, 0], np.nan_to_num(diagram.scores)
    best_first = np.lexsort((-survival, -scores, ~diagram.strong))
    sources, targets = diagram.arrows[best_first].T
    into, out_of = (np.unique(ends, return_index=True)[1] for ends in (targets, sources))
    alone = ~np.isin(sources[out_of], [sources[into], targets[into]])
    return best_first[np.union1d(into, out_of[alone])]


def dot_lines(diagram: Diagram, boxes: list[int], arrows: Indices) -> Iterator[str]:
    """Some of the boxes and arrows, and a caption that owns up to all that is left out."""
    count, open_pairs = len(diagram.boxes), diagram.undecided_pairs_by_box()
    undecided = int(open_pairs.sum()) // 2
    dashed = undecided <= _MOST_UNDECIDED_ARROWS and len(boxes) == count
    hidden = np.bincount(np.delete(diagram.arrows, arrows, axis=0).ravel(), minlength=count)
    caption = _caption(diagram, len(boxes), len(arrows), undecided, dashed)
    yield (
        "digraph hierarchy {\n"
        f'  graph [rankdir=LR, nodesep=0.14, ranksep=0.55, pad=0.3, fontname="Helvetica", '
        f'labelloc=t, labeljust=l, label="{caption}"]\n'
        f'  node [shape=box, style="rounded,filled", fillcolor="#f1f6fb", color="{palette.ARC}", '
        f'fontname="Helvetica", fontsize=10, fontcolor="{palette.INK}"]\n'
        f'  edge [color="{palette.DELETED_INK}", arrowsize=0.7]\n'
    )
    ids = {box: quoted(diagram.boxes[box].name) for box in boxes}
    for box in boxes:
        label = _label(diagram.boxes[box], int(hidden[box]), int(open_pairs[box]))
        outline = f', color="{palette.UNDECIDED}"' if open_pairs[box] else ""
        yield f"  {ids[box]} [label={quoted(label)}{outline}]\n"
    bold = f' [color="{palette.INK}", penwidth=2]'
    for source, target, _, strong in diagram.rows(arrows):
        yield f"  {ids[source]} -> {ids[target]}{bold * strong}\n"
    unsure = f'[style=dashed, color="{palette.UNDECIDED}", label="?", constraint=false]'
    for source in np.flatnonzero(open_pairs).tolist() if dashed else ():
        for target in diagram.undecided_targets(source).tolist():
            yield f"  {ids[source]} -> {ids[target]} {unsure}\n"
    yield "}\n"


def _label(box: Box, hidden: int, open_pairs: int) -> str:
    lines = [box.title] if box.title not in ("", box.name) else []
    lines += box.models[:_MOST_NAMES]
    if len(box.models) > _MOST_NAMES:
        lines.append(f"and {len(box.models) - _MOST_NAMES} more")
    lines.append(f"{box.species:,} species, {counted(box.reactions, 'reaction')}")
    if box.inferred:
        share = f" in {len(box.inferred)} of {len(box.models)}" * (len(box.models) > 1)
        lines.append(f"inferred from rate rules{share}")
    missing = [counted(hidden, "more arrow")] * bool(hidden)
    missing += [counted(open_pairs, "undecided pair")] * bool(open_pairs)
    return "\n".join(one_line(line, _LONGEST_LINE) for line in [*lines, ", ".join(missing)] if line)


def _caption(diagram: Diagram, boxes: int, arrows: int, undecided: int, dashed: bool) -> str:
    lines = [
        "An arrow leads from a detailed model to a model that it reduces to directly "
        f"({diagram.relation.upper()}).",
        "Bold arrows have strong evidence. Models with the same graph share a box.",
    ]
    if unsure := len(diagram.may_be_strong):
        lines.append(
            f"{counted(unsure, 'other arrow')} may be strong: the run had too little time to tell."
        )
    if not diagram.transitive:
        lines.append("The run has constraints, so a path of arrows need not be a reduction.")
    share = f"{arrows:,} of {len(diagram.arrows):,}"
    elsewhere = "hierarchy.graphml and hierarchy.dot have them all."
    if boxes < len(diagram.boxes):
        lines.append(
            f"This is a summary: the best {share} arrows, and {boxes:,} of "
            f"{len(diagram.boxes):,} boxes. {elsewhere}"
        )
    elif arrows < len(diagram.arrows):
        lines.append(f"Only the best arrows of each box are drawn: {share}. {elsewhere}")
    if not undecided:
        lines.append("Every pair is decided.")
    else:
        listed = "counted in the orange boxes, listed in hierarchy.graphml"
        shown = "drawn dashed" if dashed else listed
        lines.append(f"{counted(undecided, 'undecided pair')} of boxes may hide arrows: {shown}.")
    return "".join(line + r"\l" for line in [*lines, " "])


def _write(path: Path, lines: Iterable[str]) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(lines)
