"""The page that `gmorph diff --html` writes."""

from pathlib import Path

from gmorph.alignment.changes.result import Diff
from gmorph.files.atomic import write_text
from gmorph.report.diff.data import model_data, pair_data
from gmorph.report.diff.summary import size_in_words
from gmorph.report.front_end import front_end, template
from gmorph.version import __version__


def write_page(diff: Diff, labels: tuple[str, str], path: Path) -> None:
    models = [
        {"file": label, "name": network.graph.graph.get("name"), "size": size_in_words(network)}
        for label, network in zip(labels, diff.networks, strict=True)
    ]
    data = [*map(model_data, diff.networks), pair_data(diff)]
    page = template("diff/page.html.jinja")
    write_text(path, page.render(version=__version__, models=models, data=data, **front_end()))
