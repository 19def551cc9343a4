import ast
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "gmorph"
LAYERS = [
    *("kernels", "files", "graphs", "search", "proofs", "methods", "alignment", "reductions"),
    *("distances", "repository", "report", "cli"),
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom | ast.Import):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for package, *rest in ((prefix + alias.name).split(".") for alias in node.names):
                if package == "gmorph" and rest and rest[0] in LAYERS:
                    yield rest[0]


def test_imports_point_only_backwards():
    imports = {
        (layer, imported)
        for layer in LAYERS
        for path in (PACKAGE / layer).rglob("*.py")
        for imported in imported_layers(path)
    }
    assert ("search", "graphs") in imports
    assert [pair for pair in imports if LAYERS.index(pair[0]) < LAYERS.index(pair[1])] == []
    assert ("search", "files") not in imports


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} <= set(LAYERS)
