"""Which pairs a finished search left open, so that the same effort is not spent on them again."""

from pathlib import Path

import numpy as np

from gmorph.repository.pairs.statuses import Flags
from gmorph.repository.results import Results
from gmorph.repository.store.collection import decode, encode
from gmorph.repository.store.segments import SegmentWriter, read_segments
from gmorph.version import __version__


def record_effort(results: Results, left_open: Flags) -> None:
    keys, searcher, limits = results.class_keys, _searcher(results), _limits(results)
    effort = {"keys": keys, "left_open": left_open, "searcher": searcher, "limits": limits}
    with SegmentWriter(_folder(results)) as writer:
        writer.append(encode({name: np.array(value) for name, value in effort.items()}))


def left_open_before(results: Results) -> Flags:
    """The pairs left open by a search with the same searcher and limits at least as large.

    A search that shared its budget with models that are now gone may have given a pair less time.
    """
    numbers = {key: number for number, key in enumerate(results.class_keys)}
    flags = np.zeros((len(numbers),) * 2, bool)
    for effort in map(decode, read_segments(_folder(results))):
        if effort["searcher"] == _searcher(results) and all(effort["limits"] >= _limits(results)):
            positions = [numbers.get(key, -1) for key in effort["keys"].tolist()]
            if -1 not in positions:
                flags[np.ix_(positions, positions)] |= effort["left_open"]
    return flags


def _folder(results: Results) -> Path:
    return results.store / "efforts-2" / results.question


def _searcher(results: Results) -> str:
    return f"{results.settings['engine']} {__version__} seed {results.settings['seed']}"


def _limits(results: Results) -> list[float]:
    return [results.seconds_for("pairs") * results.shards, results.settings["timeout"]]
