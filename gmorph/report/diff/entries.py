"""The changes in sections, with an entry for each thing, as the terminal and the page list them."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from gmorph.alignment.changes.quantities.ledger import Ledger
from gmorph.alignment.changes.result import Change, Diff, Vertices
from gmorph.alignment.changes.words import Words, titled
from gmorph.report.diff.marking import marked

NETWORK_SECTIONS = ("species", "vertices", "reactions", "arcs")
SECTIONS = (
    *("model", "compartments", *NETWORK_SECTIONS, "rate laws", "rules", "events", "parameters"),
    *("initial values", "flux bounds", "gene rules", "attributes", "names"),
)
REGROUPINGS = ("merged", "split", "regrouped")
STATUSES = ("added", "removed", *REGROUPINGS, "changed", "renamed")
EVIDENCE = "evidence: "

_LONGEST_LIST = 30
_OF_EQUATION = ("gained", "lost", "role", "replaced", "stoichiometry", "reversibility", "direction")
_SECTION_OF_SUBJECT = {
    "model": "model",
    "compartment": "compartments",
    "species": "species",
    "vertex": "vertices",
    "reaction": "reactions",
    "arc": "arcs",
    "rule": "rules",
    "constraint": "rules",
    "event": "events",
    "parameter": "parameters",
    "initial assignment": "initial values",
}
# The changes to a species or a reaction that leave the network as it is.
_SECTION_OF_KIND = {
    "rate law": "rate laws",
    "initial concentration": "initial values",
    "initial amount": "initial values",
    "lower flux bound": "flux bounds",
    "upper flux bound": "flux bounds",
    "gene rule": "gene rules",
}


class Line(NamedTuple):
    """`sign` is "-" for a's version, "+" for b's, "?" for a side remark, and otherwise empty.

    Every second of the `parts` of the text is what the other version lacks.
    """

    sign: str
    parts: list[str]


class Entry(NamedTuple):
    section: str
    status: str
    a: Vertices
    b: Vertices
    title: str
    lines: list[Line]


def entries(diff: Diff) -> list[Entry]:
    """By section, then by status, then in the models' order."""
    things: dict[tuple[str, object], list[Change]] = {}
    for change in diff.changes:
        is_anonymous = not change.a and not change.b and change.subject != "model"
        thing = len(things) if is_anonymous else (change.subject, change.a, change.b)
        things.setdefault((_section(diff, change), thing), []).append(change)
    found = (_entry(diff, section, changes) for (section, _), changes in things.items())
    return sorted(found, key=lambda e: (SECTIONS.index(e.section), STATUSES.index(e.status)))


def _section(diff: Diff, change: Change) -> str:
    section = _SECTION_OF_SUBJECT[change.subject]
    if change.kind == "renamed":
        # Equations cannot be read without knowing a new label. A new description can wait.
        ours, theirs = (network.derived(Words).labels for network in diff.networks)
        label = ours.get(change.a[0])
        return "names" if label and label == theirs.get(change.b[0]) else section
    if section in NETWORK_SECTIONS and change.kind not in (*STATUSES, *_OF_EQUATION, "compartment"):
        return _SECTION_OF_KIND.get(change.kind, "attributes")
    return section


def _entry(diff: Diff, section: str, changes: list[Change]) -> Entry:
    first = changes[0]
    status = first.kind if len(changes) == 1 and first.kind in STATUSES else "changed"
    title, lines = first.title, []
    if section == "names":
        title = diff.networks[0].derived(Words).labels[first.a[0]]
    elif first.kind == "renamed":
        title, changes = " → ".join(_titles(diff, first)), changes[1:]
    elif status in ("added", "removed") and first.detail.startswith(f"{title} = "):
        title, changes = first.detail, []
    elif status in REGROUPINGS:
        title, changes = f" {status} into ".join(_members(diff, first)), []
    if edits := [change.detail for change in changes if change.kind in _OF_EQUATION]:
        before, after = (
            _equation(diff, side, ids[0]) for side, ids in enumerate((first.a, first.b))
        )
        lines += [Line("", [", ".join(edits)]), Line("-", [before]), Line("+", [after])]
    lines += [line for c in changes if c.kind not in _OF_EQUATION for line in _lines(c)]
    if section == "reactions" and status in REGROUPINGS:
        lines += _each_reaction(diff, first)
    elif section == "reactions" and status == "added":
        lines += _rate(diff, 1, first.b[0])
    elif section in ("species", "vertices") and first.a != first.b:
        lines += _evidence(diff, first)
    return Entry(section, status, first.a, first.b, title, lines)


def _evidence(diff: Diff, change: Change) -> list[Line]:
    """For a merge, what holds for each of its pairs, if anything does."""
    each = [diff.evidence.get((v, x), ()) for v in change.a for x in change.b]
    any_pair = list(dict.fromkeys(phrase for phrases in each for phrase in phrases))
    why = [phrase for phrase in any_pair if all(phrase in its for its in each)] or any_pair
    return [Line("?", [f"{EVIDENCE}{', '.join(why)}"])] if why else []


def _titles(diff: Diff, renaming: Change) -> Iterator[str]:
    for network, side in zip(diff.networks, (renaming.before, renaming.after), strict=True):
        if renaming.subject != "compartment" and side["id"] in network.graph:
            yield network.derived(Words).title(side["id"])
        else:
            yield titled(side["id"], side["name"], str(side["id"]))


def _lines(change: Change) -> list[Line]:
    before, after = change.before, change.after
    if change.kind not in ("rate law", "formula", "gene rule") or before == after:
        return [Line("", [change.detail])] if change.detail else []
    if not before or not after:
        return [Line("-", [before or "none"]), Line("+", [after or "none"])]
    return list(map(Line, "-+", marked(before, after, change.translated or before)))


def _equation(diff: Diff, side: int, vertex: Hashable) -> str:
    network = diff.networks[side]
    return network.derived(Words).equation(network.reaction_of[vertex])


def _members(diff: Diff, change: Change) -> Iterator[str]:
    for network, vertices in zip(diff.networks, (change.a, change.b), strict=True):
        words = network.derived(Words)
        if len(vertices) == 1:
            yield words.title(vertices[0])
        elif len(listed := words.listed(vertices)) <= _LONGEST_LIST or change.subject != "reaction":
            yield listed
        else:
            yield f"{len(vertices)} reactions"


def _each_reaction(diff: Diff, change: Change) -> Iterator[Line]:
    """The steps by their titles, and the lumped reaction with its rate."""
    for side, vertices in enumerate((change.a, change.b)):
        words = diff.networks[side].derived(Words)
        for vertex in vertices:
            title = f" · {words.title(vertex)}" if len(vertices) > 1 else ""
            yield Line("-+"[side], [_equation(diff, side, vertex) + title])
        yield from _rate(diff, side, vertices[0]) if len(vertices) == 1 else ()


def _rate(diff: Diff, side: int, vertex: Hashable) -> list[Line]:
    """The rate law of a reaction that has no one partner to compare it with."""
    network = diff.networks[side]
    law = diff.compared_quantities and (
        network.derived(Ledger).rate_law(vertex) or network.graph.nodes.get(vertex, {}).get("rate")
    )
    return [Line("?", [f"rate: {law}"])] if law else []
