"""relatives.tsv: the ranked relatives, with what the run found out about each pair."""

from collections.abc import Iterator
from pathlib import Path

from gmorph.files.tables import write_tsv
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.relatives.ranked import Relatives
from gmorph.repository.results import STATUS_NAMES, Results
from gmorph.repository.views.relatives import COLUMNS, direction


def write_relatives(results: Results, table: Path) -> None:
    write_tsv(table, COLUMNS, _rows(results))


def _rows(results: Results) -> Iterator[tuple[object, ...]]:
    names, status, distances = results.names, results.status, DistanceMatrix(results)
    columns = ["model", "rank", "relative", "score", "species", "reactions"]
    for model, rank, other, score, *shared in Relatives(results).table[columns].tolist():
        ways = (STATUS_NAMES[status[pair]] for pair in ((model, other), (other, model)))
        yield (
            *(names[model], rank, names[other], round(score, 4)),
            *(count if count >= 0 else None for count in shared),
            direction(*ways),
            *(_plain(bound[model, other]) for bound in (distances.upper, distances.lower)),
        )


def _plain(distance: float) -> float:
    return int(distance) if float(distance).is_integer() else float(distance)
