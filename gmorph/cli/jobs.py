"""The function of each rule of the workflow. A job loads its own modules and no others."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from gmorph.errors import SettingError
from gmorph.repository.results import Results


def run_job(rule: str, outdir: Path, job: dict[str, Any]) -> None:
    """Give the rule's function the run, the rule's outputs and the job's arguments."""
    results = Results.of_job(outdir, job["inputs"] | job["outputs"])
    outputs = {name: Path(path) for name, path in job["outputs"].items()}
    _function_of(rule)(results, **outputs, **job["arguments"])


def _function_of(rule: str) -> Callable[..., None]:
    match rule:
        case "start":
            from gmorph.repository.workflow.start import start

            return start
        case "extract_batch":
            from gmorph.repository.models.extraction import extract_batch

            return extract_batch
        case "collate":
            from gmorph.repository.models.collation import collate

            return collate
        case "index_models":
            from gmorph.repository.relatives.jobs import index_models

            return index_models
        case "align_shard":
            from gmorph.repository.relatives.jobs import align_candidates

            return align_candidates
        case "rank_relatives":
            from gmorph.repository.relatives.jobs import rank_relatives

            return rank_relatives
        case "relatives_table":
            from gmorph.repository.relatives.table import write_relatives

            return write_relatives
        case "near_shard":
            from gmorph.repository.near.jobs import search_near

            return search_near
        case "near_table":
            from gmorph.repository.near.jobs import write_near

            return write_near
        case "plan_round":
            from gmorph.repository.pairs.rounds import plan_round

            return plan_round
        case "search_shard":
            from gmorph.repository.pairs.shard import decide_pairs

            return decide_pairs
        case "gather_answers":
            from gmorph.repository.pairs.conclusion import gather_answers

            return gather_answers
        case "conclude":
            from gmorph.repository.pairs.tables import write_pairs

            return write_pairs
        case "distance_shard":
            from gmorph.repository.distances.shard import tighten_distances

            return tighten_distances
        case "distance_matrix":
            from gmorph.repository.distances.gathering import gather_distances

            return gather_distances
        case "distance_tables":
            from gmorph.repository.distances.tables import write_tables

            return write_tables
        case "neighbours":
            from gmorph.repository.distances.tables import write_neighbours

            return write_neighbours
        case "mapping_shard":
            from gmorph.repository.mappings.shard import improve_mappings

            return improve_mappings
        case "evidence":
            from gmorph.repository.mappings.tables import write_evidence

            return write_evidence
        case "hierarchy":
            from gmorph.report.pictures.hierarchy import write_hierarchy

            return write_hierarchy
        case "heatmap":
            from gmorph.report.pictures.heatmap import write_heatmap

            return write_heatmap
        case "html_report":
            from gmorph.report.document import write_report

            return write_report
        case "summarize":
            from gmorph.repository.workflow.summary import write_summary

            return write_summary
    raise SettingError(f"the workflow has no job {rule!r}")
