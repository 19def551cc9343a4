"""A near reduction as users get it from the tables of a run."""

from pathlib import Path
from typing import NamedTuple

from gmorph.repository.views.relatives import table_rows


class NearRow(NamedTuple):
    """Two relatives, of which the source reduces to the target but for a few exceptions.

    Attributes
    ----------
    source, target
        Their names in the run.
    exceptions
        How many there are.
    description
        What they are, with a semicolon between two.
    """

    source: str
    target: str
    exceptions: int
    description: str


def read_near_rows(outdir: Path) -> list[NearRow]:
    with table_rows(outdir / "near_reductions.tsv") as rows:
        return [
            NearRow(row["source"], row["target"], int(row["exceptions"]), row["description"])
            for row in rows
        ]
