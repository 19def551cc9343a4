"""Which blocks a run's report has."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain

import numpy as np

from gmorph.report.blocks.arrows import Arrows
from gmorph.report.blocks.differences import Differences
from gmorph.report.blocks.graphs import Graphs
from gmorph.report.blocks.index import index_of, summary_of
from gmorph.report.blocks.links import Links
from gmorph.report.blocks.outlines import family_numbers, outlines_of
from gmorph.report.blocks.packing import INDEX, Block, as_json
from gmorph.report.blocks.ties import regions_of, ties_between
from gmorph.report.blocks.verdicts import Verdicts
from gmorph.report.clustered import clustered
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.mappings.evidence import Evidence
from gmorph.repository.results import Results
from gmorph.repository.runs.shards import with_progress

_LEAST_SHELF = 8
_MOST_SHELVES = 300


def run_blocks(results: Results) -> Iterator[Block]:
    """The models stand on numbered shelves, and a shelf has one block of each kind."""
    evidence, distances = Evidence(results), DistanceMatrix(results)
    relatives = evidence.relatives
    families = [[results.index(name) for name in family.members] for family in evidence.families]
    arrows = Arrows(evidence)
    outlines = outlines_of(results, families, relatives.table, arrows)
    ties = ties_between(family_numbers(results, families), relatives.table, arrows)
    drawn = [arrow for outline in outlines for arrow in outline.arrows]
    verdicts, links = Verdicts(results), Links(evidence, distances, relatives, arrows)
    graphs = Graphs(evidence, verdicts, arrows, drawn)
    shelves = _shelves(results, families)
    summaries: dict[int, object] = {}
    with _rare_collections():
        differences = Differences(results, relatives, arrows, families, drawn)
        for number, shelf in enumerate(with_progress(shelves, "report")):
            read = [(model, results.graph(results.names[model])) for model in shelf]
            yield f"verdicts-{number}", verdicts.of(shelf)
            yield f"links-{number}", as_json([links.of(model) for model in shelf])
            yield f"graphs-{number}", as_json([graphs.of(*each) for each in read])
            yield f"differences-{number}", as_json([differences.of(*each) for each in read])
            summaries |= {model: summary_of(results, model, graph) for model, graph in read}

    shown = clustered(results, distances)
    yield "tree", as_json({"leaves": shown.order, "joins": shown.linkage[:, :3].tolist()})
    # Upper bounds above the diagonal and lower bounds below; little-endian, as browsers are.
    yield "distances", (np.triu(shown.upper) + np.tril(shown.lower, -1)).astype("<f4").tobytes()
    index = index_of(results, evidence) | {
        "models": [summaries[model] for model in range(len(results.models))],
        "families": [
            {"name": family.name, **outline._asdict()}
            for family, outline in zip(evidence.families, outlines, strict=True)
        ],
        "ties": list(ties.edges(data="weight")),
        "regions": regions_of(ties),
        "shelves": shelves,
        "heatmap": shown.models.tolist(),
    }
    yield INDEX, as_json(index)


@contextmanager
def _rare_collections() -> Iterator[None]:
    """At its usual pace, the garbage collector takes a quarter of the time on a large run."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _shelves(results: Results, families: list[list[int]]) -> list[list[int]]:
    """A family stands together, so that its view needs few blocks."""
    models = list(dict.fromkeys(chain(*families, range(len(results.models)))))
    size = max(_LEAST_SHELF, -(-len(models) // _MOST_SHELVES))
    return [models[start : start + size] for start in range(0, len(models), size)]
