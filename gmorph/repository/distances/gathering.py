"""Writing all that is known about the distances as two matrices over the models."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Lock

import numpy as np

from gmorph.errors import SoundnessError
from gmorph.files.atomic import replacing_folder, write_json
from gmorph.repository.distances.knowledge import DistanceKnowledge
from gmorph.repository.distances.matrix import DistanceMatrix
from gmorph.repository.distances.triangle import tighten_within
from gmorph.repository.matrices.bits import job_threads
from gmorph.repository.matrices.files import LOWER, UPPER, RowFile
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce


def gather_distances(results: Results, distances: Path, summary: Path) -> None:
    announce("writing the results")
    known, writing = DistanceKnowledge(results), Lock()
    known.update()
    models_of = defaultdict(list)
    for model, graph in enumerate(known.graph_of_model.tolist()):
        models_of[graph].append(model)

    def write(group: slice) -> None:
        bounds = known.bounds(group)
        tighten_within(bounds, group)
        if (bounds.lower > bounds.upper).any():
            raise SoundnessError("the bounds on the distances contradict each other")
        with writing:
            for file, matrix in zip((lower, upper), bounds, strict=True):
                for graph, row in enumerate(matrix, group.start):
                    for model in models_of[graph]:
                        file[model] = row[known.graph_of_model]

    with (
        replacing_folder(distances) as folder,
        RowFile.zeros(folder / LOWER, len(results.models), np.float32) as lower,
        RowFile.zeros(folder / UPPER, len(results.models), np.float32) as upper,
        ThreadPoolExecutor(job_threads()) as pool,
    ):
        list(pool.map(write, known.groups))
    write_json(summary, DistanceMatrix(results).summary)
