"""The changes gathered by the thing that changed, as the terminal and the page both list them."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from gmorph.alignment.changes.result import Change, Diff, Vertices
from gmorph.alignment.changes.words import Words
from gmorph.alignment.network import Network
from gmorph.report.text import counted

HEADINGS = {
    "model": "Model",
    "compartment": "Compartments",
    "species": "Species",
    "vertex": "Vertices",
    "reaction": "Reactions",
    "arc": "Arcs",
    "rule": "Rules",
    "initial assignment": "Initial assignments",
    "event": "Events",
    "constraint": "Constraints",
    "parameter": "Parameters",
}
STATUSES = ("added", "removed", "merged", "split", "regrouped", "changed", "renamed")

_LONG_KINDS = ("rate law", "formula", "stoichiometry formula", "gene rule")
_OF_EQUATION = ("gained", "lost", "role", "replaced", "stoichiometry", "reversibility", "direction")
_WORD = re.compile(r"\[[^\]]*\]|[\w.]+|\s+|.")
_MOST_WORDS_TO_MARK = 600


class Line(NamedTuple):
    """`sign` is "-" for a's version, "+" for b's, "?" for evidence, and otherwise empty.

    Every second of the `parts` of the text is what the other version lacks.
    """

    sign: str
    parts: list[str]


class Entry(NamedTuple):
    subject: str
    status: str
    a: Vertices
    b: Vertices
    title: str
    lines: list[Line]


def entries(diff: Diff) -> list[Entry]:
    """By subject, then by status, then in the models' order."""
    things: dict[object, list[Change]] = {}
    for change in diff.changes:
        is_anonymous = not change.a and not change.b and change.subject != "model"
        key = len(things) if is_anonymous else (change.subject, change.a, change.b)
        things.setdefault(key, []).append(change)
    subjects = list(HEADINGS)
    found = (_entry(diff, changes) for changes in things.values())
    return sorted(found, key=lambda e: (subjects.index(e.subject), STATUSES.index(e.status)))


def tally(diff: Diff, found: list[Entry]) -> dict[str, dict[str, int]]:
    """For each subject, how many things have each status. A merge counts once."""
    counts: dict[str, dict[str, int]] = {}
    for entry in found:
        counts.setdefault(entry.subject, Counter())[entry.status] += 1
    a, b = diff.networks
    things = {"vertex": set(a.graph)}
    if a.is_model and b.is_model:
        things = {"species": set(a.species), "reaction": {r.vertex for r in a.reactions}}
    for subject, ours in things.items():
        if unchanged := ours.difference(*(entry.a for entry in found if entry.subject == subject)):
            counts.setdefault(subject, {})["unchanged"] = len(unchanged)
    return {subject: dict(counts[subject]) for subject in HEADINGS if subject in counts}


def verdict(diff: Diff) -> str:
    if not diff.changes:
        return "No change."
    if not diff.pairs:
        return "No species or reaction is in both."
    if diff.reduction:
        large, small = "AB" if diff.reduction == "a to b" else "BA"
        merges = len(diff.pairs) > min(len(network.graph) for network in diff.networks)
        steps = ["deleting"] * bool(diff.only_a or diff.only_b) + ["merging"] * merges
        how = " and ".join(steps)
        return f"{small} is a pure reduction of {large}: {how} alone gives its network."
    kinds = {change.kind for change in diff.changes if change.subject in _IN_NETWORK}
    if kinds.isdisjoint((*STATUSES[:5], *_OF_EQUATION, "compartment")):
        return "The networks are the same."
    return f"The networks are {min(round(100 * diff.similarity), 99)}% alike."


_IN_NETWORK = ("species", "reaction", "vertex", "arc")


def remarks(diff: Diff) -> Iterator[str]:
    if diff.timed_out:
        yield "Time ran out, so some of what is shown as removed and added may be the same."
    if any(data.get("inferred") for n in diff.networks for data in n.graph.nodes.values()):
        yield "A reaction marked [inferred] is not in the file: it stands for a term of rate rules."
    if count := len(diff.renamed_parameters):
        yield f"Not counted as a change: the new id of {counted(count, 'parameter')}."
    if diff.compared_quantities:
        yield "Not compared: notes, annotations, SBO terms, and SBML packages but comp and fbc."
    else:
        yield "Only the networks were compared: no rate laws, rules, events or values."


def size_in_words(network: Network) -> str:
    if not network.is_model:
        return f"{counted(len(network.graph), 'node')}, {counted(len(network.graph.edges), 'arc')}"
    return f"{len(network.species):,} species, {counted(len(network.reactions), 'reaction')}"


def _entry(diff: Diff, changes: list[Change]) -> Entry:
    first = changes[0]
    status = first.kind if len(changes) == 1 and first.kind in STATUSES else "changed"
    lines = [line for change in changes for line in _lines(change)]
    if first.subject == "reaction" and first.a and first.b:
        lines = _with_equations(diff, changes, lines)
    is_doubtful = any(change.kind in ("renamed", "merged", "split") for change in changes)
    if first.subject in ("species", "vertex") and is_doubtful:
        pairs = ((v, x) for v in first.a for x in first.b)
        why = dict.fromkeys(phrase for pair in pairs for phrase in diff.evidence.get(pair, ()))
        lines += [Line("?", [f"paired by: {', '.join(why)}"])] if why else []
    return Entry(first.subject, status, first.a, first.b, first.title, lines)


def _lines(change: Change) -> list[Line]:
    if change.kind in _LONG_KINDS and change.before != change.after:
        heading = [] if change.kind == "formula" else [Line("", [change.kind])]
        return heading + _versions(change.before, change.after)
    return [Line("", [change.detail])] if change.detail else []


def _with_equations(diff: Diff, changes: list[Change], lines: list[Line]) -> list[Line]:
    first = changes[0]
    sides = []
    for network, vertices in zip(diff.networks, (first.a, first.b), strict=True):
        if vertices[0] not in network.reaction_of:
            return lines
        words = network.derived(Words)
        sides.append({words.labels[v]: words.equation(network.reaction_of[v]) for v in vertices})
    if len(first.a) + len(first.b) > 2:
        return lines + [
            Line(sign, [f"{label}: {equation}"])
            for sign, equations in zip("-+", sides, strict=True)
            for label, equation in equations.items()
        ]
    # The changes to the network come first, and each takes one line.
    count = sum(change.kind in ("renamed", *_OF_EQUATION) for change in changes)
    if any(change.kind in _OF_EQUATION for change in changes):
        return [*lines[:count], *_versions(*sides[0].values(), *sides[1].values()), *lines[count:]]
    return lines


def _versions(before: str | None, after: str | None) -> list[Line]:
    """Both texts, with the words that differ marked, unless most do."""
    whole = [Line(sign, [text]) for sign, text in (("-", before), ("+", after)) if text]
    words = _WORD.findall(before or ""), _WORD.findall(after or "")
    if not all(words) or max(map(len, words)) > _MOST_WORDS_TO_MARK:
        return whole
    matcher = SequenceMatcher(str.isspace, *words, autojunk=False)
    if matcher.ratio() < 0.6:
        return whole
    parts: tuple[list[str], list[str]] = [""], [""]
    for tag, *ends in matcher.get_opcodes():
        for side in (0, 1):
            text = "".join(words[side][ends[2 * side] : ends[2 * side + 1]])
            if tag == "equal":
                parts[side][-1] += text
            elif text:
                parts[side].extend((text, ""))
    return [Line("-", parts[0]), Line("+", parts[1])]
