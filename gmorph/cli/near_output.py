"""How `reduce --near` shows a near reduction."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gmorph.reductions.near.result import NearReduction


def near_lines(found: "NearReduction") -> Iterator[str]:
    count = len(found.exceptions)
    exceptions = f"{count or 'no'} exception{'s' * (count != 1)}"
    yield ""
    if found.near:
        yield f"near reduction, with {exceptions}" + ":" * bool(count)
        yield from (f"  {exception}" for exception in found.exceptions)
        yield from ("", "near mapping:")
        yield from (f"  {vertex} -> {image}" for vertex, image in found.mapping.items())
    else:
        yield f"no near reduction found: the best map has {exceptions}, and {found.reason}"
    if found.timed_out:
        yield "the time limit cut this search short; raise --timeout"
