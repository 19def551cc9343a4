"""A comparison as lines for a terminal, with ANSI colours that click strips from a pipe."""

import textwrap
from collections.abc import Iterator
from itertools import groupby

import click

from gmorph.alignment.changes.result import Diff
from gmorph.alignment.changes.words import Words
from gmorph.files.wording import legible
from gmorph.report.diff.entries import Entry, Line, entries
from gmorph.report.diff.summary import remarks, size_in_words, tally, verdict

_MARKS = {
    "added": ("+", "green"),
    "removed": ("-", "red"),
    "merged": (">", "magenta"),
    "split": ("<", "magenta"),
    "regrouped": ("*", "magenta"),
    "changed": ("~", "yellow"),
    "renamed": ("=", "cyan"),
}
_SIGN_COLOURS = {"-": "red", "+": "green"}
_WIDEST_TITLE = 44
_CONTEXT = 30


def diff_lines(
    diff: Diff, labels: tuple[str, str], width: int, most: int | None = None, pairs: bool = False
) -> Iterator[str]:
    """Of the entries of one section and status, only the first `most` are listed."""
    found = entries(diff)
    yield from _summary(diff, labels, found)
    for section, of_section in groupby(() if most == 0 else found, lambda entry: entry.section):
        yield ""
        yield click.style(section.capitalize(), bold=True)
        for status, group in groupby(of_section, lambda entry: entry.status):
            alike = list(group)
            if section == "parameters" and status in ("added", "removed"):
                yield from _run_in(alike[:most], width)
            else:
                yield from _listed(alike[:most])
            if most and len(alike) > most:
                yield click.style(f"  … and {len(alike) - most:,} more (see --all)", dim=True)
    if pairs:
        yield from _pairs(diff)
    yield ""
    yield from (click.style(remark, dim=True) for remark in remarks(diff))


def _summary(diff: Diff, labels: tuple[str, str], found: list[Entry]) -> Iterator[str]:
    for mark, label, network in zip(("--- A", "+++ B"), labels, diff.networks, strict=True):
        name = network.graph.graph.get("name")
        facts = f"{name}: {size_in_words(network)}" if name else size_in_words(network)
        head = click.style(f"{mark} {legible(label)}", _SIGN_COLOURS[mark[0]], bold=True)
        yield f"{head}  {click.style(legible(facts), dim=True)}"
    yield ""
    yield click.style(verdict(diff, found), bold=True)
    counts = tally(diff, found) if found else []
    widest = max((len(count.section) for count in counts), default=0)
    for section, its in groupby(counts, lambda count: count.section):
        parts = (click.style(c.words, _MARKS.get(c.status, (None, None))[1]) for c in its)
        yield f"  {section.capitalize():{widest}}  {', '.join(parts)}"


def _listed(alike: list[Entry]) -> Iterator[str]:
    """A short entry follows its title. A longer one stands below it."""
    mark, colour = _MARKS[alike[0].status]
    lengths = [len(entry.title) for entry in alike if _is_short(entry)]
    column = max((n for n in lengths if n <= _WIDEST_TITLE), default=0)
    for entry in alike:
        title = legible(entry.title)
        beside = entry.lines[:1] if _is_short(entry) else []
        head = click.style(f"{mark} {title:{column if beside else 0}}", colour)
        yield ("  " if title or column else "").join([head, *map(_line, beside)])
        for line in entry.lines[len(beside) :]:
            yield " " * (6 if line.sign == "?" and len(entry.lines) > 2 else 4) + _line(line)


def _is_short(entry: Entry) -> bool:
    return [line.sign for line in entry.lines] in ([""], ["?"], ["", "?"])


def _line(line: Line) -> str:
    if line.sign not in _SIGN_COLOURS:
        text = legible(line.parts[0])
        return click.style(text, dim=True) if line.sign else text
    colour = _SIGN_COLOURS[line.sign]
    return click.style(f"{line.sign} ", colour) + "".join(
        click.style(legible(part), colour, reverse=bool(n % 2) or None)
        for n, part in enumerate(_near_marks(line.parts))
    )


def _near_marks(parts: list[str]) -> Iterator[str]:
    """Of a long formula, only the surroundings of what differs."""
    for n, part in enumerate(parts):
        if n % 2 or len(parts) == 1 or len(part) < 3 * _CONTEXT:
            yield part
        else:
            head = part[:_CONTEXT].rpartition(" ")[0] + " " if n else ""
            tail = " " + part[-_CONTEXT:].partition(" ")[2] if n < len(parts) - 1 else ""
            yield f"{head}…{tail}"


def _run_in(alike: list[Entry], width: int) -> Iterator[str]:
    """Many small entries, as a paragraph that never breaks within one."""
    mark, colour = _MARKS[alike[0].status]
    items = (" = ".join([e.title, *(line.parts[0] for line in e.lines)]) for e in alike)
    text = ", ".join(legible(item).replace(" ", "\0") for item in items)
    for line in textwrap.wrap(text, width - 2, break_long_words=False, break_on_hyphens=False):
        yield click.style(f"{mark} {line}".replace("\0", " "), colour)


def _pairs(diff: Diff) -> Iterator[str]:
    ours, theirs = (network.derived(Words) for network in diff.networks)
    rows: dict[tuple[str, str], str] = {}
    for pair in diff.pairs:
        v, x = (
            network.reaction_of[vertex].vertex if vertex in network.reaction_of else vertex
            for network, vertex in zip(diff.networks, pair, strict=True)
        )
        why = ", ".join(diff.evidence.get(pair, ()))
        rows.setdefault((legible(ours.labels[v]), legible(theirs.labels[x])), why)
    yield ""
    yield click.style("Pairs", bold=True)
    left, right = (
        min(max((len(row[n]) for row in rows), default=0), _WIDEST_TITLE) for n in (0, 1)
    )
    for (v, x), why in rows.items():
        yield f"  {v:{left}}  {x:{right}}  {click.style(legible(why), dim=True)}"
