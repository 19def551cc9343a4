"""Which pairs a finished search left open, so that the same effort is not spent on them again."""

import io

import numpy as np

from gmorph.repository.pairs.statuses import Flags
from gmorph.repository.results import Results
from gmorph.repository.store.answers import ROW, KeyIndex
from gmorph.repository.store.segments import SegmentWriter, read_segments
from gmorph.version import __version__


def record_effort(results: Results, left_open: Flags) -> None:
    buffer = io.BytesIO()
    np.savez_compressed(
        buffer,
        keys=np.array(results.class_keys, ROW["source"]),
        left_open=left_open,
        searcher=_searcher(results),
        limits=_limits(results),
    )
    with SegmentWriter(results.answer_folder / "efforts") as writer:
        writer.append(buffer.getvalue())


def left_open_before(results: Results) -> Flags:
    """The pairs that stayed open with the same searcher and limits at least as large.

    A search that shared its budget with models that are now gone may have given a pair less time.
    """
    index = KeyIndex(results.class_keys)
    flags = np.zeros((len(results.class_keys),) * 2, bool)
    for payload in read_segments(results.answer_folder / "efforts"):
        effort = np.load(io.BytesIO(payload))
        if effort["searcher"] == _searcher(results) and all(effort["limits"] >= _limits(results)):
            positions = index.positions(effort["keys"])
            if (positions >= 0).all():
                flags[np.ix_(positions, positions)] |= effort["left_open"]
    return flags


def _searcher(results: Results) -> str:
    return f"{results.settings['engine']} {__version__} seed {results.settings['seed']}"


def _limits(results: Results) -> list[float]:
    return [results.seconds_for("pairs") * results.shards, results.settings["timeout"]]
