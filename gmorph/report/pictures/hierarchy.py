"""The Hasse diagram of a run, as hierarchy.graphml, hierarchy.dot and hierarchy.svg."""

import json
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np

from gmorph.files.atomic import replacing, write_text
from gmorph.report.pictures import palette
from gmorph.report.pictures.graphviz import quoted, render
from gmorph.report.text import counted, one_line, xml_safe
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import UNKNOWN, Results

FORMAT_VERSION = 1

# Beyond these, a layered drawing takes long to make and cannot be read.
_MOST_ARROWS = 150
_MOST_UNDECIDED_ARROWS = 20
_MOST_NAMES = 4
_LONGEST_LINE = 44

Pair = tuple[str, str]


def write_hierarchy(results: Results, graphml: Path, dot: Path, svg: Path) -> None:
    hierarchy = hierarchy_graph(results, Evidence(results))
    with replacing(graphml) as temporary:
        nx.write_graphml_xml(hierarchy, temporary, named_key_ids=True)
    write_text(dot, to_dot(hierarchy, list(hierarchy.edges)))
    write_text(svg, to_svg(hierarchy))


def hierarchy_graph(results: Results, evidence: Evidence) -> nx.DiGraph:
    """A vertex for each class, named after its first model, and an arc for each cover."""
    names = [xml_safe(members[0]) for members in results.classes]
    undecided = results.class_status == UNKNOWN
    hierarchy = nx.DiGraph(
        format_version=FORMAT_VERSION,
        relation=results.relation,
        transitive=results.transitive,
        undecided_pairs=int(undecided.sum()),
    )
    for name, members, open_targets in zip(names, results.classes, undecided, strict=True):
        model = results.models[results.index(members[0])]
        hierarchy.add_node(
            name,
            name=xml_safe(model.title),
            models=_listed(members),
            species=model.species,
            reactions=model.reactions,
            undecided_targets=_listed([names[target] for target in np.flatnonzero(open_targets)]),
        )
    ranking = evidence.ranking
    classes = results.class_of[ranking["source"]], results.class_of[ranking["target"]]
    scores, strong = np.zeros(undecided.shape), np.zeros_like(undecided)
    np.maximum.at(scores, classes, ranking["score"])
    np.logical_or.at(strong, classes, ranking["strong"])
    for source, target in results.hasse.edges:
        score, is_strong = round(float(scores[source, target]), 3), bool(strong[source, target])
        hierarchy.add_edge(names[source], names[target], score=score, strong=is_strong)
    return hierarchy


def to_svg(hierarchy: nx.DiGraph) -> str:
    small = hierarchy.number_of_edges() <= _MOST_ARROWS
    arrows = list(hierarchy.edges) if small else _best_forest(hierarchy)
    return render(to_dot(hierarchy, arrows), "dot", "svg")


def _best_forest(hierarchy: nx.DiGraph) -> list[Pair]:
    """The best arrow into each class, and the best out of each class that is then left alone."""
    facts = hierarchy.edges
    best_last = sorted(facts, key=lambda arrow: (facts[arrow]["strong"], facts[arrow]["score"]))
    into = {target: (source, target) for source, target in best_last}
    linked = {name for arrow in into.values() for name in arrow}
    out_of = {source: (source, target) for source, target in best_last if source not in linked}
    return [*into.values(), *out_of.values()]


def to_dot(hierarchy: nx.DiGraph, arrows: list[Pair]) -> str:
    """The diagram with the given arrows, and a caption that owns up to all that it lacks."""
    undecided = [
        (source, target)
        for source, targets in hierarchy.nodes(data="undecided_targets")
        for target in json.loads(targets)
    ]
    dashed = undecided if len(undecided) <= _MOST_UNDECIDED_ARROWS else []
    open_pairs = Counter(name for pair in undecided for name in pair)
    hidden = Counter(name for pair in hierarchy.edges - set(arrows) for name in pair)
    caption = _caption(hierarchy, len(arrows), len(undecided), bool(dashed))
    lines = [
        "digraph hierarchy {",
        f'graph [rankdir=LR, nodesep=0.14, ranksep=0.55, pad=0.3, fontname="Helvetica", '
        f'labelloc=t, labeljust=l, label="{caption}"]',
        f'node [shape=box, style="rounded,filled", fillcolor="#f1f6fb", color="{palette.ARC}", '
        f'fontname="Helvetica", fontsize=10, fontcolor="{palette.INK}"]',
        f'edge [color="{palette.DELETED_INK}", arrowsize=0.7]',
    ]
    for name in _largest_part_last(hierarchy, arrows):
        label = _label(hierarchy.nodes[name], hidden[name], open_pairs[name])
        outline = f', color="{palette.UNDECIDED}"' if open_pairs[name] else ""
        lines.append(f"{quoted(name)} [label={quoted(label)}{outline}]")
    bold = f' [color="{palette.INK}", penwidth=2]'
    lines += [_arrow(pair) + bold * hierarchy.edges[pair]["strong"] for pair in arrows]
    unsure = f' [style=dashed, color="{palette.UNDECIDED}", label="?", constraint=false]'
    lines += [_arrow(pair) + unsure for pair in dashed]
    return "\n  ".join(lines) + "\n}\n"


def _largest_part_last(hierarchy: nx.DiGraph, arrows: list[Pair]) -> list[str]:
    """Graphviz stacks unconnected parts from the bottom up."""
    drawn = nx.Graph(arrows)
    drawn.add_nodes_from(hierarchy)
    parts = sorted(nx.connected_components(drawn), key=len)
    return [name for part in parts for name in sorted(part)]


def _listed(names: list[str]) -> str:
    return json.dumps([xml_safe(name) for name in names], ensure_ascii=False)


def _arrow(pair: Pair) -> str:
    return " -> ".join(map(quoted, pair))


def _label(facts: dict, hidden: int, open_pairs: int) -> str:
    members = json.loads(facts["models"])
    lines = [facts["name"]] if facts["name"] not in ("", members[0]) else []
    lines += members[:_MOST_NAMES]
    if len(members) > _MOST_NAMES:
        lines.append(f"and {len(members) - _MOST_NAMES} more")
    lines.append(f"{facts['species']:,} species, {counted(facts['reactions'], 'reaction')}")
    missing = [counted(hidden, "more arrow")] * bool(hidden)
    missing += [counted(open_pairs, "undecided pair")] * bool(open_pairs)
    return "\n".join(one_line(line, _LONGEST_LINE) for line in [*lines, ", ".join(missing)] if line)


def _caption(hierarchy: nx.DiGraph, drawn: int, undecided: int, dashed: bool) -> str:
    lines = [
        "An arrow leads from a detailed model to a model that it reduces to directly "
        f"({hierarchy.graph['relation'].upper()}).",
        "Bold arrows have strong evidence. Models with the same graph share a box.",
    ]
    if not hierarchy.graph["transitive"]:
        lines.append("The run has constraints, so a path of arrows need not be a reduction.")
    if drawn < hierarchy.number_of_edges():
        lines.append(
            f"Only the best arrows of each box are drawn: {drawn:,} of "
            f"{hierarchy.number_of_edges():,}. hierarchy.graphml and hierarchy.dot have them all."
        )
    if not undecided:
        lines.append("Every pair is decided.")
    else:
        shown = "drawn dashed" if dashed else "counted in the orange boxes, listed in pairs.tsv"
        lines.append(f"{counted(undecided, 'undecided pair')} of boxes may hide arrows: {shown}.")
    return "".join(line + r"\l" for line in [*lines, " "])
