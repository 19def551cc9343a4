"""What `gmorph search` found, as data and as lines for a terminal."""

import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import networkx as nx

from gmorph.alignment.network import Network
from gmorph.errors import InputError
from gmorph.report.text import counted, one_line
from gmorph.repository.relatives.query import Searched
from gmorph.repository.results import Results
from gmorph.repository.views.relatives import Relative, read_family_names

if TYPE_CHECKING:
    from gmorph.repository.relatives.placing import Placement

_REDUCTION_WORDS = {
    "to-relative": "to it",
    "from-relative": "from it",
    "both": "both ways",
    "none": "none",
    "unknown": "unknown",
}
_NAMES_SHOWN = 6


def search_record(
    results: Searched,
    path: str,
    graph: nx.DiGraph,
    relatives: list[Relative],
    near: set[str],
    placement: "Placement | None",
) -> dict[str, Any]:
    network = Network(graph)
    family_of: dict[str, str] = {}
    if isinstance(results, Results):
        titles, skipped = {model.name: model.title for model in results.models}, []
        with suppress(InputError):  # the search itself does not need the table
            family_of = read_family_names(results.outdir)
    else:
        titles = {hit.model: results.graph(hit.model).graph["name"] for hit in relatives}
        skipped = [{"model": file.name, "reason": file.reason} for file in results.skipped]
    hits = [
        {
            "rank": rank,
            "model": hit.model,
            "name": titles[hit.model],
            "score": hit.score,
            "near": hit.model in near,
            "shared_species": hit.shared_species,
            "shared_reactions": hit.shared_reactions,
            "family": family_of.get(hit.model),
            **({"reduction": hit.reduction} if placement else {}),
        }
        for rank, hit in enumerate(relatives, 1)
    ]
    query = {"path": path, "species": len(network.species), "reactions": len(network.reactions)}
    record = {
        "query": query,
        "models": len(results.names),
        "skipped": skipped,
        "any_near": bool(near),
        "relatives": hits,
    }
    return record | ({"placement": placement._asdict()} if placement else {})


def search_lines(record: dict[str, Any]) -> Iterator[str]:
    query, hits = record["query"], record["relatives"]
    yield (
        f"Relatives of {one_line(query['path'], 200)} ({query['species']:,} species, "
        f"{counted(query['reactions'], 'reaction')}) among {counted(record['models'], 'model')}"
    )
    near = [hit for hit in hits if hit["near"]]
    if not near:
        yield "No model is near: these are the least unlike, and what they share may be chance."
    yield ""
    yield from _table(hits)
    yield ""
    if 0 < len(near) < len(hits):
        yield "A score in brackets may be chance."
    if near and near[0]["family"]:
        yield f"The nearest is in the family {one_line(near[0]['family'], 100)}."
    yield "Species and reactions count those that both models have."
    if skipped := record["skipped"]:
        names = [one_line(file["model"], 200) for file in skipped[:_NAMES_SHOWN]]
        listed = ", ".join(names) + ", ..." * (len(skipped) > len(names))
        yield f"Could not read {counted(len(skipped), 'file')} (--json says why): {listed}"
    if placement := record.get("placement"):
        yield ""
        yield from _placement_lines(placement)


def _table(hits: list[dict[str, Any]]) -> Iterator[str]:
    columns = [
        ["", *(str(hit["rank"]) for hit in hits)],
        ["score", *(("{:.2f}" if h["near"] else "({:.2f})").format(h["score"]) for h in hits)],
        ["species", *(str(hit["shared_species"]) for hit in hits)],
        ["reactions", *(str(hit["shared_reactions"]) for hit in hits)],
    ]
    numeric = len(columns)
    if "reduction" in hits[0]:
        columns.append(["reduction", *(_REDUCTION_WORDS[hit["reduction"]] for hit in hits)])
    columns.append(["model", *(one_line(hit["model"], 200) for hit in hits)])
    widths = [max(map(len, column)) for column in columns]
    room = shutil.get_terminal_size().columns - sum(widths) - 2 * len(widths)
    room = max(room, 20) if sys.stdout.isatty() else 200
    titles = ["name", *(one_line(hit["name"], room) for hit in hits)]
    for *cells, title in zip(*columns, titles, strict=True):
        padded = (
            cell.rjust(width) if place < numeric else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(cells, widths, strict=True))
        )
        yield "  ".join([*padded, title]).rstrip()


def _placement_lines(placement: dict[str, Any]) -> Iterator[str]:
    unknown = len(placement["unknown_to"]) + len(placement["unknown_from"])
    pairs = placement["pairs"]
    yield f"In the hierarchy: {pairs - unknown:,} of {counted(pairs, 'pair')} decided"
    for heading, every, nearest in (
        ("Same graph as", "same", "same"),
        ("Reduces to", "reduces_to", "nearest_below"),
        ("Is a reduction of", "reduces_from", "nearest_above"),
        ("Unknown whether it reduces to", "unknown_to", "unknown_to"),
        ("Unknown whether it is a reduction of", "unknown_from", "unknown_from"),
    ):
        count, names = len(placement[every]), placement[nearest]
        if count or every.startswith("reduces"):
            text = f"{heading} {counted(count, 'model')}"
            text += f", {len(names):,} of them directly" * (len(names) < count)
            shown = [one_line(name, 200) for name in names[:_NAMES_SHOWN]]
            text += f": {', '.join(shown)}" * bool(names) + ", ..." * (len(names) > len(shown))
            width = min(shutil.get_terminal_size().columns, 100)
            yield from textwrap.wrap(
                text, width, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
            )
    if unknown:
        yield "A longer --timeout decides more, and --json lists every model."
