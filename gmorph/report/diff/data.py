"""What diff.js is given: each model once, and for each pair only what the models do not tell.

Vertices are numbered in the order of their graph.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from gmorph.alignment.changes.result import Diff, Vertices
from gmorph.alignment.changes.words import Words
from gmorph.alignment.network import Network, Side, as_network
from gmorph.report.diff.entries import EVIDENCE, Entry, entries
from gmorph.report.diff.summary import remarks, tally, verdict

_OF_VERTICES = ("species", "reactions", "vertices")


def model_data(model: nx.Graph | Network) -> dict[str, Any]:
    """The backward vertex of a reaction has no label. A title is empty if it is just the label.

    A reaction is [vertex, backward vertex or -1, reactants, products, modifiers], and a reactant or
    product is [species, stoichiometry].
    """
    network = as_network(model)
    words, number = network.derived(Words), _numbers(network)

    def side(amounts: Side) -> list[list[Any]]:
        return [[number[species], amount] for species, amount in amounts.items()]

    labels = {vertex: words.labels.get(vertex, "") for vertex in network.graph}
    titles = (words.title(v) if v in words.labels else "" for v in labels)
    return {
        "labels": list(labels.values()),
        "titles": [
            t if t != label else "" for t, label in zip(titles, labels.values(), strict=True)
        ],
        "places": [words.compartment(v) for v in labels] if words.has_compartments else [],
        "reactions": [
            [
                number[reaction.vertex],
                -1 if reaction.backward is None else number[reaction.backward],
                side(reaction.reactants),
                side(reaction.products),
                [number[species] for species in reaction.modifiers],
            ]
            for reaction in network.reactions
        ],
        "arcs": None
        if network.is_model
        else [[number[u], number[v]] for u, v in network.graph.edges],
    }


def aligned_data(
    pairs: Iterable[Sequence[int]], evidence: Iterable[Sequence[str]], remarks: Iterable[str] = ()
) -> dict[str, Any]:
    """A bare alignment, of which the page lists the changes that it can see in the networks."""
    phrases: dict[str, int] = {}
    return {
        "pairs": [[int(v), int(x)] for v, x in pairs],
        "evidence": [phrases.setdefault(", ".join(why), len(phrases)) for why in evidence],
        "phrases": list(phrases),
        "remarks": list(remarks),
    }


def pair_data(diff: Diff, most_rows: int | None = None) -> dict[str, Any]:
    """A row is [section, status, a vertex of a or -1, a vertex of b or -1, title, lines].

    With `most_rows`, species and reactions that were only added or removed are left to the page.
    """
    numbers = ours, theirs = tuple(map(_numbers, diff.networks))
    found = entries(diff)
    rows = []
    for entry in found:
        v, x = map(_vertex, (entry, entry), (entry.a, entry.b), numbers)
        is_spelled = entry.status in ("added", "removed") and entry.section in _OF_VERTICES
        if most_rows is None or not is_spelled or v == x == -1:
            lines = [line for line in entry.lines if not line.parts[0].startswith(EVIDENCE)]
            rows.append([entry.section, entry.status, v, x, entry.title, lines])
    notes = list(remarks(diff))
    if most_rows is not None and len(rows) > most_rows:
        notes.insert(0, f"{len(rows) - most_rows:,} entries are shortened or left out.")
    pairs = ((ours[v], theirs[x]) for v, x in diff.pairs)
    return aligned_data(pairs, (diff.evidence.get(pair, ()) for pair in diff.pairs), notes) | {
        "verdict": verdict(diff, found),
        "tally": [[count.section, count.status, count.words] for count in tally(diff, found)],
        "rows": rows[:most_rows],
    }


def _vertex(entry: Entry, ids: Vertices, numbers: dict[Any, int]) -> int:
    """The row of a local parameter belongs to its reaction."""
    if entry.section == "parameters" and ids:
        return numbers.get(str(ids[0]).partition(".")[0], -1)
    is_elsewhere = not ids or entry.section in ("compartments", "events", "arcs")
    return -1 if is_elsewhere else numbers.get(ids[0], -1)


def _numbers(network: Network) -> dict[Any, int]:
    return {vertex: number for number, vertex in enumerate(network.graph)}
