"""A relative as users get it: from a search, or from the tables of a run."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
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
    found = defaultdict(list)
    with table_rows(outdir / "relatives.tsv") as rows:
        for row in rows:
            cells = zip(_TYPES, (row[column] for column in COLUMNS[2:]), strict=True)
            values = [kind(text) if text else None for kind, text in cells]
            found[row["model"]].append(Relative._make(values))
    return dict(found)


def read_family_names(outdir: Path) -> dict[str, str]:
    """The family of each model that has one, in the order of families.tsv."""
    with table_rows(outdir / "families.tsv") as rows:
        return {row["model"]: row["family"] for row in rows}


@contextmanager
def table_rows(path: Path) -> Iterator[Iterator[dict[str, str]]]:
    if not path.is_file():
        raise InputError(path.parent, f"has no {path.name}; repeat its `gmorph run` to write one")
    changed = InputError(path, "was changed after the run; remove it and repeat the run")
    # With other line ends, the whole file would read as a header with no rows.
    if b"\r" in path.read_bytes():
        raise changed
    try:
        yield read_tsv(path)
    except (KeyError, ValueError):
        raise changed from None
