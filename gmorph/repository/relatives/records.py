"""A relative as users get it: from a search, or from a row of relatives.tsv."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from gmorph.errors import InputError
from gmorph.files.tables import read_tsv


class Relative(NamedTuple):
    """A model that is related to the one asked about, and the evidence.

    Attributes
    ----------
    model
        Its name in the run.
    score
        From 0, for nothing in common, to 1.
    shared_species, shared_reactions
        How many the alignment of the two pairs up. None if a very large run left them unaligned.
    reduction
        "to-relative" if the model asked about reduces to this one, "from-relative" for the reverse,
        "both", "none" if neither does, or "unknown". None if this was not asked.
    distance, distance_lower
        The best known distance, and its proved lower bound. None for a model outside the run.
    """

    model: str
    score: float
    shared_species: int | None
    shared_reactions: int | None
    reduction: str | None = None
    distance: float | None = None
    distance_lower: float | None = None


COLUMNS = ("model", "rank", "relative", *Relative._fields[1:])
_TYPES = (str, float, int, int, str, float, float)


def direction(to_relative: str, from_relative: str) -> str:
    """The `reduction` of a relative, given the status of each direction."""
    if to_relative == "yes":
        return "both" if from_relative == "yes" else "to-relative"
    if from_relative == "yes":
        return "from-relative"
    return "none" if to_relative == from_relative == "no" else "unknown"


def read_relatives(outdir: Path) -> dict[str, list[Relative]]:
    """The relatives of each model that has any, best first."""
    if not (path := outdir / "relatives.tsv").is_file():
        raise InputError(outdir, "has no relatives.tsv; repeat its `gmorph run` to write one")
    found = defaultdict(list)
    for row in read_tsv(path):
        try:
            cells = zip(_TYPES, (row[column] for column in COLUMNS[2:]), strict=True)
            values = [kind(text) if text else None for kind, text in cells]
            found[row["model"]].append(Relative._make(values))
        except (KeyError, ValueError):
            raise InputError(
                path, "was changed after the run; remove it and repeat the run"
            ) from None
    return dict(found)
