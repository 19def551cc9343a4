"""What comes before the list of changes, and after it."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import networkx as nx

from gmorph.alignment.changes.result import Diff
from gmorph.alignment.network import Network
from gmorph.report.diff.entries import NETWORK_SECTIONS, REGROUPINGS, SECTIONS, Entry
from gmorph.report.text import counted


class Count(NamedTuple):
    section: str
    status: str
    entries: int
    words: str


def tally(diff: Diff, found: list[Entry]) -> list[Count]:
    """The entries of each section and status, and the species and reactions that have none."""
    counts = []
    for (section, status), group in groupby(found, lambda entry: (entry.section, entry.status)):
        alike = list(group)
        words = f"{len(alike):,} {'changed' if section == 'names' else status}"
        if status in REGROUPINGS:
            before, after = sum(len(e.a) for e in alike), sum(len(e.b) for e in alike)
            words = f"{before:,} {status} into {after:,}"
        counts.append(Count(section, status, len(alike), words))
    a, b = diff.networks
    things = {"vertices": set(a.graph)}
    if a.is_model and b.is_model:
        things = {"species": set(a.species), "reactions": {r.vertex for r in a.reactions}}
    for section, ours in things.items():
        if same := len(ours.difference(*(e.a for e in found if e.section == section))):
            counts.append(Count(section, "unchanged", same, f"{same:,} the same"))
    return sorted(counts, key=lambda count: SECTIONS.index(count.section))


def verdict(diff: Diff, found: list[Entry]) -> str:
    if not diff.changes:
        return "No change."
    if not diff.pairs:
        return "No species or reaction is in both."
    if diff.reduction:
        large, small = ("A", "B") if diff.reduction == "a to b" else ("B", "A")
        kinds = {change.kind for change in diff.changes}
        if beyond := [kind for kind in ("stoichiometry", "compartment") if kind in kinds]:
            return f"{small} is a reduction of {large}, apart from {' and '.join(beyond)} changes."
        merges = len(diff.pairs) > min(len(network.graph) for network in diff.networks)
        how = " and ".join(["deleting"] * bool(diff.only_a or diff.only_b) + ["merging"] * merges)
        return f"{small} is a pure reduction of {large}: {how} alone gives its network."
    if not any(_alters_network(diff, entry) for entry in found):
        return "The network is the same."
    for side, (large, small) in enumerate((("A", "B"), ("B", "A"))):
        if count := _modifiers_beyond_reduction(diff, side):
            return (
                f"{small} is a reduction of {large}, apart from {counted(count, 'added modifier')}."
            )
    if diff.similarity == 1:
        return "The networks have the same links, and differ in detail."
    return f"The networks are {min(round(100 * diff.similarity), 99)}% alike."


def remarks(diff: Diff) -> Iterator[str]:
    if diff.timed_out:
        yield "Time ran out, so some of what is shown as removed and added may be the same."
    if any(data.get("inferred") for n in diff.networks for data in n.graph.nodes.values()):
        yield "What is marked [inferred] is not in the file, but follows from its rate rules."
    if count := len(diff.renamed_parameters):
        yield f"Not counted as a change: another id for {counted(count, 'parameter')}."
    if diff.compared_quantities:
        yield "Not compared: notes, annotations, SBO terms, and packages other than comp and fbc."
    else:
        yield "Only the networks were compared: no rate laws, rules, events or values."


def size_in_words(network: Network) -> str:
    if not network.is_model:
        return f"{counted(len(network.graph), 'node')}, {counted(len(network.graph.edges), 'arc')}"
    return f"{len(network.species):,} species, {counted(len(network.reactions), 'reaction')}"


def file_counts(graph: nx.Graph) -> dict[str, int] | None:
    """A graph lacks the species in no reaction, and has two vertices for a reversible reaction."""
    if not (quantities := graph.graph.get("quantities")):
        return None
    inferred = {facts.get("reaction") for facts in graph.nodes.values() if facts.get("inferred")}
    reactions = quantities["reactions"].keys() - inferred
    return {"species": len(quantities["species"]), "reactions": len(reactions)}


def _modifiers_beyond_reduction(diff: Diff, side: int) -> int:
    """A lumped rate law often brings in the species that compete for its enzyme."""
    source, target = diff.networks[side], diff.networks[1 - side]
    image = {pair[side]: pair[1 - side] for pair in diff.pairs}
    is_onto = len(set(image.values())) == len(target.graph) < len(source.graph)
    if not is_onto or len(image) < len(diff.pairs):
        return 0
    kept = {(image[u], image[v]) for u, v in source.graph.edges if u in image and v in image}
    new = {
        (species, reaction.vertex): {
            a for v in reaction.vertices for a in ((species, v), (v, species))
        }
        for reaction in target.reactions
        for species in reaction.modifiers
        if (species, reaction.vertex) not in kept
    }
    arcs = set(target.graph.edges)
    return len(new) if kept <= arcs <= kept.union(*new.values()) else 0


def _alters_network(diff: Diff, entry: Entry) -> bool:
    if entry.section not in NETWORK_SECTIONS or entry.status == "renamed":
        return False
    a, b = diff.networks
    return any(v in a.graph for v in entry.a) or any(x in b.graph for x in entry.b)
