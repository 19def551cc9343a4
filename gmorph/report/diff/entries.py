"""The changes gathered by the thing that changed, as the terminal and the page both list them."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from gmorph.alignment.changes.result import Change, Diff, Vertices
from gmorph.alignment.changes.words import Words, titled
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
_REGROUPINGS = ("merged", "split", "regrouped")
STATUSES = ("added", "removed", *_REGROUPINGS, "changed", "renamed")

_IN_NETWORK = ("species", "reaction", "vertex", "arc")
_LONG_KINDS = ("rate law", "formula", "stoichiometry formula", "gene rule")
_OF_EQUATION = ("gained", "lost", "role", "replaced", "stoichiometry", "reversibility", "direction")
_WORD = re.compile(r"\s*(?:\[[^\]]*\]|[\w.]+|\S)")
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
    if kinds.isdisjoint(("added", "removed", *_REGROUPINGS, *_OF_EQUATION, "compartment")):
        return "The networks are the same."
    return f"The networks are {min(round(100 * diff.similarity), 99)}% alike."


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
    title, lines = first.title, []
    if first.kind == "renamed" and (titles := _titles(diff, first)):
        title, changes = " → ".join(titles), changes[1:]
    edits = [change.detail for change in changes if change.kind in _OF_EQUATION]
    if edits:
        lines += [Line("", [", ".join(edits)]), *_versions(*_equations(diff, first))]
    lines += [
        line for change in changes if change.kind not in _OF_EQUATION for line in _lines(change)
    ]
    if first.subject == "reaction" and status in _REGROUPINGS:
        lines += _each_equation(diff, first)
    if first.subject in ("species", "vertex") and first.a != first.b:
        pairs = ((v, x) for v in first.a for x in first.b)
        why = dict.fromkeys(phrase for pair in pairs for phrase in diff.evidence.get(pair, ()))
        lines += [Line("?", [f"paired by {', '.join(why)}"])] if why else []
    return Entry(first.subject, status, first.a, first.b, title, lines)


def _titles(diff: Diff, renaming: Change) -> list[str]:
    """The old title and the new, if they tell the whole renaming."""
    sides = renaming.before, renaming.after
    titles = [
        network.derived(Words).title(side["id"])
        if renaming.subject != "compartment" and side["id"] in network.graph
        else titled(side["id"], side["name"], str(side["id"]))
        for network, side in zip(diff.networks, sides, strict=True)
    ]
    return titles if titles[0] != titles[1] else []


def _lines(change: Change) -> list[Line]:
    if change.kind in _LONG_KINDS and change.before != change.after:
        heading = [] if change.kind == "formula" else [Line("", [change.kind])]
        return heading + _versions(change.before, change.after, change.translated)
    return [Line("", [change.detail])] if change.detail else []


def _equations(diff: Diff, change: Change) -> tuple[str, str]:
    a, b = diff.networks
    return (
        a.derived(Words).equation(a.reaction_of[change.a[0]]),
        b.derived(Words).equation(b.reaction_of[change.b[0]]),
    )


def _each_equation(diff: Diff, change: Change) -> Iterator[Line]:
    for sign, network, vertices in zip("-+", diff.networks, (change.a, change.b), strict=True):
        words = network.derived(Words)
        for vertex in vertices:
            equation = words.equation(network.reaction_of[vertex])
            yield Line(sign, [f"{words.title(vertex)}: {equation}"])


def _versions(before: str | None, after: str | None, translated: str | None = None) -> list[Line]:
    """Both texts. Unless most words differ, those that do after translation are marked."""
    whole = [Line(sign, [text]) for sign, text in (("-", before), ("+", after)) if text]
    if not translated:
        return whole
    ours, theirs, compared = (_WORD.findall(text or "") for text in (before, after, translated))
    if len(ours) != len(compared) or max(len(ours), len(theirs)) > _MOST_WORDS_TO_MARK:
        return whole
    matcher = SequenceMatcher(None, *([w.strip() for w in x] for x in (compared, theirs)), False)
    if matcher.ratio() < 0.6:
        return whole
    parts: tuple[list[str], list[str]] = [""], [""]
    for tag, *ends in matcher.get_opcodes():
        for side, words in enumerate((ours, theirs)):
            text = "".join(words[ends[2 * side] : ends[2 * side + 1]])
            if tag == "equal":
                parts[side][-1] += text
            elif text:
                marked = text.lstrip()
                parts[side][-1] += text.removesuffix(marked)
                parts[side].extend((marked, ""))
    return [Line("-", parts[0]), Line("+", parts[1])]
