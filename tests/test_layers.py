import ast
from collections import defaultdict
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "gmorph"
LAYERS = [
    *("kernels", "files", "graphs", "search", "proofs", "methods", "alignment", "reductions"),
    *("distances", "repository", "report", "cli"),
]


def imports_in(folder):
    """Each (importer, imported) as dotted names in parts. Lazy and type-only imports count."""
    for path in sorted(folder.rglob("*.py")):
        importer = path.relative_to(folder.parent).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((importer, tuple(alias.name.split("."))) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                start = importer[: -node.level] if node.level else ()
                home = (*start, *(node.module.split(".") if node.module else ()))
                for alias in node.names:
                    place = folder.parent.joinpath(*home)
                    is_child = (place / alias.name).is_dir() or (
                        place / f"{alias.name}.py"
                    ).exists()
                    child = alias.name if is_child else "__init__"
                    yield importer, (*home, child) if place.is_dir() else home


def imports_between_children(folder):
    """For each package, a graph on its modules and sub-packages. An arc has one of its imports."""
    graphs = defaultdict(nx.DiGraph)
    for importer, imported in imports_in(folder):
        for depth, (ours, theirs) in enumerate(zip(importer, imported, strict=False)):
            if ours != theirs:
                example = f"{'.'.join(importer)} imports {'.'.join(imported)}"
                graphs[".".join(importer[:depth])].add_edge(ours, theirs, example=example)
                break
    return graphs


def circles(graph):
    return [
        sorted(example for *_, example in graph.subgraph(part).edges(data="example"))
        for part in nx.strongly_connected_components(graph)
        if len(part) > 1
    ]


IMPORTS = imports_between_children(PACKAGE)


@pytest.mark.parametrize("package", sorted(filter(None, IMPORTS)))
def test_the_children_of_a_package_form_no_circle(package):
    found = circles(IMPORTS[package])
    assert not found, "\n\n".join(map("\n".join, found))


@pytest.mark.parametrize(
    "back",
    ["import top.inner.a", "from top.inner import a", "from ..a import x", "from .. import a"],
)
def test_a_lazy_circle_through_a_sub_package_is_found(tmp_path, back):
    (inner := tmp_path / "top" / "inner" / "sub").mkdir(parents=True)
    (inner.parent / "a.py").write_text("from top.inner.sub.b import x")
    (inner / "b.py").write_text("x = 1")
    (inner / "c.py").write_text(f"def late():\n    {back}")
    assert len(circles(imports_between_children(tmp_path / "top")["top.inner"])) == 1


def test_imports_point_only_backwards():
    imports = IMPORTS["gmorph"].subgraph(LAYERS).edges
    assert ("search", "graphs") in imports
    assert [pair for pair in imports if LAYERS.index(pair[0]) < LAYERS.index(pair[1])] == []
    assert ("search", "files") not in imports


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} <= set(LAYERS)


@pytest.mark.parametrize(
    ("folder", "barred"), [("gmorph", {"tests", "benchmarks"}), ("benchmarks", {"tests"})]
)
def test_nothing_imports_what_checks_it(folder, barred):
    assert [pair for pair in imports_in(ROOT / folder) if pair[1][0] in barred] == []
