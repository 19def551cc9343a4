"""Writing a graph in the format that a file's name asks for."""

from pathlib import Path
from typing import TYPE_CHECKING

from gmorph.errors import SettingError

if TYPE_CHECKING:
    import networkx as nx

_SBML = (".xml", ".sbml")
_PICTURES = (".svg", ".png", ".pdf")
_SUFFIXES = (".graphml", *_SBML, *_PICTURES)


def check_output(path: Path, inputs: dict[Path, "nx.Graph"]) -> None:
    """Refuse a file that cannot be written before the search, not after it."""
    if path.suffix.lower() not in _SUFFIXES:
        raise SettingError(f"{path}: the name must end in one of {', '.join(_SUFFIXES)}")
    if not path.parent.is_dir():
        raise SettingError(f"{path}: there is no folder {path.parent}")
    for source, graph in inputs.items():
        if path.exists() and source.exists() and path.samefile(source):
            raise SettingError(f"{path}: this is one of the inputs; choose another name")
        if path.suffix.lower() in _SBML:
            from gmorph.files.sbml.writer import is_reaction_graph

            if not is_reaction_graph(graph):
                raise SettingError(
                    f"{path}: SBML needs species and reactions, which {source} lacks"
                )


def write_outputs(graph: "nx.DiGraph", outputs: tuple[Path, ...]) -> None:
    from gmorph.files.atomic import write_text
    from gmorph.files.graph_formats import graphml_text

    for path in outputs:
        if path.suffix.lower() in _PICTURES:
            from gmorph.report.pictures.drawing import draw_graph

            draw_graph(graph, path)
        elif path.suffix.lower() in _SBML:
            from gmorph.files.sbml.writer import sbml_text

            write_text(path, sbml_text(graph))
        else:
            write_text(path, graphml_text(graph))
