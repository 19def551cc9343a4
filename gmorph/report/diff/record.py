"""A comparison as the JSON that `gmorph diff --json` prints."""

from typing import Any

from gmorph.alignment.changes.result import Diff
from gmorph.alignment.network import Network
from gmorph.report.diff.entries import entries
from gmorph.report.diff.summary import remarks, tally


def diff_record(diff: Diff, labels: tuple[str, str]) -> dict[str, Any]:
    summary: dict[str, dict[str, int]] = {}
    for count in tally(diff, entries(diff)):
        summary.setdefault(count.section, {})[count.status] = count.entries
    return {
        "format_version": 1,
        "a": _model(diff.networks[0], labels[0]),
        "b": _model(diff.networks[1], labels[1]),
        "summary": summary,
        "similarity": diff.similarity,
        "reduction": diff.reduction,
        "timed_out": diff.timed_out,
        "compared_quantities": diff.compared_quantities,
        "remarks": list(remarks(diff)),
        "changes": [
            {key: getattr(change, key) for key in ("subject", "kind", "a", "b", "before", "after")}
            | {"text": str(change)}
            for change in diff.changes
        ],
        "pairs": diff.pairs,
        "evidence": [diff.evidence.get(pair, ()) for pair in diff.pairs],
        "only_a": diff.only_a,
        "only_b": diff.only_b,
        "renamed_parameters": diff.renamed_parameters,
    }


def _model(network: Network, label: str) -> dict[str, Any]:
    return {
        "file": label,
        "id": network.graph.graph.get("id"),
        "name": network.graph.graph.get("name"),
        "species": len(network.species),
        "reactions": len(network.reactions),
        "inferred": [r.vertex for r in network.reactions if _is_inferred(network, r.vertex)],
    }


def _is_inferred(network: Network, vertex: Any) -> bool:
    return bool(network.graph.nodes[vertex].get("inferred"))
