"""The page that `gmorph diff --html` writes."""

from pathlib import Path

from gmorph.alignment.changes.result import Diff
from gmorph.alignment.network import Network
from gmorph.files.atomic import write_text
from gmorph.report.diff.data import model_data, pair_data
from gmorph.report.diff.summary import file_counts, size_in_words
from gmorph.report.front_end import front_end, template
from gmorph.report.text import counted
from gmorph.version import __version__


def write_page(diff: Diff, labels: tuple[str, str], path: Path) -> None:
    models = [
        {"file": label, "name": network.graph.graph.get("name"), "size": _size(network)}
        for label, network in zip(labels, diff.networks, strict=True)
    ]
    data = [*map(model_data, diff.networks), pair_data(diff)]
    page = template("diff/page.html.jinja")
    write_text(path, page.render(version=__version__, models=models, data=data, **front_end()))


def _size(network: Network) -> str:
    in_graph = size_in_words(network)
    if not (counts := file_counts(network.graph)):
        return in_graph
    in_file = f"{counts['species']:,} species, {counted(counts['reactions'], 'reaction')}"
    return in_file if in_file == in_graph else f"{in_file} (in its network: {in_graph})"
