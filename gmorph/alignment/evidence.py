"""Why each pair of an alignment was made and what speaks against it, in words."""

from collections.abc import Iterator

from gmorph.alignment.names.likeness import Likeness
from gmorph.alignment.numbered import Link
from gmorph.alignment.structure.matching import Matching


def evidence(
    matching: Matching, likeness: Likeness, pinned: list[Link]
) -> dict[Link, tuple[str, ...]]:
    pins = set(pinned)
    return {
        link: (*_reasons(matching, likeness, link, pins), *likeness.objections(*link))
        for link in matching
    }


def _reasons(matching: Matching, likeness: Likeness, link: Link, pins: set[Link]) -> list[str]:
    found = [*["pinned"] * (link in pins), *likeness.words(*link), *_structure(matching, *link)]
    return found or ["nothing else fits"]


def _structure(matching: Matching, v: int, x: int) -> Iterator[str]:
    a = matching.ours.model
    is_reaction = v in a.reactions
    what = "participants" if is_reaction else "reactions" if a.network.is_model else "neighbours"
    if is_reaction and len(matching.ours.partners[v]) + len(matching.theirs.partners[x]) > 2:
        yield "part of the same conversion"
    elif share := min(matching.agreement(v, x), matching.mirror.agreement(x, v)):
        yield f"same {what}" if share == 1 else f"{'most' if share > 0.5 else 'some'} {what} shared"
